import type { TransferListener, TransferProgress } from '../../datasource/transfer-listener.js';
import type { Clock } from '../../model/clock.js';
import type { BandwidthSample } from './bandwidth-meter.js';

/** A reader that stays away for longer has paused. What it reads next has piled up in the host, and comes at once. */
const MAX_READ_GAP_US = 250_000;
/** A long transfer is reported in parts. */
const MAX_SAMPLE_US = 4_000_000;

interface Transfer {
  phase: 'requesting' | 'reading' | 'between-reads';
  sinceUs: number;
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
    const transfer: Transfer = { phase: 'requesting', sinceUs: this.#countTime() };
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
    if (transfer.phase === 'requesting') this.#timeToFirstByteUs = nowUs - transfer.sinceUs;
    transfer.phase = phase;
    transfer.sinceUs = nowUs;
    return true;
  }

  /** Drops the transfers that have paused, and adds the time for which a body was under way. Returns the present. */
  #countTime(): number {
    const nowUs = this.#clock.nowUs();
    let [isReceiving, hasPaused] = [false, false];
    for (const transfer of this.#transfers) {
      if (transfer.phase === 'between-reads' && nowUs - transfer.sinceUs > MAX_READ_GAP_US) {
        hasPaused = this.#transfers.delete(transfer);
      } else isReceiving ||= transfer.phase !== 'requesting';
    }
    if (isReceiving) this.#bodyUs += nowUs - this.#countedUntilUs;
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
