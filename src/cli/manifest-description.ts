import { Cancellation } from '../model/cancellation.js';
import { blameItem, type PlaybackError } from '../model/errors.js';
import type { Format, TrackType } from '../model/format.js';
import { nameOfInput, withoutLogin } from '../model/media-input.js';
import { parseManifest } from '../source/dash/manifest-parser.js';
import { type HlsLoading, loadEntry, loadMediaPlaylist } from '../source/hls/playlist/load-playlist.js';
import type { MediaPlaylist } from '../source/hls/playlist/media-playlist.js';
import type { Rendition, Variant } from '../source/hls/playlist/multivariant-playlist.js';
import { contextForItem } from '../source/manifest/item-access.js';
import { loadManifest } from '../source/manifest/manifest-loader.js';
import type { HostParts } from '../source/pipeline-parts.js';

export interface ManifestTrack {
  readonly type: TrackType;
  readonly format: Format;
}

export interface ManifestPeriod {
  readonly id?: string;
  readonly startUs: number;
  readonly durationUs?: number;
  readonly representations: readonly (ManifestTrack & { readonly adaptationSetId: string })[];
}

/** What a manifest states. */
export interface ManifestDescription {
  readonly input: string;
  readonly containerName: 'HLS' | 'DASH';
  readonly title?: string;
  readonly isLive?: boolean;
  readonly durationUs?: number;
  /** How far back a live stream reaches. */
  readonly liveWindowUs?: number;
  readonly segmentCount?: number;
  readonly targetDurationUs?: number;
  readonly variants?: readonly Omit<Variant, 'lineNumbers'>[];
  readonly renditions?: readonly Omit<Rendition, 'lineNumbers'>[];
  /** Of an HLS media playlist, which has no variants to tell of them. */
  readonly tracks?: readonly ManifestTrack[];
  readonly periods?: readonly ManifestPeriod[];
}

export interface ManifestJob {
  type: 'hls' | 'dash';
  parts: HostParts;
  /** Missing for a manifest from a pipe, whose references lead nowhere. */
  loadTracks?: () => Promise<ManifestTrack[]>;
}

export interface ManifestResult {
  readonly description: ManifestDescription;
  /** Of something that the manifest leads to. The description then lacks what that would have told. */
  readonly error?: PlaybackError;
}

export async function describeManifest(uri: string, { type, parts, loadTracks }: ManifestJob): Promise<ManifestResult> {
  const loading = { context: contextForItem(parts, { uri }), headers: undefined, cancellation: new Cancellation() };
  try {
    return type === 'hls'
      ? await describeHls(uri, loading, loadTracks)
      : { description: await describeDash(uri, loading) };
  } catch (thrown) {
    throw blameItem(nameOfInput(uri), thrown);
  }
}

async function describeHls(
  uri: string,
  loading: HlsLoading,
  loadTracks: ManifestJob['loadTracks'],
): Promise<ManifestResult> {
  const input = nameOfInput(uri);
  const { multivariant, sole } = await loadEntry(loading, uri);
  const { variants, renditions } = multivariant;
  const listed = sole ? factsOf(sole.playlist) : { variants: variants.map(shown), renditions: renditions.map(shown) };
  const description: ManifestDescription = { input, containerName: 'HLS', ...listed };
  if (!loadTracks) return { description };
  try {
    if (sole) return { description: { ...description, tracks: await loadTracks() } };
    const { playlist } = await loadMediaPlaylist(loading, multivariant, variants[0].uri);
    return { description: { input, containerName: 'HLS', ...factsOf(playlist), ...listed } };
  } catch (thrown) {
    return { description, error: blameItem(input, thrown) };
  }
}

function factsOf({ isEnded, durationUs, segments, targetDurationUs }: MediaPlaylist): Partial<ManifestDescription> {
  const length = isEnded ? { durationUs } : { liveWindowUs: durationUs };
  return { isLive: !isEnded, ...length, segmentCount: segments.length, targetDurationUs };
}

function shown<Entry extends Variant | Rendition>(entry: Entry): Omit<Entry, 'lineNumbers'> {
  return { ...entry, uri: entry.uri && withoutLogin(entry.uri), lineNumbers: undefined };
}

async function describeDash(uri: string, { context, cancellation }: HlsLoading): Promise<ManifestDescription> {
  const response = await loadManifest(context, { uri, position: 0 }, { cancellation });
  const { title, isDynamic, timeShiftDepthUs, periods } = parseManifest(response.text, response.uri);
  const last = periods[periods.length - 1];
  const hasEnd = !isDynamic && last.durationUs !== undefined;
  return {
    input: nameOfInput(uri),
    containerName: 'DASH',
    title,
    isLive: isDynamic,
    durationUs: hasEnd ? last.startUs + last.durationUs - periods[0].startUs : undefined,
    liveWindowUs: isDynamic && timeShiftDepthUs < Infinity ? timeShiftDepthUs : undefined,
    periods: periods.map(({ id, startUs, durationUs, adaptationSets }) => ({
      id,
      startUs,
      durationUs,
      representations: adaptationSets.flatMap(({ id: adaptationSetId, type, representations }) =>
        representations.map(({ format }) => ({ adaptationSetId, type, format })),
      ),
    })),
  };
}
