import type { DataSource, DataSpec, ResourceInfo } from '../../datasource/data-source.js';
import { unsupportedContainer } from '../../model/errors.js';
import type { ChunkData } from './chunk-source.js';

/** Shows a chunk's region as a whole resource that is read once, so that no extractor makes a second request. */
export class ChunkDataSource implements DataSource {
  readonly #spec: DataSpec;
  readonly #transfer: DataSource;
  readonly #source: DataSource;
  #opening: Promise<unknown> | undefined;
  #wasOpened = false;

  constructor({ spec, wrap }: ChunkData, transfer: DataSource) {
    this.#spec = spec;
    this.#transfer = transfer;
    this.#source = wrap?.(transfer) ?? transfer;
  }

  /** Makes the request ahead of `open`, which is what reports a failure. */
  request(): void {
    (this.#opening = this.#source.open(this.#spec)).catch(() => {});
  }

  async open({ position }: DataSpec): Promise<ResourceInfo> {
    if (this.#wasOpened || position > 0) throw unsupportedContainer('a segment cannot be read from start to end');
    this.#wasOpened = true;
    await (this.#opening ?? this.#source.open(this.#spec));
    return { access: 'sequential' };
  }

  read(): Promise<Uint8Array | undefined> {
    return this.#source.read();
  }

  close(): void {
    this.#source.close();
  }

  release(): void {
    if (this.#opening && !this.#wasOpened) this.close();
    this.#transfer.release?.();
  }
}
