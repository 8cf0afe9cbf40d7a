import { definedFields } from '../../model/defined-fields.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import type { ChunkPreparation, ChunkTrackGroup } from '../chunk/chunk-media-period.js';
import type { ChunkSampleStream } from '../chunk/chunk-sample-stream.js';
import { DashChunkSource, type DashChunkSourceOptions } from './dash-chunk-source.js';
import { EventChunkSource } from './event-chunk-source.js';
import { type SwitchingGroup, switchingGroupsOf, trackGroupOf } from './switching-groups.js';

/** A period's track groups, each with the stream that loads it. */
export async function describeTracks(
  options: Omit<DashChunkSourceOptions, 'group'>,
  { createStream, positionUs }: ChunkPreparation,
): Promise<ChunkTrackGroup[]> {
  const { view } = options;
  const media = switchingGroupsOf(view.period).map(async (group): Promise<ChunkTrackGroup[]> => {
    const stream = createStream(new DashChunkSource({ ...options, group }));
    const formats = group.formats.every(isVague) ? await learnFormats(group, stream, positionUs) : group.formats;
    const embedded = group.embedded.map((it) => ({ ...it, stream, isEmbedded: true }));
    return [{ group: { ...trackGroupOf(group), formats }, stream, chunkFormats: group.formats }, ...embedded];
  });
  const eventStreams = new Map(view.period.eventStreams.map((it) => [`${it.scheme}/${it.value}`, it]));
  const events = [...eventStreams].map(([name, eventStream]): ChunkTrackGroup => {
    const source = new EventChunkSource(view, eventStream);
    return { group: { id: `events:${name}`, type: 'metadata', formats: source.formats }, stream: createStream(source) };
  });
  return [...(await Promise.all(media)).flat(), ...events];
}

/** Whether the manifest says too little to choose a decoder. */
function isVague({ sampleMimeType, codecs }: Format): boolean {
  const isUnknown = sampleMimeType === MimeType.AUDIO_UNKNOWN || sampleMimeType === MimeType.VIDEO_UNKNOWN;
  return sampleMimeType === MimeType.AUDIO_RAW || (isUnknown && !codecs);
}

/** Takes the codec from the first segment, which stays loaded. */
async function learnFormats(
  { type, formats }: SwitchingGroup,
  stream: ChunkSampleStream,
  positionUs: number,
): Promise<Format[]> {
  const found = (await stream.loadTracks(positionUs)).find((track) => track.type === type);
  const { sampleMimeType, codecs, pcmEncoding, channelCount, sampleRate } = found?.format ?? formats[0];
  return formats.map((format) => ({
    ...definedFields({ codecs, pcmEncoding, channelCount, sampleRate }),
    ...format,
    sampleMimeType,
  }));
}
