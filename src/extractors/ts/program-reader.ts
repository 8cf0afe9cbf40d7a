import type { ExtractorInput } from '../extractor.js';
import type { TimestampAdjuster } from '../timestamp-adjuster.js';
import { adjustStamp, usToTicks } from './ticks.js';
import { STREAM_START, TsDemuxer, type TsDemuxerOptions } from './ts-demuxer.js';
import type { TsSeeker } from './ts-seeker.js';

/** A stream that starts further from the first stamp has a wrong one. */
const MAX_START_OFFSET_US = 10_000_000;

/** Reads one program, knows where it starts and ends, and seeks in it. */
export class ProgramReader {
  readonly demuxer: TsDemuxer;
  /** Without one, the first stamp is at zero. */
  timestampAdjuster: TimestampAdjuster | undefined;
  isEnded = false;
  readonly #options: TsDemuxerOptions;
  #seeker: TsSeeker | undefined;
  #hasSought = false;
  /** The time of the first stamp. The seeker and the next two fields count from it. */
  #originUs: number | undefined;
  #startUs = 0;
  #endUs: number | undefined;

  constructor(options: TsDemuxerOptions) {
    this.#options = options;
    this.demuxer = new TsDemuxer({ ...options, timeOfFirstStamp: (stampTicks) => this.#placeOrigin(stampTicks) });
  }

  get isSeekable(): boolean {
    return this.#seeker !== undefined;
  }

  get hasOrigin(): boolean {
    return this.#originUs !== undefined;
  }

  get startTimeUs(): number {
    return (this.#originUs ?? 0) + this.#startUs;
  }

  get endTimeUs(): number | undefined {
    return this.#endUs === undefined ? undefined : (this.#originUs ?? 0) + this.#endUs;
  }

  /** Finds the end, and makes it seekable. */
  async measure(input: ExtractorInput, sizeBytes: number, searchBytes: number | undefined): Promise<void> {
    // Segments never need a seeker. Its probes must read their whole windows, whatever maps they meet.
    const [{ TsSeeker }] = await Promise.all([import('./ts-seeker.js'), this.#options.list.loadRareCodecs()]);
    this.#seeker = new TsSeeker({ scanner: new TsDemuxer({ ...this.#options, addTrack: undefined }), searchBytes });
    await this.#seeker.open(input, sizeBytes);
    this.#endUs = this.#seeker.endTimeUs;
  }

  /** Reads one window. */
  async read(input: ExtractorInput): Promise<void> {
    const { demuxer } = this;
    const { jumpCount, streams } = demuxer;
    this.isEnded = !(await demuxer.feed(input));
    if (demuxer.jumpCount !== jumpCount) this.#seeker?.noteJump();
    const originUs = this.#originUs ?? 0;
    if (!this.#hasSought) this.#findStart(originUs);
    const isEndNews = this.isEnded && (demuxer.jumpCount > 0 || this.#endUs === undefined);
    if (isEndNews && streams.endTimeUs > -Infinity) this.#endUs = streams.endTimeUs - originUs;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    this.#hasSought = true;
    this.isEnded = false;
    const originUs = this.#originUs;
    const isPastStart = originUs !== undefined && timeUs > originUs + Math.max(0, this.#startUs);
    const point = isPastStart ? await this.#seeker?.findPoint(input, timeUs - originUs) : undefined;
    if (originUs === undefined || point?.offsetTicks === undefined) return this.demuxer.restart(STREAM_START);
    const offsetTicks = point.offsetTicks + usToTicks(originUs);
    this.demuxer.restart({ position: point.position, timeUs: point.timeUs + originUs, offsetTicks });
  }

  /** The next input is another. Its stamps go through the adjuster anew. */
  startSegment(isContinuation: boolean): void {
    this.isEnded = false;
    this.#originUs = this.#endUs = undefined;
    this.#startUs = 0;
    this.demuxer.restart(STREAM_START);
    this.demuxer.streams.startSegment(isContinuation);
  }

  #findStart(originUs: number): void {
    const { soundOnlyStartTimeUs, soundStartTimeUs } = this.demuxer.streams;
    // Where a recording starts in mid-stream, its sound often lies before the first picture's stamp.
    const startUs = (soundOnlyStartTimeUs ?? Math.min(originUs, soundStartTimeUs)) - originUs;
    if (Math.abs(startUs) < MAX_START_OFFSET_US) this.#startUs = startUs;
  }

  #placeOrigin(stampTicks: number): number {
    return (this.#originUs ??= this.timestampAdjuster ? adjustStamp(this.timestampAdjuster, stampTicks) : 0);
  }
}
