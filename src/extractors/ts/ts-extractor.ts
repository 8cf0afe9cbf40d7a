import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import type { ProgramMap } from './program-tables.js';
import { STREAM_START, TsDemuxer } from './ts-demuxer.js';
import { TsSeeker } from './ts-seeker.js';

const MAX_BYTES_BEFORE_PROGRAM = 64 * 1024 * 1024;
/** A few packets may seem scrambled through damage. */
const MAX_SCRAMBLED_PACKETS = 10_000;
/** A stream that starts further before the first stamp has a wrong one. */
const MAX_EARLY_START_US = 10_000_000;

/** Reads the first program of a transport stream. Times count from the first decoding stamp. */
export class TsExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #demuxer: TsDemuxer;
  #seeker: TsSeeker | undefined;
  #isOpen = false;
  #hasSought = false;
  #startTimeUs = 0;
  #endTimeUs: number | undefined;

  constructor(output: ExtractorOutput) {
    this.#output = output;
    this.#demuxer = new TsDemuxer({ core: output.core, addTrack: (type) => output.addTrack(type) });
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#isOpen) await this.#open(input);
    const demuxer = this.#demuxer;
    const { jumpCount } = demuxer;
    const hasMore = await demuxer.feed(input);
    if (demuxer.jumpCount !== jumpCount) this.#seeker?.noteJump();
    if (demuxer.scrambledPacketCount > (hasMore ? MAX_SCRAMBLED_PACKETS : 0) && !demuxer.streams.hasAnyFormat) {
      throw unsupportedContainer('its streams are scrambled');
    }
    this.#updateBounds(hasMore);
    return hasMore;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    this.#hasSought = true;
    const point = timeUs > 0 ? await this.#seeker?.findPoint(input, timeUs) : undefined;
    this.#demuxer.restart(point ?? STREAM_START);
  }

  async #open(input: ExtractorInput): Promise<void> {
    // The packets before the program map are read again once it tells what they are.
    input.keepFrom(STREAM_START.position);
    const program = await this.#findProgram(input);
    this.#output.endTracks();
    if (input.access !== 'sequential' && input.sizeBytes !== undefined) {
      this.#seeker = new TsSeeker({ core: this.#output.core, program });
      await this.#seeker.open(input, input.sizeBytes);
      this.#endTimeUs = this.#seeker.endTimeUs;
    }
    input.keepFrom(undefined);
    this.#demuxer.restart(STREAM_START);
    this.#isOpen = true;
    this.#reportSeekMap();
  }

  async #findProgram(input: ExtractorInput): Promise<ProgramMap> {
    const demuxer = this.#demuxer;
    for (let hasMore = true; !demuxer.firstProgram; hasMore = await demuxer.feed(input)) {
      const missing = 'no program map (PMT) that lists audio or video';
      if (!hasMore) throw malformedContainer(`this MPEG-TS has ${missing}`);
      if (demuxer.position > MAX_BYTES_BEFORE_PROGRAM) {
        throw unsupportedContainer(`this MPEG-TS has ${missing} within the limit of ${MAX_BYTES_BEFORE_PROGRAM} bytes`);
      }
    }
    return demuxer.firstProgram;
  }

  /** Where a recording starts in mid-stream, its sound often lies before the first picture's stamp. */
  #updateBounds(hasMore: boolean): void {
    const { streams, jumpCount } = this.#demuxer;
    const startUs = this.#hasSought ? 0 : streams.soundStartTimeUs;
    const startsEarlier = startUs < this.#startTimeUs && startUs > -MAX_EARLY_START_US;
    const isEndNews = !hasMore && (jumpCount > 0 || this.#endTimeUs === undefined) && streams.endTimeUs > -Infinity;
    if (startsEarlier) this.#startTimeUs = startUs;
    if (isEndNews) this.#endTimeUs = streams.endTimeUs;
    if (startsEarlier || isEndNews) this.#reportSeekMap();
  }

  #reportSeekMap(): void {
    const [startTimeUs, endTimeUs] = [this.#startTimeUs, this.#endTimeUs];
    const durationUs = endTimeUs === undefined ? undefined : Math.max(0, Math.round(endTimeUs - startTimeUs));
    this.#output.setSeekMap({ isSeekable: this.#seeker !== undefined, startTimeUs, durationUs });
  }
}
