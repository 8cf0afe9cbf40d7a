import type { Clock } from '../model/clock.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../model/errors.js';
import type { DataSource, DataSpec, ResourceInfo } from './data-source.js';
import { closedError, isWorthRetrying, resourceChanged } from './errors.js';
import { Waits } from './waits.js';

// Media3's DefaultLoadErrorHandlingPolicy.
const MAX_RETRIES = 3;
const MAX_LIVE_RETRIES = 6;
const DELAY_STEP_US = 1_000_000;
const MAX_DELAY_US = 5_000_000;

interface Transfer {
  readonly spec: DataSpec;
  readonly waits: Waits;
  /** From the first `open` that succeeded. */
  info?: ResourceInfo;
  readBytes: number;
  /** Since the last byte that came. */
  errorCount: number;
}

export interface RetryOptions {
  readonly source: DataSource;
  readonly clock: Clock;
  /** If `false`, a failure after the first byte is not retried, but thrown as a `BrokenTransferError`. */
  readonly resumes?: boolean;
}

/** Tells the reader to drop what it has, and to start again. */
export class BrokenTransferError extends PlaybackError {}

/** Opens its source again after a failure, at the byte where it failed. */
export class RetryingDataSource implements DataSource {
  readonly #source: DataSource;
  readonly #clock: Clock;
  readonly #resumes: boolean;
  #transfer: Transfer | undefined;
  #isSourceOpen = false;

  constructor({ source, clock, resumes = true }: RetryOptions) {
    this.#resumes = resumes;
    this.#source = source;
    this.#clock = clock;
  }

  open(spec: DataSpec): Promise<ResourceInfo> {
    const transfer = (this.#transfer = { spec, waits: new Waits(), readBytes: 0, errorCount: 0 });
    return this.#retry(transfer, () => this.#openRest(transfer));
  }

  async read(): Promise<Uint8Array | undefined> {
    const transfer = this.#transfer;
    if (!transfer) throw closedError();
    return this.#retry(transfer, () => this.#readOn(transfer));
  }

  close(): void {
    this.#transfer?.waits.cancel();
    this.#transfer = undefined;
    this.#closeSource();
  }

  release(): void {
    this.close();
    this.#source.release?.();
  }

  async #openRest(transfer: Transfer): Promise<ResourceInfo> {
    const { spec, readBytes, waits } = transfer;
    const rest = { ...spec, position: spec.position + readBytes };
    if (rest.lengthBytes !== undefined) rest.lengthBytes -= readBytes;
    this.#isSourceOpen = true;
    const info = await waits.for(this.#source.open(rest));
    const { sizeBytes = info.sizeBytes } = (transfer.info ??= info);
    if (info.sizeBytes !== undefined && info.sizeBytes !== sizeBytes) throw resourceChanged('size');
    return info;
  }

  async #readOn(transfer: Transfer): Promise<Uint8Array | undefined> {
    if (!this.#isSourceOpen) await this.#openRest(transfer);
    transfer.waits.throwIfCancelled();
    const chunk = await transfer.waits.for(this.#source.read());
    if (chunk?.length) {
      transfer.readBytes += chunk.length;
      transfer.errorCount = 0;
    }
    if (!chunk) checkIsComplete(transfer);
    return chunk;
  }

  async #retry<T>(transfer: Transfer, attempt: () => Promise<T>): Promise<T> {
    for (;;) {
      transfer.waits.throwIfCancelled();
      try {
        return await attempt();
      } catch (thrown) {
        transfer.waits.throwIfCancelled();
        this.#closeSource();
        const error = toPlaybackError(thrown, ErrorCode.IO_UNSPECIFIED);
        if (!isWorthRetrying(error) || transfer.errorCount >= maxRetriesOf(transfer)) throw error;
        if (!this.#resumes && transfer.readBytes > 0) throw new BrokenTransferError(error.errorCode, error.message);
        await transfer.waits.sleep(this.#clock, Math.min(transfer.errorCount++ * DELAY_STEP_US, MAX_DELAY_US));
      }
    }
  }

  #closeSource(): void {
    if (this.#isSourceOpen) this.#source.close();
    this.#isSourceOpen = false;
  }
}

/** A source that ends before the size that it stated must not pass for a shorter resource. */
function checkIsComplete({ spec: { position, lengthBytes = Infinity }, info, readBytes }: Transfer): void {
  if (info?.sizeBytes === undefined || readBytes >= Math.min(lengthBytes, info.sizeBytes - position)) return;
  throw new PlaybackError(ErrorCode.IO_UNSPECIFIED, `the transfer ended early, at byte ${position + readBytes}`);
}

function maxRetriesOf({ info }: Transfer): number {
  const mayBeLive = info?.access === 'sequential' && info.sizeBytes === undefined;
  return mayBeLive ? MAX_LIVE_RETRIES : MAX_RETRIES;
}
