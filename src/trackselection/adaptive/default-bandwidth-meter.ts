import type { TransferListener } from '../../datasource/transfer-listener.js';
import { checkNumber, checkObject } from '../../model/arguments.js';
import type { Clock } from '../../model/clock.js';
import type { BandwidthMeter, BandwidthSample } from './bandwidth-meter.js';
import { type BitrateEstimator, RecentBitrate, SlidingMedianBitrate } from './bitrate-estimators.js';
import { TransferPool } from './transfer-pool.js';

/** A body that came with its head seems to take no time. It is given the wait for that head, within these bounds. */
const MIN_BODY_US = 1000;
const MAX_HIDDEN_BODY_US = 50_000;
/** Their median ignores the odd request that had to connect first. */
const KEPT_RESPONSE_COUNT = 5;

export interface DefaultBandwidthMeterOptions {
  readonly clock: Pick<Clock, 'nowUs'>;
  /** Stands until enough is measured, in bits a second. Default: 1 Mbit/s. */
  readonly initialBitrateEstimate?: number;
  /** `exoplayer` is ExoPlayer's sliding median. */
  readonly estimator?: 'default' | 'exoplayer';
}

/** Estimates a network's rate and its time to first byte, apart, since chunks of all sizes pay the same wait. */
export class DefaultBandwidthMeter implements BandwidthMeter {
  readonly transferListener: TransferListener;
  readonly #initialBitrate: number;
  readonly #estimator: BitrateEstimator;
  #timesToFirstByteUs: readonly number[] = [];

  constructor(options: DefaultBandwidthMeterOptions) {
    const { clock, initialBitrateEstimate = 1_000_000, estimator = 'default' } = checkObject('options', options);
    if (estimator !== 'default' && estimator !== 'exoplayer')
      throw new RangeError(`estimator must be 'default' or 'exoplayer', got ${String(estimator)}`);
    this.#initialBitrate = checkNumber('initialBitrateEstimate', initialBitrateEstimate, 1);
    this.#estimator = estimator === 'default' ? new RecentBitrate() : new SlidingMedianBitrate();
    this.transferListener = new TransferPool(checkObject('clock', clock), (sample) => this.addSample(sample));
  }

  addSample({ sizeBytes, durationUs, timeToFirstByteUs }: BandwidthSample): void {
    checkNumber('sizeBytes', sizeBytes, 0);
    checkNumber('durationUs', durationUs, 0);
    const waitUs = checkNumber('timeToFirstByteUs', timeToFirstByteUs ?? 0, 0);
    if (timeToFirstByteUs !== undefined)
      this.#timesToFirstByteUs = [...this.#timesToFirstByteUs, waitUs].slice(-KEPT_RESPONSE_COUNT);
    const bodyUs = durationUs - waitUs;
    const minBodyUs = Math.max(MIN_BODY_US, Math.min(waitUs, MAX_HIDDEN_BODY_US));
    // No bytes in no time is a refusal or an empty body. No bytes in a long time is an outage.
    if (sizeBytes > 0 || bodyUs > minBodyUs) this.#estimator.add(sizeBytes, Math.max(bodyUs, minBodyUs));
  }

  getBitrateEstimate(): number {
    return this.#estimator.bitrate ?? this.#initialBitrate;
  }

  getTimeToFirstByteEstimateUs(): number | undefined {
    const rising = [...this.#timesToFirstByteUs].sort((a, b) => a - b);
    return rising.at((rising.length - 1) >> 1);
  }
}
