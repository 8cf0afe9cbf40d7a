import type { MediaMetadata } from '../../model/media-metadata.js';

/** Past it, the change that is furthest back is forgotten. */
const MAX_CHANGES = 4096;

/** Metadata that changes along the media. Each change holds until the next. */
export class TimedMetadata {
  readonly #changes: { readonly timeUs: number; readonly metadata: MediaMetadata }[] = [];

  /**
   * A second change for one time is that of a second reading, and is dropped. Any other drops those after it, which were
   * timed without knowing of it.
   */
  add(timeUs: number, metadata: MediaMetadata): void {
    const count = this.#countUpTo(timeUs);
    if (count && this.#changes[count - 1].timeUs === timeUs) return;
    this.#changes.splice(count, Infinity, { timeUs, metadata });
    if (this.#changes.length > MAX_CHANGES) this.#changes.shift();
  }

  at(timeUs: number): MediaMetadata | undefined {
    const count = this.#countUpTo(timeUs);
    return count ? this.#changes[count - 1].metadata : undefined;
  }

  /** Forgets the changes that were over by then. */
  discardTo(timeUs: number): void {
    const count = this.#countUpTo(timeUs);
    if (count > 1) this.#changes.splice(0, count - 1);
  }

  clear(): void {
    this.#changes.length = 0;
  }

  #countUpTo(timeUs: number): number {
    let count = this.#changes.length;
    while (count && this.#changes[count - 1].timeUs > timeUs) count--;
    return count;
  }
}
