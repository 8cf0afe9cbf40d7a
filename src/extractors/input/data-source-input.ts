import type { DataAccess, DataSource, ResourceInfo } from '../../datasource/data-source.js';
import type { Clock } from '../../model/clock.js';
import { ErrorCode, malformedContainer, toPlaybackError, unsupportedContainer } from '../../model/errors.js';
import { tooLarge } from '../../model/limits.js';
import { Pacer } from '../../model/pacer.js';
import type { ExtractorInput } from '../extractor.js';
import { RadioMetadata } from '../metadata/radio-metadata.js';
import { HeldBytes } from './held-bytes.js';

/** Up to these distances, reading on is cheaper than opening again. */
const MAX_SKIP_BYTES: Readonly<Record<DataAccess, number>> = { local: 0, remote: 256 * 1024, sequential: Infinity };
const MAX_KEPT_BYTES = 256 * 1024 * 1024;

/** What a wait for the input throws after `interrupt`. */
export class InterruptedError extends Error {}

export interface DataSourceInputOptions {
  source: DataSource;
  uri: string;
  headers?: Readonly<Record<string, string>>;
  clock: Clock;
}

/** An `ExtractorInput` on a `DataSource`, which it opens wherever the extractor goes. */
export class DataSourceInput implements ExtractorInput {
  readonly radio = new RadioMetadata();
  readonly #options: DataSourceInputOptions;
  readonly #pacer: Pacer;
  readonly #held = new HeldBytes();
  #info: ResourceInfo | undefined;
  #sizeBytes: number | undefined;
  #position = 0;
  #keptPosition: number | undefined;
  /** An open source stands at the end of what is held. */
  #isOpen = false;
  #isWaiting = false;
  #isInterrupted = false;

  constructor(options: DataSourceInputOptions) {
    this.#options = options;
    this.#pacer = new Pacer(options.clock);
  }

  get position(): number {
    return this.#position;
  }

  get sizeBytes(): number | undefined {
    return this.#sizeBytes;
  }

  get access(): DataAccess {
    return this.#info?.access ?? 'sequential';
  }

  async fill(minBytes: number): Promise<number> {
    // Input in memory never makes us wait, and a scan of it would hold the thread.
    if (this.#pacer.isSliceOver) await this.#pacer.pause();
    this.#throwIfInterrupted();
    while (this.#held.countFrom(this.#position) < minBytes && !this.#holdsRest()) await this.#pull();
    return this.#held.countFrom(this.#position);
  }

  async peek(minBytes: number): Promise<Uint8Array> {
    await this.fill(minBytes);
    return this.#held.viewFrom(this.#position, minBytes);
  }

  peekInto(target: Uint8Array): number {
    return this.#held.copyFrom(this.#position, target);
  }

  async readExactly(sizeBytes: number, what: string): Promise<Uint8Array> {
    const fits = this.#position + sizeBytes <= (this.#sizeBytes ?? Infinity);
    if (!fits || (await this.fill(sizeBytes)) < sizeBytes) throw malformedContainer(`cut short in ${what}`);
    const bytes = new Uint8Array(sizeBytes);
    this.#position += this.peekInto(bytes);
    return bytes;
  }

  seek(position: number): void {
    this.#position = position;
  }

  keepFrom(position: number | undefined): void {
    this.#keptPosition = position;
  }

  /** Makes the present wait, and any until `resume`, throw an `InterruptedError`. */
  interrupt(): void {
    this.#isInterrupted = true;
    if (this.#isWaiting) this.#close();
  }

  resume(): void {
    this.#isInterrupted = false;
  }

  release(): void {
    this.#isInterrupted = true;
    this.#close();
    this.#held.moveTo(0);
    this.#options.source.release?.();
  }

  #holdsRest(): boolean {
    if (this.#sizeBytes === undefined) return false;
    return this.#position + this.#held.countFrom(this.#position) >= this.#sizeBytes;
  }

  async #pull(): Promise<void> {
    const { source, uri, headers } = this.#options;
    const held = this.#held;
    if (!(this.#position >= 0)) throw malformedContainer(`it points to byte ${this.#position}`);
    const isNear = this.#position >= held.start && this.#position - held.end <= MAX_SKIP_BYTES[this.access];
    if (isNear) held.keepFrom(this.#firstNeededPosition());
    else {
      this.#close();
      held.moveTo(this.#position);
    }
    if (this.#isOpen) {
      const chunk = await this.#wait(() => source.read());
      if (chunk) return held.add(chunk);
      this.#sizeBytes = held.end;
      return this.#close();
    }
    this.#isOpen = true;
    const onIcyBlock = (block: Uint8Array): void => this.radio.addBlock(held.end, block);
    this.#info = await this.#wait(() => source.open({ uri, position: held.end, headers, onIcyBlock }));
    if (held.end === 0) this.radio.start(this.#info.responseHeaders);
    this.#sizeBytes = this.#info.sizeBytes ?? this.#sizeBytes;
  }

  #firstNeededPosition(): number {
    const kept = this.#keptPosition;
    if (kept === undefined || kept >= this.#position || this.access === 'local') return this.#position;
    if (this.#held.end - kept <= MAX_KEPT_BYTES) return kept;
    if (this.access === 'remote') return this.#position;
    throw unsupportedContainer(tooLarge('a step back in a one-way stream', MAX_KEPT_BYTES));
  }

  async #wait<T>(call: () => Promise<T>): Promise<T> {
    this.#throwIfInterrupted();
    this.#isWaiting = true;
    try {
      const result = await call();
      this.#throwIfInterrupted();
      return result;
    } catch (thrown) {
      this.#close();
      this.#throwIfInterrupted();
      throw toPlaybackError(thrown, ErrorCode.IO_UNSPECIFIED);
    } finally {
      this.#isWaiting = false;
    }
  }

  #throwIfInterrupted(): void {
    if (this.#isInterrupted) throw new InterruptedError();
  }

  #close(): void {
    if (this.#isOpen) this.#options.source.close();
    this.#isOpen = false;
  }
}
