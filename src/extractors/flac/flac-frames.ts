import type { Format } from '../../model/format.js';
import type { CoreExports } from '../../wasm/bindings/core.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { FlacStreamInfo } from '../codecs/flac-stream-info.js';
import type { ExtractorInput, TrackOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';

/** Where the 28 bits of rate, channels and width lie in the initialization data. */
const LAYOUT_OFFSET = 18;
const PROBE_WINDOW_BYTES = 16 * 1024;
const BY_NUMBER = -1;

/** A pass over the frames of a FLAC stream (assembly/extractors/flac/flac-parser.ts). */
export class FlacFrames {
  readonly #exports: CoreExports;
  readonly #parser: PushParser;
  readonly #track: TrackOutput;

  constructor({ core, info, track }: { core: CoreInstance; info: FlacStreamInfo; track: TrackOutput }) {
    const layout = (info.sampleRate << 8) | ((info.channelCount - 1) << 5) | (info.bitsPerSample - 1);
    const handle = core.exports.flacCreate(layout, info.maxBlockFrames);
    const onEvent = (_event: number, newLayout: number): void => track.setFormat(formatOf(info, newLayout));
    this.#exports = core.exports;
    this.#parser = new PushParser({ core, handle, onEvent });
    this.#track = track;
    track.setFormat(formatOf(info, layout));
  }

  /** The last frame of the pass so far. */
  get point(): SeekPoint | undefined {
    const position = this.#exports.flacFramePosition(this.#parser.handle);
    return position < 0 ? undefined : { position, timeUs: this.#exports.flacFrameTimeUs(this.#parser.handle) };
  }

  get endTimeUs(): number {
    return this.#exports.flacEndTimeUs(this.#parser.handle);
  }

  /** Starts a pass that writes samples. Without a time, the first frame's number gives it. */
  startReading(position: number, timeUs = BY_NUMBER): void {
    this.#start(position, this.#track.handle, timeUs, false);
  }

  /** Starts a pass that only times the frames. */
  startScan(position: number): void {
    this.#start(position, 0, BY_NUMBER, false);
  }

  /** Reads one window. Resolves with `false` at the end. */
  feed(input: ExtractorInput, windowBytes?: number): Promise<boolean> {
    return this.#parser.feedOn(input, windowBytes);
  }

  /** The first frame from `position` on. */
  async probe(input: ExtractorInput, position: number, endPosition = Infinity): Promise<SeekPoint | undefined> {
    this.#start(position, 0, BY_NUMBER, true);
    while (!this.point && this.#parser.position < endPosition && (await this.feed(input, PROBE_WINDOW_BYTES)));
    return this.point;
  }

  #start(position: number, queue: number, timeUs: number, stopsAtFrame: boolean): void {
    this.#parser.position = position;
    this.#exports.flacRestart(this.#parser.handle, queue, timeUs, Number(stopsAtFrame));
  }
}

/** Frames may differ from STREAMINFO, and then they are right. */
function formatOf({ format }: FlacStreamInfo, layout: number): Format {
  const header = Uint8Array.from(format.initializationData?.[0] ?? []);
  const view = new DataView(header.buffer);
  view.setUint32(LAYOUT_OFFSET, (layout << 4) | (view.getUint32(LAYOUT_OFFSET) & 0xf));
  const fields = { sampleRate: layout >> 8, channelCount: ((layout >> 5) & 7) + 1, initializationData: [header] };
  return { id: '0', containerMimeType: 'audio/flac', ...format, ...fields };
}
