import { regionEnd } from '../datasource/bytes-data-source.js';
import type { DataAccess, DataSource, DataSourceFactory, DataSpec, ResourceInfo } from '../datasource/data-source.js';
import type { Clock } from '../model/clock.js';
import { ErrorCode, PlaybackError } from '../model/errors.js';

export interface FakeDataSetOptions {
  /** Default: `'remote'`. A `'sequential'` resource does not tell its size. */
  access?: DataAccess;
  /** The size of each read. Default: 64 KiB. */
  chunkBytes?: () => number;
  /** Is called before each open and each read, and may throw to make it fail. */
  beforeRead?: (uri: string, position: number) => void;
  /** How long each open and each read takes, on `clock`. */
  delayUs?: (uri: string) => number;
  clock?: Clock;
}

/** Resources in memory that can be slow or fail, with a record of how they were used. */
export class FakeDataSet {
  /** Every open, in order. */
  readonly requests: DataSpec[] = [];
  /** Sources that are open now. */
  openCount = 0;
  bytesRead = 0;
  readonly options: FakeDataSetOptions;
  readonly resources: Map<string, Uint8Array>;
  /** For the `dataSourceFactory` option. */
  readonly factory: DataSourceFactory = () => new FakeDataSource(this);

  constructor(resources: Readonly<Record<string, Uint8Array>>, options: FakeDataSetOptions = {}) {
    if (options.delayUs && !options.clock) throw new TypeError('delayUs needs a clock');
    this.resources = new Map(Object.entries(resources));
    this.options = options;
  }
}

/** Reads from a `FakeDataSet`. It spoils each chunk when its loan ends, so that a caller who keeps one is found out. */
export class FakeDataSource implements DataSource {
  readonly #set: FakeDataSet;
  #region: { uri: string; bytes: Uint8Array; position: number; end: number } | undefined;
  #lent: Uint8Array | undefined;
  #endWait: (() => void) | undefined;

  constructor(set: FakeDataSet) {
    this.#set = set;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    if (this.#region) throw new Error('the source is already open');
    const { uri, position } = spec;
    const bytes = this.#set.resources.get(uri);
    this.#set.requests.push(spec);
    if (!bytes) throw new PlaybackError(ErrorCode.IO_FILE_NOT_FOUND, 'not found');
    this.#region = { uri, bytes, position, end: regionEnd(spec, bytes.length) };
    this.#set.openCount++;
    await this.#transfer(uri, position);
    const { access = 'remote' } = this.#set.options;
    return { access, sizeBytes: access === 'sequential' ? undefined : bytes.length };
  }

  async read(): Promise<Uint8Array | undefined> {
    const region = this.#region;
    if (!region) throw new Error('the source is not open');
    this.#lent?.fill(0xa5);
    await this.#transfer(region.uri, region.position);
    const sizeBytes = Math.min(this.#set.options.chunkBytes?.() ?? 65_536, region.end - region.position);
    if (region !== this.#region || sizeBytes === 0) return undefined;
    this.#set.bytesRead += sizeBytes;
    return (this.#lent = new Uint8Array(region.bytes.subarray(region.position, (region.position += sizeBytes))));
  }

  close(): void {
    if (this.#region) this.#set.openCount--;
    this.#region = undefined;
    this.#lent?.fill(0xa5);
    this.#endWait?.();
  }

  async #transfer(uri: string, position: number): Promise<void> {
    const { clock, delayUs, beforeRead } = this.#set.options;
    if (clock && delayUs) {
      await new Promise<void>((resolve) => {
        const cancel = clock.schedule(delayUs(uri), resolve);
        this.#endWait = () => resolve(cancel());
      });
    }
    beforeRead?.(uri, position);
  }
}
