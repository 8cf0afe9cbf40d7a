import type { LiveConfiguration } from '../../model/live-configuration.js';
import { msToUs, US_PER_SECOND } from '../../model/time.js';

// The figures of Media3's DefaultLivePlaybackSpeedControl.
const MIN_SPEED = 0.97;
const MAX_SPEED = 1.03;
const SPEED_PER_US = 0.1 / US_PER_SECOND;
const UPDATE_INTERVAL_US = US_PER_SECOND;
const TOLERANCE_US = 20_000;
const REBUFFER_STEP_US = 500_000;
/** What an average keeps of itself in each `SMOOTHING_STEP_US`. */
const SMOOTHING = 0.999;
const SMOOTHING_STEP_US = 10_000;
const SAFE_DEVIATIONS = 3;

export interface LiveState {
  readonly nowUs: number;
  readonly offsetUs: number;
  readonly bufferedDurationUs: number;
  readonly idealOffsetUs: number;
  readonly configuration: LiveConfiguration;
}

/** Steers the live offset to a target, which is the ideal one unless stalls or late data show that to be too near. */
export class LiveSpeedControl {
  #speed = 1;
  #updatedAtUs = -Infinity;
  /** How far the target lies behind the ideal. */
  #slackUs = 0;
  /** The offset of the end of the buffer, which is the least that playback could have. */
  #edge: { offsetUs: number; deviationUs: number; seenAtUs: number } | undefined;

  onRebuffer(): void {
    this.#slackUs += REBUFFER_STEP_US;
    this.#updatedAtUs = -Infinity;
  }

  speedFor(state: LiveState): number {
    const { nowUs, offsetUs, idealOffsetUs, configuration } = state;
    const safeOffsetUs = this.#watchEdge(state);
    if (nowUs - this.#updatedAtUs < UPDATE_INTERVAL_US) return this.#speed;
    const { minPlaybackSpeed = MIN_SPEED, maxPlaybackSpeed = MAX_SPEED, maxOffsetMs = Infinity } = configuration;
    const isFirst = this.#updatedAtUs === -Infinity;
    this.#updatedAtUs = nowUs;
    let targetUs = idealOffsetUs + this.#slackUs;
    // It comes nearer no faster than playback can follow, and recedes no further than playback stands.
    if (targetUs <= safeOffsetUs) targetUs = Math.max(targetUs, Math.min(safeOffsetUs, offsetUs));
    else if (!isFirst) targetUs = Math.max(safeOffsetUs, targetUs - (maxPlaybackSpeed - 1) * UPDATE_INTERVAL_US);
    this.#slackUs = Math.max(0, Math.min(targetUs, msToUs(maxOffsetMs)) - idealOffsetUs);
    const errorUs = offsetUs - idealOffsetUs - this.#slackUs;
    const speed = Math.abs(errorUs) < TOLERANCE_US ? 1 : 1 + SPEED_PER_US * errorUs;
    return (this.#speed = Math.min(Math.max(speed, minPlaybackSpeed), maxPlaybackSpeed));
  }

  /** Returns the least offset at which the buffer is unlikely to run out. Bad news counts at once, and good slowly. */
  #watchEdge({ nowUs, offsetUs, bufferedDurationUs }: LiveState): number {
    const seenUs = offsetUs - bufferedDurationUs;
    const edge = (this.#edge ??= { offsetUs: seenUs, deviationUs: 0, seenAtUs: nowUs });
    const weight = 1 - SMOOTHING ** ((nowUs - edge.seenAtUs) / SMOOTHING_STEP_US);
    edge.offsetUs = Math.max(seenUs, edge.offsetUs + weight * (seenUs - edge.offsetUs));
    edge.deviationUs += weight * (edge.offsetUs - seenUs - edge.deviationUs);
    edge.seenAtUs = nowUs;
    return edge.offsetUs + SAFE_DEVIATIONS * edge.deviationUs;
  }
}
