import { type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';

/** Merges parts, of which the earlier win. The result is the same object until a part changes, so nobody need compare. */
export class MetadataMerger {
  #parts: readonly (MediaMetadata | undefined)[] = [];
  #merged: MediaMetadata = {};

  merge(parts: readonly (MediaMetadata | undefined)[]): MediaMetadata {
    if (parts.length !== this.#parts.length || parts.some((part, i) => part !== this.#parts[i])) {
      this.#parts = parts;
      this.#merged = parts.reduce<MediaMetadata>((merged, part = {}) => mergeMetadata(merged, part), {});
    }
    return this.#merged;
  }
}
