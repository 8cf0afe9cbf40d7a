import type { CacheStore, StoredFile } from '../datasource/cache/cache-store.js';

/** Both are keyed by `[folder, name]`. They are apart so that a listing loads no bytes. */
const FILES = 'files';
const BYTES = 'bytes';

/** Keeps a cache in an IndexedDB database of its own. It works in pages and in workers. */
export class IndexedDbCacheStore implements CacheStore {
  readonly #name: string;
  #database: Promise<IDBDatabase> | undefined;
  #lastUsedAtMs = 0;

  constructor(name = 'exowasm-cache') {
    if (typeof name !== 'string') throw new TypeError(`name must be a string, got ${typeof name}`);
    this.#name = name;
  }

  async listFolders(): Promise<string[]> {
    const keys = await this.#transact('readonly', (files) => files.getAllKeys());
    return [...new Set((keys as string[][]).map(([folder]) => folder))];
  }

  list(folder: string): Promise<StoredFile[]> {
    // An array sorts after every string.
    return this.#transact('readonly', (files) => files.getAll(IDBKeyRange.bound([folder], [folder, []])));
  }

  read(folder: string, name: string): Promise<Uint8Array | undefined> {
    return this.#transact('readonly', (_, contents) => contents.get([folder, name]));
  }

  async write(folder: string, name: string, bytes: Uint8Array): Promise<void> {
    await this.#transact('readwrite', (files, contents) => {
      contents.put(bytes, [folder, name]);
      return files.put({ name, sizeBytes: bytes.length, usedAtMs: this.#stamp() }, [folder, name]);
    });
  }

  async touch(folder: string, name: string): Promise<void> {
    await this.#transact('readwrite', (files) => {
      const request = files.get([folder, name]);
      request.onsuccess = () =>
        request.result && files.put({ ...request.result, usedAtMs: this.#stamp() }, [folder, name]);
      return request;
    });
  }

  async remove(folder: string, name: string): Promise<void> {
    await this.#transact('readwrite', (files, contents) => {
      contents.delete([folder, name]);
      return files.delete([folder, name]);
    });
  }

  #stamp(): number {
    return (this.#lastUsedAtMs = Math.max(Date.now(), this.#lastUsedAtMs + 0.01));
  }

  /** Resolves only when the transaction is complete, since that is when a full disk shows. */
  async #transact<T>(
    mode: IDBTransactionMode,
    work: (files: IDBObjectStore, contents: IDBObjectStore) => IDBRequest<T>,
  ): Promise<T> {
    const database = await (this.#database ??= this.#open());
    return new Promise((resolve, reject) => {
      const transaction = database.transaction([FILES, BYTES], mode);
      const request = work(transaction.objectStore(FILES), transaction.objectStore(BYTES));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error ?? new Error('the transaction was aborted'));
    });
  }

  #open(): Promise<IDBDatabase> {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(this.#name, 1);
      request.onupgradeneeded = () => [FILES, BYTES].forEach((name) => request.result.createObjectStore(name));
      request.onerror = () => {
        this.#database = undefined;
        reject(request.error);
      };
      request.onsuccess = () => {
        const database = request.result;
        // Let go when the database is deleted, or the user clears the site's data. The next call opens it anew.
        database.onversionchange = database.onclose = () => {
          database.close();
          this.#database = undefined;
        };
        resolve(database);
      };
    });
  }
}
