// RFC 8216 section 3.4: bare audio frames, led by an ID3 tag that gives the stamp of the first.
import { passLeadingTags } from '../../../extractors/edges/leading-tags.js';
import type { ElementaryCodec } from '../../../extractors/elementary/elementary-track.js';
import type { ExtractorInput, ExtractorOutput } from '../../../extractors/extractor.js';
import { FrameStream } from '../../../extractors/frame-file/frame-stream.js';
import { framesOfTag } from '../../../extractors/metadata/id3v2-framing.js';
import { hasText } from '../../../extractors/signature.js';
import { adjustStamp } from '../../../extractors/ts/ticks.js';
import { MimeType } from '../../../model/mime-types.js';
import type { ChunkExtractor } from '../../chunk/chunk-source.js';
import type { HlsChunk } from './hls-chunk.js';
import type { SegmentTiming } from './segment-timing.js';

const STAMP_OWNER = 'com.apple.streaming.transportStreamTimestamp\0';
const STAMP_BYTES = 8;

export class PackedAudioExtractor implements ChunkExtractor<HlsChunk> {
  readonly #stream: FrameStream;
  readonly #timing: SegmentTiming;
  #hasStarted = false;

  constructor(output: ExtractorOutput, codec: ElementaryCodec, timing: SegmentTiming) {
    const audio = output.addTrack('audio');
    const tagOutput = output.addTrack('metadata');
    output.endTracks();
    tagOutput.setFormat({ sampleMimeType: MimeType.APPLICATION_ID3 });
    this.#stream = new FrameStream({ core: output.core, codec, output: audio, tagOutput });
    this.#timing = timing;
  }

  async startChunk(chunk: HlsChunk, input: ExtractorInput): Promise<void> {
    let stampTicks: number | undefined;
    input.keepFrom(0);
    await passLeadingTags(input, (tag) => (stampTicks ??= stampTicksOf(tag)));
    this.#timing.startSegment(chunk);
    // Without a stamp, counting frames is more exact than the playlist.
    const countedUs = this.#hasStarted && chunk.isContinuation ? this.#stream.timeUs : chunk.startUs;
    const timeUs = stampTicks === undefined ? countedUs : adjustStamp(this.#timing, stampTicks);
    this.#stream.restart({ position: 0, timeUs }, { isAtFrame: true });
    this.#hasStarted = true;
    input.seek(0);
    input.keepFrom(undefined);
  }

  read(input: ExtractorInput): Promise<boolean> {
    return this.#stream.feed(input);
  }
}

function stampTicksOf(tag: Uint8Array): number | undefined {
  const frame = framesOfTag(tag).find(
    ({ id, body }) => id === 'PRIV' && hasText(body, 0, STAMP_OWNER) && body.length >= STAMP_OWNER.length + STAMP_BYTES,
  );
  if (!frame) return undefined;
  const view = new DataView(frame.body.buffer, frame.body.byteOffset + STAMP_OWNER.length, STAMP_BYTES);
  return (view.getUint32(0) & 1) * 2 ** 32 + view.getUint32(4);
}
