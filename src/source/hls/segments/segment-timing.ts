// Segments keep the stamps of their encoder. This finds what to add to them to get period times.
import { Waits } from '../../../datasource/waits.js';
import type { TimestampAdjuster } from '../../../extractors/timestamp-adjuster.js';
import type { Cancellation } from '../../../model/cancellation.js';
import type { Clock } from '../../../model/clock.js';

/** Stamps of 33 bits at 90 kHz start anew after this long. */
const WRAP_US = (2 ** 33 * 100) / 9;
/** Stamps that stray further from the playlist at one step have jumped, although no tag says so. */
const MAX_STEP_US = 10_000_000;
const MIN_BACK_STEP_US = 500_000;
/** Rounded segment lengths add up. After a far seek, the playlist wins if the stamps are further from it than this. */
const MAX_DRIFT_US = 1_000_000;
/** Further than the renditions of one stream load ahead of each other. */
const NEARBY_US = 120_000_000;
/** Stamps this near to the playlist's times are meant as such, and what lies before zero is encoder delay. */
const MAX_PRIMING_US = 100_000;
const MAX_KEPT_ANCHORS = 64;
const MAX_ANCHOR_WAIT_US = 10_000_000;

export interface TimedSegment {
  readonly startUs: number;
  readonly endUs: number;
  readonly discontinuitySequence: number;
  /** Whether it goes on from the segment that was loaded before it, as it does not after a seek. */
  readonly isContinuation: boolean;
}

interface Anchor {
  readonly segment: TimedSegment;
  readonly offsetUs: number;
  /** How long after the start of the segment its first sample lies. */
  readonly driftUs: number;
}

/** The latest offset for each discontinuity sequence. The renditions of a period share it, and so stay in step. */
export class SharedAnchors {
  readonly #clock: Clock;
  readonly #anchors = new Map<number, Anchor>();
  readonly #listeners = new Set<() => void>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get({ discontinuitySequence }: TimedSegment): Anchor | undefined {
    return this.#anchors.get(discontinuitySequence);
  }

  set(anchor: Anchor): void {
    this.#anchors.delete(anchor.segment.discontinuitySequence);
    this.#anchors.set(anchor.segment.discontinuitySequence, anchor);
    const [oldest] = this.#anchors.keys();
    if (this.#anchors.size > MAX_KEPT_ANCHORS) this.#anchors.delete(oldest);
    for (const listener of this.#listeners) listener();
  }

  /** For text, which cannot tell the offset itself. `undefined` if no sound or picture does so in time. */
  async awaitOffsetUs(segment: TimedSegment, cancellation: Cancellation): Promise<number | undefined> {
    const waits = new Waits();
    const listener = (): void => void (this.get(segment) && waits.cancel());
    const stopListening = cancellation.onCancel(() => waits.cancel());
    this.#listeners.add(listener);
    if (!this.get(segment)) await waits.sleep(this.#clock, MAX_ANCHOR_WAIT_US).catch(() => {});
    this.#listeners.delete(listener);
    stopListening();
    return this.get(segment)?.offsetUs;
  }
}

/** Times the segments of one stream. The offset stays the same for as long as their stamps run on. */
export class SegmentTiming implements TimestampAdjuster {
  firstSampleTimeUs = 0;
  offsetUs: number | undefined;
  recentTimeUs: number | undefined;
  readonly shared: SharedAnchors;
  #segment: TimedSegment | undefined;
  #last: Anchor | undefined;

  constructor(shared: SharedAnchors) {
    this.shared = shared;
  }

  startSegment({ startUs, endUs, discontinuitySequence, isContinuation }: TimedSegment): void {
    this.#segment = { startUs, endUs, discontinuitySequence, isContinuation };
    this.firstSampleTimeUs = this.recentTimeUs = startUs;
    this.offsetUs = undefined;
  }

  chooseOffsetUs(proposedUs: number): number {
    const segment = this.#segment;
    if (!segment) return proposedUs;
    const isRun = segment.isContinuation && this.#last?.segment.discontinuitySequence === segment.discontinuitySequence;
    const last = isRun ? this.#last : undefined;
    const shared = this.shared.get(segment);
    const driftUs =
      (last && driftAfter(last, proposedUs)) ??
      (shared && shared.offsetUs !== last?.offsetUs ? driftBeside(shared, segment, proposedUs) : undefined) ??
      last?.driftUs ??
      firstDriftUs(segment, proposedUs);
    this.#last = { segment, offsetUs: proposedUs + driftUs, driftUs };
    this.shared.set(this.#last);
    return this.#last.offsetUs;
  }
}

/** The time that differs from `timeUs` by whole wraps and is nearest to zero. */
export function unwrapUs(timeUs: number): number {
  return Math.round(timeUs - Math.round(timeUs / WRAP_US) * WRAP_US);
}

function driftAfter(last: Anchor, proposedUs: number): number | undefined {
  const driftUs = unwrapUs(last.offsetUs - proposedUs);
  const stepUs = driftUs - last.driftUs;
  const lastLengthUs = last.segment.endUs - last.segment.startUs;
  // After a still picture, decoding stamps lag behind the playlist by its length, and then catch up.
  const maxBackStepUs = Math.max(MIN_BACK_STEP_US, 0.9 * lastLengthUs, lastLengthUs - MIN_BACK_STEP_US);
  return stepUs > -maxBackStepUs && (stepUs < MAX_STEP_US || driftUs < MAX_DRIFT_US) ? driftUs : undefined;
}

function driftBeside(anchor: Anchor, segment: TimedSegment, proposedUs: number): number | undefined {
  const driftUs = unwrapUs(anchor.offsetUs - proposedUs);
  const isNearby = Math.abs(segment.startUs - anchor.segment.startUs) < NEARBY_US;
  const fits = isNearby ? Math.abs(driftUs - anchor.driftUs) < MAX_STEP_US : Math.abs(driftUs) < MAX_DRIFT_US;
  return fits ? driftUs : undefined;
}

function firstDriftUs({ startUs }: TimedSegment, proposedUs: number): number {
  return Math.abs(proposedUs) < MAX_PRIMING_US && (proposedUs > 0 || startUs > 0) ? -proposedUs : 0;
}
