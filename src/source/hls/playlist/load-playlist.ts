import type { DataSpec } from '../../../datasource/data-source.js';
import type { Cancellation } from '../../../model/cancellation.js';
import { ErrorCode, PlaybackError } from '../../../model/errors.js';
import { type EarlyManifest, loadTimedManifest } from '../../manifest/early-manifest.js';
import { resolveUri } from '../../manifest/resolve-uri.js';
import type { HostParts } from '../../pipeline-parts.js';
import { type MediaPlaylist, MediaPlaylistParser } from './media-playlist.js';
import { isMultivariant, type MultivariantPlaylist, parseMultivariantPlaylist } from './multivariant-playlist.js';
import { fileNameOf, PlaylistLines, type Variables } from './playlist-lines.js';

/** What all the loads of one item share. */
export interface HlsLoading {
  readonly context: HostParts;
  readonly headers: DataSpec['headers'];
  readonly cancellation: Cancellation;
}

export interface LoadedPlaylist {
  readonly playlist: MediaPlaylist;
  /** On the `Clock`. */
  readonly requestedAtUs: number;
  readonly loadedAtUs: number;
  /** The server's Unix time at `loadedAtUs`. */
  readonly serverTimeMs?: number;
}

export interface HlsEntry {
  readonly multivariant: MultivariantPlaylist;
  /** Set if the item is a media playlist, which then stands as the only variant. */
  readonly sole?: LoadedPlaylist;
}

export async function loadEntry(loading: HlsLoading, uri: string, early?: EarlyManifest): Promise<HlsEntry> {
  const loaded = await loadPlaylist(loading, uri, { early });
  if ('variants' in loaded) return { multivariant: loaded };
  return { multivariant: { uri, variants: [{ uri: '' }], renditions: [], variables: new Map() }, sole: loaded };
}

/** `reference` is that of a variant or a rendition. */
export function mediaPlaylistUri({ uri }: MultivariantPlaylist, reference: string): string {
  return reference ? resolveUri(uri, reference) : uri;
}

export async function loadMediaPlaylist(
  loading: HlsLoading,
  multivariant: MultivariantPlaylist,
  reference: string,
): Promise<LoadedPlaylist> {
  const loaded = await loadPlaylist(loading, mediaPlaylistUri(multivariant, reference), {
    importable: multivariant.variables,
  });
  if ('playlist' in loaded) return loaded;
  const reason = `${fileNameOf(loaded.uri)} lists variants where segments are expected`;
  throw new PlaybackError(ErrorCode.PARSING_MANIFEST_MALFORMED, reason);
}

async function loadPlaylist(
  { context, headers, cancellation }: HlsLoading,
  uri: string,
  { importable, early }: { importable?: Variables; early?: EarlyManifest },
): Promise<LoadedPlaylist | MultivariantPlaylist> {
  if (early) cancellation.onCancel(() => early.cancellation.cancel());
  const manifest = await (early?.manifest ?? loadTimedManifest(context, { uri, position: 0, headers }, cancellation));
  const { requestedAtUs, loadedAtUs } = manifest;
  const lines = new PlaylistLines(manifest.text, manifest.uri, importable);
  if (/^\s?[^#\s]/m.test(manifest.text) && !/#\s*EXT-X-/i.test(manifest.text)) {
    const reason = 'it is no HLS stream, but a plain M3U playlist, whose entries must be given as items of their own';
    throw new PlaybackError(ErrorCode.PARSING_MANIFEST_UNSUPPORTED, reason);
  }
  if (isMultivariant(manifest.text)) return parseMultivariantPlaylist(lines);
  const playlist = new MediaPlaylistParser(lines).parse();
  return { playlist, requestedAtUs, loadedAtUs, serverTimeMs: serverTimeMsOf(manifest.responseHeaders) };
}

/** The date is rounded down to a second, and a cache adds how long it has held the response. */
function serverTimeMsOf({ date, age }: Readonly<Record<string, string | undefined>>): number | undefined {
  return Date.parse(date ?? '') + 500 + 1000 * (Number(age) || 0) || undefined;
}
