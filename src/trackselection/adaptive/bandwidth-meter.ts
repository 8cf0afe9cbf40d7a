import type { TransferListener } from '../../datasource/transfer-listener.js';

/** One transfer, finished or cancelled. */
export interface BandwidthSample {
  readonly sizeBytes: number;
  /** From the request to the last byte. */
  readonly durationUs: number;
  /** The part of that before the response began. Default: none. */
  readonly timeToFirstByteUs?: number;
}

/** Estimates the network from the transfers that it hears of. Players may share one. */
export interface BandwidthMeter {
  /** Put it in the `DataSpec` of a load of media: the sources that use a network then feed the meter, and no others. */
  readonly transferListener: TransferListener;
  /** For a transfer that `transferListener` did not hear of. */
  addSample(sample: BandwidthSample): void;
  /** In bits a second, once a response has begun. */
  getBitrateEstimate(): number;
  getTimeToFirstByteEstimateUs(): number | undefined;
}
