import { ac3Extractor } from '../../../extractors/ac3/index.js';
import { ac4Extractor } from '../../../extractors/ac4/index.js';
import { adtsExtractor } from '../../../extractors/adts/index.js';
import type { ElementaryCodec } from '../../../extractors/elementary/elementary-track.js';
import type { ExtractorFactory, ExtractorInput, ExtractorOutput } from '../../../extractors/extractor.js';
import { mp3Extractor } from '../../../extractors/mp3/index.js';
import { fragmentedMp4Extractor } from '../../../extractors/mp4/index.js';
import { tsExtractor } from '../../../extractors/ts/index.js';
import { ErrorCode, PlaybackError, unsupportedContainer } from '../../../model/errors.js';
import type { Format } from '../../../model/format.js';
import type { ChunkExtractor } from '../../chunk/chunk-source.js';
import type { HlsChunk } from './hls-chunk.js';
import { isMp4 } from './segment-modules.js';
import type { SegmentTiming } from './segment-timing.js';

const PACKED_AUDIO: readonly (readonly [() => ExtractorFactory, () => Promise<ElementaryCodec>])[] = [
  [adtsExtractor, async () => (await import('../../../extractors/elementary/adts.js')).ADTS],
  [mp3Extractor, async () => (await import('../../../extractors/elementary/mpeg-audio.js')).MPEG_AUDIO],
  [ac3Extractor, async () => (await import('../../../extractors/elementary/ac3.js')).AC3],
  [ac4Extractor, async () => (await import('../../../extractors/elementary/ac4.js')).AC4],
];

export interface SegmentExtractorOptions {
  readonly timing: SegmentTiming;
  readonly isText: boolean;
  readonly isEncrypted: boolean;
  readonly captionFormats: readonly Format[] | undefined;
}

/** Tells the container by the content. */
export async function createSegmentExtractor(
  input: ExtractorInput,
  output: ExtractorOutput,
  { timing, isText, isEncrypted, captionFormats }: SegmentExtractorOptions,
): Promise<ChunkExtractor<HlsChunk>> {
  const options = { timestampAdjuster: timing, captionFormats };
  if (await isMp4(input)) {
    const mp4 = fragmentedMp4Extractor({ ...options, isSegmented: true, enableEmsgTrack: true });
    const extractor = await mp4.create(output);
    return {
      async startChunk(chunk, segment, cancellation) {
        if (isText) await timing.shared.awaitOffsetUs(chunk, cancellation);
        timing.startSegment(chunk);
        // The first sample of text may lie anywhere in its segment.
        if (isText) timing.offsetUs = timing.shared.get(chunk)?.offsetUs ?? 0;
        await extractor.seek(segment, chunk.startUs);
      },
      read: (segment) => extractor.read(segment),
    };
  }
  if (isText) return new (await import('./webvtt-extractor.js')).WebvttExtractor(output, timing.shared);
  const ts = tsExtractor({ ...options, mode: 'hls' });
  if (await ts.sniff(input)) {
    const extractor = await ts.create(output);
    return {
      startChunk(chunk) {
        timing.startSegment(chunk);
        extractor.startSegment(timing, { isContinuation: chunk.isContinuation });
      },
      read: (segment) => extractor.read(segment),
    };
  }
  for (const [factory, loadCodec] of PACKED_AUDIO) {
    if (!(await factory().sniff(input))) continue;
    const [{ PackedAudioExtractor }, codec] = await Promise.all([import('./packed-audio-extractor.js'), loadCodec()]);
    return new PackedAudioExtractor(output, codec, timing);
  }
  if (isEncrypted) throw new PlaybackError(ErrorCode.DRM_CONTENT_ERROR, 'a segment does not decrypt with its key');
  throw unsupportedContainer('a segment is not MPEG-TS, fragmented MP4 or packed audio');
}
