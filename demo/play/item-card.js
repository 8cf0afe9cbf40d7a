import { toArtworkUrl } from '../page/artwork-url.js';
import { nameOfInput } from '../page/format.js';

/** What the page knows of an item. It travels as the item's `tag`, so it outlasts a new clip or subtitle file. */
export class ItemCard {
  /** Of the whole media, whatever the clip. */
  durationMs;
  error;
  #ownArtworkUrl;

  constructor(input, { title = nameOfInput(input), artist, artworkUrl, isCheapToOpen = input instanceof Blob } = {}) {
    Object.assign(this, { title, artist, artworkUrl, isCheapToOpen });
  }

  learn({ title, artist, artwork }, durationMs) {
    this.title = title || this.title;
    this.artist = artist || this.artist;
    this.durationMs = durationMs ?? this.durationMs;
    if (artwork && !this.artworkUrl) this.artworkUrl = this.#ownArtworkUrl = toArtworkUrl(artwork);
  }

  release() {
    if (this.#ownArtworkUrl) URL.revokeObjectURL(this.#ownArtworkUrl);
  }
}

export const itemsOf = (player) =>
  Array.from({ length: player.getMediaItemCount() }, (_, index) => player.getMediaItemAt(index));
