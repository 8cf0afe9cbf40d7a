import type { Artwork, MediaMetadata } from '../../model/media-metadata.js';

/** A URL for the artwork of whatever plays. It holds one picture at a time, and frees it when given another or none. */
export class ArtworkUrl {
  #artwork: Artwork | undefined;
  #url: string | undefined;

  of({ artwork, artworkUri }: MediaMetadata = {}): string | undefined {
    if (artwork?.data !== this.#artwork?.data) {
      if (this.#url) URL.revokeObjectURL(this.#url);
      this.#artwork = artwork;
      // It has no type, since the media could claim one that runs scripts. Browsers know pictures by their content.
      this.#url = artwork && URL.createObjectURL(new Blob([artwork.data.slice()]));
    }
    return artworkUri ?? this.#url;
  }
}
