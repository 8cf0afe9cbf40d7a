// Shows the player's playlist, and edits it. The player holds the only copy: rows follow it by entry id.
import { Player } from 'exowasm';
import { byId } from '../page/dom.js';
import { showNotice } from '../page/notice.js';
import { followCards } from './follow-cards.js';
import { itemsOf } from './item-card.js';
import { PlaylistRow } from './playlist-row.js';

export function playEntry(player, entryId) {
  player.seekToDefaultPosition(player.getIndexOfEntry(entryId));
  player.prepare();
  player.play();
}

export function setUpPlaylist(player) {
  const list = byId('playlist');
  let rows = new Map();

  function move(entryId, index) {
    const count = player.getMediaItemCount();
    if (index < 0 || index >= count || index === player.getIndexOfEntry(entryId)) return;
    player.moveEntry(entryId, index);
    showNotice(`${player.getMediaItemAt(index).tag.title} is now ${index + 1} of ${count}`);
  }

  function remove(entryId) {
    const { element } = rows.get(entryId);
    const neighbour = element.nextElementSibling ?? element.previousElementSibling;
    (neighbour?.querySelector('.remove') ?? byId('choose')).focus();
    showNotice(`Removed ${player.getMediaItemAt(player.getIndexOfEntry(entryId)).tag.title}`);
    player.removeEntry(entryId);
  }

  function createRow(entryId) {
    return new PlaylistRow({
      onPlay: () => playEntry(player, entryId),
      onMove: (index) => move(entryId, index),
      onRemove: () => remove(entryId),
    });
  }

  function show() {
    const before = rows;
    rows = new Map();
    itemsOf(player).forEach((item, index) => {
      const entryId = player.getEntryIdAt(index);
      const row = before.get(entryId) ?? createRow(entryId);
      row.show(item, entryId === player.getCurrentEntryId());
      rows.set(entryId, row);
    });
    const elements = [...rows.values()].map(({ element }) => element);
    if (elements.length === list.children.length && elements.every((row, index) => row === list.children[index]))
      return;
    // An element that is moved loses the focus.
    const focused = document.activeElement;
    list.replaceChildren(...elements);
    if (list.contains(focused)) focused.focus();
  }

  /** Scrolls the list alone, where `scrollIntoView` would move the page too. */
  function revealCurrent() {
    const row = rows.get(player.getCurrentEntryId())?.element;
    if (row) list.scrollTop = row.offsetTop - (list.clientHeight - row.offsetHeight) / 2;
  }

  byId('clear').onclick = () => {
    player.pause();
    player.clearMediaItems();
  };
  followCards(player, show);
  player.subscribe(revealCurrent, [Player.EVENT_MEDIA_ITEM_TRANSITION]);
}
