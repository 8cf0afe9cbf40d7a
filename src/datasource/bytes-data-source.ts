import { plainBytes } from '../model/bytes.js';
import type { DataSource, DataSpec, ResourceInfo } from './data-source.js';
import { pastTheEnd } from './errors.js';

/** Where the region of `spec` ends in a resource of `sizeBytes`. Throws if it starts past the end. */
export function regionEnd({ position, lengthBytes = Infinity }: DataSpec, sizeBytes: number): number {
  if (position > sizeBytes) throw pastTheEnd(position, sizeBytes);
  return Math.min(position + lengthBytes, sizeBytes);
}

/** Reads from memory, without a copy. */
export class BytesDataSource implements DataSource {
  readonly #bytes: Uint8Array;
  #unread: Uint8Array | undefined;

  constructor(bytes: ArrayBufferView) {
    this.#bytes = plainBytes(bytes);
  }

  async open(spec: DataSpec): Promise<ResourceInfo> {
    this.#unread = this.#bytes.subarray(spec.position, regionEnd(spec, this.#bytes.length));
    return { access: 'local', sizeBytes: this.#bytes.length };
  }

  async read(): Promise<Uint8Array | undefined> {
    const chunk = this.#unread;
    this.#unread = undefined;
    return chunk?.length ? chunk : undefined;
  }

  close(): void {
    this.#unread = undefined;
  }
}
