import type { TransferListener, TransferProgress } from '../../datasource/transfer-listener.js';
import type { Clock } from '../../model/clock.js';
import type { BandwidthSample } from './bandwidth-meter.js';

/**
 * A reader that has been away for this much longer than it has waited is paused, or slower than the network. What it
 * reads next has piled up in the host, so the rest of its transfer is not measured.
 */
const MAX_READER_LAG_US = 250_000;
/** A long transfer is reported in parts. */
const MAX_SAMPLE_US = 2_000_000;

interface Transfer {
  phase: 'requesting' | 'reading' | 'between-reads';
  readonly requestUs: number;
  readerLagUs: number;
}

/** Turns transfers into samples. Those that overlap share a link, so their bytes add up and their time counts once. */
export class TransferPool implements TransferListener {
  readonly #clock: Pick<Clock, 'nowUs'>;
  readonly #onSample: (sample: BandwidthSample) => void;
  readonly #transfers = new Set<Transfer>();
  #countedUntilUs = 0;
  #sizeBytes = 0;
  #bodyUs = 0;
  /** Of the latest response, until it is reported. */
  #timeToFirstByteUs: number | undefined;

  constructor(clock: Pick<Clock, 'nowUs'>, onSample: (sample: BandwidthSample) => void) {
    this.#clock = clock;
    this.#onSample = onSample;
  }

  onTransferStart(): TransferProgress {
    const transfer: Transfer = { phase: 'requesting', requestUs: this.#countTime(), readerLagUs: 0 };
    this.#transfers.add(transfer);
    return {
      onRead: () => void this.#enter(transfer, 'reading'),
      onBytes: (sizeBytes) => {
        if (!this.#enter(transfer, 'between-reads')) return;
        this.#sizeBytes += sizeBytes;
        if (this.#bodyUs >= MAX_SAMPLE_US) this.#report();
      },
      onEnd: () => {
        this.#countTime();
        if (this.#transfers.delete(transfer)) this.#report();
      },
    };
  }

  /** Returns whether the transfer still counts. */
  #enter(transfer: Transfer, phase: Transfer['phase']): boolean {
    const nowUs = this.#countTime();
    if (!this.#transfers.has(transfer)) return false;
    if (transfer.phase === 'requesting') this.#timeToFirstByteUs = nowUs - transfer.requestUs;
    transfer.phase = phase;
    return true;
  }

  /** Drops the transfers that have paused, and adds the time for which a body was under way. Returns the present. */
  #countTime(): number {
    const nowUs = this.#clock.nowUs();
    const passedUs = nowUs - this.#countedUntilUs;
    let [isReceiving, hasPaused] = [false, false];
    for (const transfer of this.#transfers) {
      if (transfer.phase === 'requesting') continue;
      transfer.readerLagUs = Math.max(0, transfer.readerLagUs + (transfer.phase === 'reading' ? -passedUs : passedUs));
      if (transfer.readerLagUs > MAX_READER_LAG_US) hasPaused = this.#transfers.delete(transfer);
      else isReceiving = true;
    }
    if (isReceiving) this.#bodyUs += passedUs;
    this.#countedUntilUs = nowUs;
    if (hasPaused) this.#report();
    return nowUs;
  }

  #report(): void {
    const [sizeBytes, timeToFirstByteUs] = [this.#sizeBytes, this.#timeToFirstByteUs];
    const durationUs = this.#bodyUs + (timeToFirstByteUs ?? 0);
    this.#sizeBytes = this.#bodyUs = 0;
    this.#timeToFirstByteUs = undefined;
    if (durationUs > 0) this.#onSample({ sizeBytes, durationUs, timeToFirstByteUs });
  }
}
