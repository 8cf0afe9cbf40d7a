import type { CacheStore, StoredFile } from './cache-store.js';

/** Keeps a cache for as long as the object lives. */
export class MemoryCacheStore implements CacheStore {
  readonly #folders = new Map<string, Map<string, { bytes: Uint8Array; usedAtMs: number }>>();
  /** Stands in for the time. */
  #useCount = 0;

  async listFolders(): Promise<string[]> {
    return [...this.#folders.keys()];
  }

  async list(folder: string): Promise<StoredFile[]> {
    const files = this.#folders.get(folder) ?? [];
    return Array.from(files, ([name, { bytes, usedAtMs }]) => ({ name, sizeBytes: bytes.length, usedAtMs }));
  }

  async read(folder: string, name: string): Promise<Uint8Array | undefined> {
    const file = this.#folders.get(folder)?.get(name);
    return file && new Uint8Array(file.bytes);
  }

  async write(folder: string, name: string, bytes: Uint8Array): Promise<void> {
    const files = this.#folders.get(folder) ?? new Map();
    this.#folders.set(folder, files.set(name, { bytes, usedAtMs: ++this.#useCount }));
  }

  async touch(folder: string, name: string): Promise<void> {
    const file = this.#folders.get(folder)?.get(name);
    if (file) file.usedAtMs = ++this.#useCount;
  }

  async remove(folder: string, name: string): Promise<void> {
    const files = this.#folders.get(folder);
    if (files?.delete(name) && files.size === 0) this.#folders.delete(folder);
  }
}
