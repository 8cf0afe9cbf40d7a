import type { TransferListener } from '../../datasource/transfer-listener.js';
import { checkNumber, checkObject } from '../../model/arguments.js';
import type { Clock } from '../../model/clock.js';
import type { BandwidthMeter, BandwidthSample } from './bandwidth-meter.js';
import { TransferPool } from './transfer-pool.js';

export interface DefaultBandwidthMeterOptions {
  readonly clock: Pick<Clock, 'nowUs'>;
  /** Stands until enough is measured, in bits a second. Default: 1 Mbit/s. */
  readonly initialBitrateEstimate?: number;
}

export class DefaultBandwidthMeter implements BandwidthMeter {
  readonly transferListener: TransferListener;
  readonly #initialBitrate: number;
  #bits = 0;
  #bodyUs = 0;
  #timeToFirstByteUs: number | undefined;

  constructor({ clock, initialBitrateEstimate = 1_000_000 }: DefaultBandwidthMeterOptions) {
    this.#initialBitrate = checkNumber('initialBitrateEstimate', initialBitrateEstimate, 1);
    this.transferListener = new TransferPool(checkObject('clock', clock), (sample) => this.addSample(sample));
  }

  addSample({ sizeBytes, durationUs, timeToFirstByteUs }: BandwidthSample): void {
    const bodyUs = Math.max(0, durationUs - (timeToFirstByteUs ?? 0));
    const kept = 0.5 ** (bodyUs / 3_000_000);
    this.#bits = this.#bits * kept + 8 * sizeBytes;
    this.#bodyUs = this.#bodyUs * kept + bodyUs;
    this.#timeToFirstByteUs = timeToFirstByteUs ?? this.#timeToFirstByteUs;
  }

  getBitrateEstimate(): number {
    return this.#bodyUs ? (this.#bits * 1e6) / this.#bodyUs : this.#initialBitrate;
  }

  getTimeToFirstByteEstimateUs(): number | undefined {
    return this.#timeToFirstByteUs;
  }
}
