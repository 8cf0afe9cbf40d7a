import type { DataSource, DataSourceFactory } from './data-source.js';

/**
 * Counts what arrives of resources that have an end, which is progress even before it makes a sample. A stream
 * without one could send junk for ever.
 */
export class ByteCounter {
  #sizeBytes = 0;

  get sizeBytes(): number {
    return this.#sizeBytes;
  }

  watch(factory: DataSourceFactory): DataSourceFactory {
    return () => this.#wrap(factory());
  }

  #wrap(source: DataSource): DataSource {
    let hasEnd = false;
    return {
      open: async (spec) => {
        const info = await source.open(spec);
        hasEnd = (spec.lengthBytes ?? info.sizeBytes) !== undefined;
        return info;
      },
      read: async () => {
        const bytes = await source.read();
        if (bytes && hasEnd) this.#sizeBytes += bytes.length;
        return bytes;
      },
      close: () => source.close(),
      release: () => source.release?.(),
    };
  }
}
