import { type Sample, SampleFlag } from '../model/sample.js';
import { ForwardingSampleStream } from '../queue/forwarding-sample-stream.js';
import type { SampleStream } from '../queue/sample-stream.js';

/** A stream that can be looked into beyond where its reader stands. Only what is looked at early is copied. */
export class ReadAheadStream extends ForwardingSampleStream {
  readonly #held: Sample[] | undefined;
  /** The two latest sample times. The last sample is taken to be as long as the one before. */
  #latestUs = -Infinity;
  #secondLatestUs = -Infinity;

  /** Without a reader, what is looked at is dropped. */
  constructor(stream: SampleStream, { hasReader }: { hasReader: boolean }) {
    super(stream);
    this.#held = hasReader ? [] : undefined;
  }

  override get isEnded(): boolean {
    return !this.#held?.length && this.stream.isEnded;
  }

  /** Whether every sample has been read or looked at. */
  get isEndKnown(): boolean {
    return this.stream.isEnded;
  }

  override get quietUntilUs(): number | undefined {
    return this.#held?.length ? undefined : this.stream.quietUntilUs;
  }

  peek(): Sample | undefined {
    return this.#held?.at(0) ?? this.stream.peek();
  }

  override advance(): void {
    if (this.#held?.shift()) return;
    const sample = this.stream.peek();
    if (sample) this.#pass(sample);
  }

  /** Looks ahead to `timeUs`, as far as samples are at hand. Returns how long the track is known to last. */
  lookAheadTo(timeUs: number): number {
    const endUs = this.endTimeUs ?? Infinity;
    // A clip's samples go on past its end, and only the last of them ends the stream.
    const limitUs = timeUs < endUs ? timeUs : Infinity;
    for (let sample; this.#latestUs < limitUs && (sample = this.stream.peek()); this.#pass(sample)) {
      this.#held?.push({ ...sample, data: sample.data.slice(), encryptionData: sample.encryptionData?.slice() });
    }
    const lastSampleUs =
      this.isEndKnown && this.#secondLatestUs > -Infinity ? this.#latestUs - this.#secondLatestUs : 0;
    return Math.min(this.#latestUs + lastSampleUs, endUs);
  }

  /** Moves to the last unread key frame that is not after `timeUs`, if there is one. Returns its time, and the samples passed. */
  skipToKeyFrame(timeUs: number): { timeUs: number; skippedCount: number } | undefined {
    this.lookAheadTo(timeUs);
    const held = this.#held ?? [];
    const index = held.findLastIndex((sample) => sample.flags & SampleFlag.KEY_FRAME && sample.timeUs <= timeUs);
    if (index <= 0) return undefined;
    held.splice(0, index);
    return { timeUs: held[0].timeUs, skippedCount: index };
  }

  #pass({ timeUs }: Sample): void {
    this.#secondLatestUs = Math.max(this.#secondLatestUs, Math.min(this.#latestUs, timeUs));
    this.#latestUs = Math.max(this.#latestUs, timeUs);
    this.stream.advance();
  }
}
