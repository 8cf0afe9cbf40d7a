import { regionEnd } from './bytes-data-source.js';
import type { DataSource, DataSpec, ResourceInfo } from './data-source.js';
import { closedError } from './errors.js';

/** Reads start small, because most moves are for a header, and grow while the reader stays. */
const FIRST_READ_BYTES = 32 * 1024;
const MAX_READ_BYTES = 1024 * 1024;

/** Local storage that can be read at any position. */
export interface RandomAccess {
  readonly sizeBytes: number;
  /** At least one byte and at most `sizeBytes`, borrowed until the next call. */
  readAt(position: number, sizeBytes: number): Promise<Uint8Array>;
  release?(): void;
}

/** Reads regions of a Blob or a file. */
export class RandomAccessDataSource implements DataSource {
  readonly #storage: RandomAccess;
  #region: { position: number; end: number; readBytes: number } | undefined;

  constructor(storage: RandomAccess) {
    this.#storage = storage;
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    const { sizeBytes } = this.#storage;
    this.#region = { position: spec.position, end: regionEnd(spec, sizeBytes), readBytes: FIRST_READ_BYTES };
    return { access: 'local', sizeBytes };
  }

  async read(): Promise<Uint8Array | undefined> {
    const region = this.#region;
    if (!region) throw closedError();
    const sizeBytes = Math.min(region.readBytes, region.end - region.position);
    if (sizeBytes === 0) return undefined;
    const chunk = await this.#storage.readAt(region.position, sizeBytes);
    region.position += chunk.length;
    region.readBytes = Math.min(4 * region.readBytes, MAX_READ_BYTES);
    return chunk;
  }

  close(): void {
    this.#region = undefined;
  }

  release(): void {
    this.close();
    this.#storage.release?.();
  }
}
