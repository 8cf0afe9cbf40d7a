// Fills in the cards of a playlist's items.
import { openMedia } from 'exowasm';
import { itemsOf } from './item-card.js';

/** Calls `onChange` after each change of the player, and whenever a card has learnt more. */
export function followCards(player, onChange) {
  let cards = new Set();
  let reading = Promise.resolve();

  /** The player opens an item only when it is about to play, so the tags of files are read apart, one at a time. */
  async function readTags({ uri, tag: card }) {
    const media = cards.has(card) && (await openMedia(uri).catch(() => {})); // The player will say what is wrong.
    if (!media) return;
    if (cards.has(card)) card.learn(media.metadata, media.durationUs && media.durationUs / 1000);
    media.close();
    onChange();
  }

  function learnFromPlayer() {
    const item = player.getCurrentMediaItem();
    if (!item) return;
    const isWhole = !item.clipping && !player.isCurrentMediaItemLive();
    item.tag.learn(player.getMediaMetadata(), isWhole ? player.getDuration() : undefined);
    item.tag.error = player.getPlayerError();
  }

  player.subscribe(() => {
    const [items, before] = [itemsOf(player), cards];
    cards = new Set(items.map(({ tag }) => tag));
    for (const card of before) if (!cards.has(card)) card.release();
    for (const item of items) {
      if (!before.has(item.tag) && item.tag.isCheapToOpen) reading = reading.then(() => readTags(item));
    }
    learnFromPlayer();
    onChange();
  });
}
