import type { DataSpec } from '../../datasource/data-source.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { SegmentLister } from '../offline/segment-lister.js';
import { codecOf } from './hls-formats.js';
import { type HlsGroup, HlsLayout, type HlsPlaylist } from './hls-layout.js';
import { type HlsLoading, loadMediaPlaylist, mediaPlaylistUri } from './playlist/load-playlist.js';
import { type MediaPlaylist, MediaPlaylistParser } from './playlist/media-playlist.js';
import {
  isMultivariant,
  type MultivariantPlaylist,
  parseMultivariantPlaylist,
} from './playlist/multivariant-playlist.js';
import { PlaylistLines, splitLines } from './playlist/playlist-lines.js';
import { SegmentAccess } from './segments/segment-access.js';

export const listHlsSegments: SegmentLister = async (context, { uri, text, headers, choose }, cancellation) => {
  const loading = { context, headers, cancellation };
  const access = new SegmentAccess(loading);
  const lines = new PlaylistLines(text, uri);
  if (!isMultivariant(text)) return { text, specs: specsOf(new MediaPlaylistParser(lines).parse(), access) };

  const multivariant = parseMultivariantPlaylist(lines);
  const groups = new HlsLayout(multivariant).groups();
  const kept = new Set<string>();
  let specs: DataSpec[] = [];
  for (const { references } of chosenPlaylists(groups, choose(groups.map(({ group }) => group)))) {
    const { reference, playlist } = await loadFirstCopy(loading, multivariant, references);
    kept.add(reference);
    specs = specs.concat(
      { uri: mediaPlaylistUri(multivariant, reference), position: 0, headers },
      specsOf(playlist, access),
    );
  }
  return { text: withOnly(kept, multivariant, text), specs };
};

/** An embedded track needs a playlist only if no other choice brings it along. */
function chosenPlaylists(groups: readonly HlsGroup[], chosen: ReadonlySet<Format>): HlsPlaylist[] {
  const playlists: HlsPlaylist[] = [];
  for (const { group, stream, chunkFormats = group.formats, isEmbedded } of groups) {
    if (isEmbedded && stream.playlists.some((playlist) => playlists.includes(playlist))) continue;
    const formats = chunkFormats.filter((_, index) => chosen.has(group.formats[index]));
    playlists.push(...stream.playlists.filter(({ format }) => formats.includes(format)));
  }
  return playlists;
}

async function loadFirstCopy(
  loading: HlsLoading,
  multivariant: MultivariantPlaylist,
  [reference, ...others]: readonly string[],
): Promise<{ reference: string; playlist: MediaPlaylist }> {
  try {
    return { reference, playlist: (await loadMediaPlaylist(loading, multivariant, reference)).playlist };
  } catch (error) {
    if (!others.length) throw error;
    return loadFirstCopy(loading, multivariant, others);
  }
}

function specsOf({ uri, segments, isEnded }: MediaPlaylist, access: SegmentAccess): DataSpec[] {
  if (!isEnded) throw new PlaybackError(ErrorCode.PARSING_MANIFEST_UNSUPPORTED, 'a live stream cannot be downloaded');
  const parts = new Set(segments.flatMap((segment) => (segment.isGap ? [] : [segment.init ?? segment, segment])));
  const keys = new Set([...parts].flatMap(({ key }) => key ?? []));
  return [...[...keys].map((key) => access.keySpecOf(uri, key)), ...[...parts].map((part) => access.specOf(uri, part))];
}

/** A playlist needs a variant, so where only renditions are kept, one of sound is listed as such. */
function withOnly(kept: ReadonlySet<string>, { variants, renditions }: MultivariantPlaylist, text: string): string {
  const dropped = [...variants, ...renditions].filter(({ uri }) => uri && !kept.has(uri));
  const droppedLines = new Set(dropped.flatMap(({ lineNumbers }) => lineNumbers ?? []));
  const lines = splitLines(text).filter((_, index) => !droppedLines.has(index + 1));
  if (variants.some(({ uri }) => kept.has(uri))) return lines.join('\n');
  const sound = renditions.find(({ type, uri }) => type === 'AUDIO' && uri && kept.has(uri));
  if (!sound) throw new RangeError('a download of HLS needs a track of sound or pictures');
  const user = variants.find(({ audioGroupId }) => audioGroupId === sound.groupId);
  const codec = codecOf(user, 'audio')?.codec ?? 'mp4a.40.2';
  const tag = `#EXT-X-STREAM-INF:BANDWIDTH=${user?.peakBitrate ?? 0},CODECS="${codec}",AUDIO="${sound.groupId}"`;
  return [...lines, tag, sound.uri, ''].join('\n');
}
