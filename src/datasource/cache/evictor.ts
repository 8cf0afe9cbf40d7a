import type { CacheFiles, Folder } from './cache-files.js';
import { ENTRY_NAME } from './stored-format.js';

/** The share of the limit that is written between two looks at the whole store. */
const STEP = 0.1;

export function sizeOfFolders(folders: readonly Folder[]): number {
  return folders.flatMap(({ files }) => files).reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
}

/** Keeps all that is no download within a limit, by removing the spans that were used least recently. */
export class Evictor {
  readonly #files: CacheFiles;
  readonly #maxSizeBytes: number;
  /** What may be written before the next look, which also finds what other processes have written. */
  #allowanceBytes = 0;

  constructor(files: CacheFiles, maxSizeBytes: number) {
    this.#files = files;
    this.#maxSizeBytes = maxSizeBytes;
  }

  /** Returns whether that many bytes may now be written. */
  async makeRoom(sizeBytes: number): Promise<boolean> {
    const maxBytes = this.#maxSizeBytes;
    if (sizeBytes > maxBytes) return false;
    if (sizeBytes > this.#allowanceBytes && maxBytes < Infinity) {
      const folders = await this.#files.listResources({ downloaded: false });
      let usedBytes = sizeOfFolders(folders);
      if (usedBytes + sizeBytes > maxBytes) {
        usedBytes = await this.#shrink(folders, maxBytes - Math.max(sizeBytes, STEP * maxBytes));
      }
      this.#allowanceBytes = Math.min(maxBytes - usedBytes, STEP * maxBytes);
    }
    this.#allowanceBytes -= sizeBytes;
    return true;
  }

  async clear(): Promise<void> {
    await this.#shrink(await this.#files.listResources({ downloaded: false }), -1);
  }

  /** Returns the size that is left. */
  async #shrink(folders: readonly Folder[], targetBytes: number): Promise<number> {
    const candidates = folders.flatMap(({ name: folder, files }) => {
      // An entry goes with the last of its spans.
      const lastUsedAtMs = files.reduce((last, { usedAtMs }) => Math.max(last, usedAtMs), 0);
      return files.map((file) => {
        const isEntry = file.name === ENTRY_NAME;
        return { ...file, folder, isEntry, usedAtMs: isEntry ? lastUsedAtMs : file.usedAtMs };
      });
    });
    candidates.sort((a, b) => a.usedAtMs - b.usedAtMs || Number(a.isEntry) - Number(b.isEntry));
    let usedBytes = sizeOfFolders(folders);
    for (const { folder, name, sizeBytes, isEntry } of candidates) {
      if (usedBytes <= targetBytes && !isEntry) break;
      await this.#files.removeFile(folder, name);
      usedBytes -= sizeBytes;
    }
    return usedBytes;
  }
}
