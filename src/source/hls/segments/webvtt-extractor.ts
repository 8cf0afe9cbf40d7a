// RFC 8216 section 3.5.
import type { ExtractorInput, ExtractorOutput, TrackOutput } from '../../../extractors/extractor.js';
import { decodeUtf8 } from '../../../extractors/metadata/text-encodings.js';
import { ticksToUs } from '../../../extractors/ts/ticks.js';
import type { Cancellation } from '../../../model/cancellation.js';
import { unsupportedContainer } from '../../../model/errors.js';
import { MAX_SUBTITLE_BYTES, tooLarge } from '../../../model/limits.js';
import { MimeType } from '../../../model/mime-types.js';
import { SampleFlag } from '../../../model/sample.js';
import { US_PER_SECOND } from '../../../model/time.js';
import type { ChunkExtractor } from '../../chunk/chunk-source.js';
import type { HlsChunk } from './hls-chunk.js';
import { type SharedAnchors, unwrapUs } from './segment-timing.js';

const HEAD_BYTES = 4096;

/** Each segment is one sample, at the segment's start. Its cue times plus `subsampleOffsetUs` are sample times. */
export class WebvttExtractor implements ChunkExtractor<HlsChunk> {
  readonly #track: TrackOutput;
  readonly #anchors: SharedAnchors;
  /** That of the last map, which EXT-X-MAP may give for all segments. */
  #mapUs: number | undefined;
  #pending: { readonly chunk: HlsChunk; readonly offsetUs: number | undefined } | undefined;

  constructor(output: ExtractorOutput, anchors: SharedAnchors) {
    this.#track = output.addTrack('text');
    output.endTracks();
    this.#anchors = anchors;
  }

  async startChunk(chunk: HlsChunk, input: ExtractorInput, cancellation: Cancellation): Promise<void> {
    await this.#readMap(input);
    const offsetUs = this.#mapUs === undefined ? undefined : await this.#anchors.awaitOffsetUs(chunk, cancellation);
    this.#pending = { chunk, offsetUs };
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#pending) return this.#readMap(input).then(() => false);
    const { chunk, offsetUs } = this.#pending;
    const data = await input.peek(MAX_SUBTITLE_BYTES + 1);
    if (data.length > MAX_SUBTITLE_BYTES) {
      throw unsupportedContainer(tooLarge('subtitles', MAX_SUBTITLE_BYTES));
    }
    const subsampleOffsetUs = offsetUs === undefined ? 0 : nearestOffsetUs(offsetUs + (this.#mapUs ?? 0), data, chunk);
    this.#track.setFormat({ ...chunk.format, sampleMimeType: MimeType.TEXT_VTT, subsampleOffsetUs });
    this.#track.writeSample({ timeUs: chunk.startUs, flags: SampleFlag.KEY_FRAME, data });
    return false;
  }

  async #readMap(input: ExtractorInput): Promise<void> {
    const map = /^X-TIMESTAMP-MAP\s*=(.*)/im.exec(headOf(await input.peek(HEAD_BYTES)))?.[1];
    if (!map) return;
    const stampTicks = Number(/MPEGTS:\s*(\d{1,15})/i.exec(map)?.[1] ?? 0);
    this.#mapUs = ticksToUs(stampTicks) - cueTimeUsOf(/LOCAL:\s*([\d:.]+)/i.exec(map)?.[1] ?? '0');
  }
}

/** Stamps wrap, so of all the offsets that they may mean, this is the one that puts the first cue near its segment. */
function nearestOffsetUs(offsetUs: number, data: Uint8Array, { startUs }: HlsChunk): number {
  const firstCueUs = cueTimeUsOf(/^([\d:.]+)[ \t]*-->/m.exec(headOf(data))?.[1] ?? '0');
  return startUs + unwrapUs(firstCueUs + offsetUs - startUs) - firstCueUs;
}

function headOf(data: Uint8Array): string {
  return decodeUtf8(data.subarray(0, HEAD_BYTES));
}

function cueTimeUsOf(text: string): number {
  return Math.round(text.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0) * US_PER_SECOND) || 0;
}
