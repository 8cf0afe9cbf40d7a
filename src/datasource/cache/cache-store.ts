/** A file as a `CacheStore` lists it. */
export interface StoredFile {
  readonly name: string;
  readonly sizeBytes: number;
  /** When it was last written or touched. Only the order counts. */
  readonly usedAtMs: number;
}

/**
 * Where a cache keeps its bytes: files of about a megabyte at most, in one level of folders. Names consist of `a-z`,
 * digits and `-`. Several caches may use one store at once, so anything may vanish between two calls.
 */
export interface CacheStore {
  /** It may name empty ones. */
  listFolders(): Promise<string[]>;
  /** Empty if there is no such folder. */
  list(folder: string): Promise<StoredFile[]>;
  /** Bytes that are the caller's to keep, or `undefined` if there is no such file. */
  read(folder: string, name: string): Promise<Uint8Array | undefined>;
  /** Creates or replaces a file, and its folder, in one step. The store may keep `bytes`. */
  write(folder: string, name: string, bytes: Uint8Array): Promise<void>;
  /** Sets `usedAtMs` to now, if the file exists. */
  touch(folder: string, name: string): Promise<void>;
  /** Succeeds also if there is no such file. */
  remove(folder: string, name: string): Promise<void>;
}
