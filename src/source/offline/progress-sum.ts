import type { DownloadProgress } from './download-options.js';
import type { ResourceProgress } from './resource-download.js';

/** Adds up the progress of a download's resources, in constant time for each report. */
export class ProgressSum {
  readonly #resourceCount: number;
  readonly #byKey = new Map<string, ResourceProgress>();
  #storedBytes = 0;
  #totalBytes = 0;
  #sizedCount = 0;
  #doneCount = 0;

  constructor(resourceCount: number) {
    this.#resourceCount = resourceCount;
  }

  get progress(): DownloadProgress {
    const totalBytes = this.#sizedCount === this.#resourceCount ? this.#totalBytes : undefined;
    const fraction = totalBytes === this.#storedBytes ? 1 : this.#doneCount / this.#resourceCount;
    return { downloadedBytes: this.#storedBytes, totalBytes, fraction: Math.min(Math.max(fraction, 0), 1) };
  }

  set(key: string, progress: ResourceProgress): void {
    const before = this.#byKey.get(key);
    if (before) this.#add(before, -1);
    this.#add(progress, 1);
    this.#byKey.set(key, progress);
  }

  #add({ storedBytes, totalBytes }: ResourceProgress, sign: number): void {
    this.#storedBytes += sign * storedBytes;
    if (totalBytes === undefined) return;
    this.#totalBytes += sign * totalBytes;
    this.#sizedCount += sign;
    this.#doneCount += sign * (totalBytes ? storedBytes / totalBytes : 1);
  }
}
