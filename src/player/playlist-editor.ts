import { checkIndex } from '../model/arguments.js';
import type { MediaItem } from '../model/media-item.js';
import type { MediaSource } from '../source/media-source.js';
import { Constants } from './constants.js';
import type { EngineCommand, EngineEntry } from './engine/protocol.js';
import { firstWindowOf, nextSurvivor, placeOfTarget } from './engine/window-order.js';
import { NOWHERE } from './player-snapshot.js';
import type { Jump, PlayerStore } from './player-store.js';
import { canUpdateInPlace, createEntry, type Playlist, type PlaylistEntry } from './playlist.js';

type Content = MediaItem | MediaSource;

/** Where a new playlist starts. By default at its first item's default position. */
export interface PlaylistStart {
  readonly index?: number;
  readonly positionUs?: number;
}

/** Edits the playlist, and works out what each edit does to the position. Indices are those of items. */
export class PlaylistEditor {
  readonly #store: PlayerStore;
  #entryCount = 0;

  constructor(store: PlayerStore) {
    this.#store = store;
  }

  /** Returns the ids of the new entries. An index past the end starts at the first item, unless `isStrict`. */
  set(contents: readonly Content[], { index, positionUs }: PlaylistStart, { isStrict = true } = {}): string[] {
    const { playlist: old, snapshot } = this.#store;
    const entries = this.#createEntries(contents);
    const playlist = old.replace(0, old.entries.length, entries);
    const { timeline } = playlist;
    const isInRange = index !== undefined && index < timeline.getWindowCount();
    if (isStrict && index !== undefined && !timeline.isEmpty())
      checkIndex('index', index, timeline.getWindowCount() - 1);
    const first = firstWindowOf(timeline, snapshot);
    const target = isInRange
      ? { windowUid: timeline.getWindow(index).uid, positionUs }
      : first && { ...first, positionUs: index === undefined ? positionUs : undefined };
    const to = target ? placeOfTarget(target, timeline) : { pendingIndex: index, positionUs };
    const reason = old.timeline.isEmpty() ? undefined : Constants.DISCONTINUITY_REASON_REMOVE;
    const command = { ...replaceCommand(0, old.entries.length, entries), target };
    const isNoChange = !old.entries.length && !entries.length;
    this.#store.apply({ commands: [command], playlist: isNoChange ? old : playlist, jump: { to, reason } });
    return entries.map(({ key }) => key);
  }

  add(index: number, contents: readonly Content[]): string[] {
    const { playlist: old, where } = this.#store;
    if (!contents.length) return [];
    if ('pendingIndex' in where && !old.entries.length) {
      return this.set(contents, { index: where.pendingIndex, positionUs: where.positionUs }, { isStrict: false });
    }
    const [at] = old.entryRange(index, index);
    const entries = this.#createEntries(contents);
    this.#commit([replaceCommand(at, at, entries)], old, old.replace(at, at, entries));
    return entries.map(({ key }) => key);
  }

  remove(fromIndex: number, toIndex: number): void {
    this.#removeEntries(...this.#store.playlist.entryRange(fromIndex, toIndex));
  }

  clear(): void {
    this.#removeEntries(0, this.#store.playlist.entries.length);
  }

  move(fromIndex: number, toIndex: number, newIndex: number): void {
    const { playlist: old } = this.#store;
    const [from, to] = old.entryRange(fromIndex, toIndex);
    const [at] = old.replace(from, to, []).entryRange(newIndex, newIndex);
    if (from === to || from === at) return;
    this.#commit([{ type: 'move', fromIndex: from, toIndex: to, newIndex: at }], old, old.move(from, to, at));
  }

  replace(fromIndex: number, toIndex: number, items: readonly MediaItem[]): void {
    const { playlist: old } = this.#store;
    if (fromIndex > old.timeline.getWindowCount()) return;
    const [from, to] = old.entryRange(fromIndex, toIndex);
    const replaced = old.entries.slice(from, to);
    if (!replaced.length) return void this.add(fromIndex, items);
    if (replaced.length === items.length && replaced.every((entry, i) => canUpdateInPlace(entry, items[i]))) {
      const updated = replaced.map((entry, i) => createEntry({ ...entry, content: items[i] }, entry.sourceTimeline));
      return this.#commit(
        [{ type: 'updateItems', fromIndex: from, mediaItems: items }],
        old,
        old.replace(from, to, updated),
      );
    }
    // Each takes its predecessor's turn under shuffle, and is put in first, so that playback moves on to it.
    const entries = this.#createEntries(items).map((entry, i) => ({
      ...entry,
      shuffleRank: (replaced[i] ?? entry).shuffleRank,
    }));
    const both = old.replace(to, to, entries);
    this.#commit([replaceCommand(to, to, entries), replaceCommand(from, to, [])], both, both.replace(from, to, []));
  }

  /** `order` lists the entries' indices as they are to play. */
  setShuffleOrder(order: readonly number[]): void {
    const { playlist } = this.#store;
    const count = playlist.entries.length;
    const ranks = new Array<number>(count);
    order.forEach((index, place) => (ranks[checkIndex('each index', index, count - 1)] = place / count));
    if (order.length !== count || new Set(order).size !== count)
      throw new RangeError(`order must list each of the ${count} entries once`);
    this.#store.apply({ commands: [{ type: 'shuffle', ranks }], playlist: playlist.withShuffleRanks(ranks) });
  }

  #createEntries(contents: readonly Content[]): PlaylistEntry[] {
    return contents.map((content) =>
      createEntry({ key: `e${++this.#entryCount}`, shuffleRank: Math.random(), content }),
    );
  }

  #removeEntries(from: number, to: number): void {
    const { playlist: old } = this.#store;
    if (from < to) this.#commit([replaceCommand(from, to, [])], old, old.replace(from, to, []));
  }

  #commit(commands: readonly EngineCommand[], old: Playlist, playlist: Playlist): void {
    this.#store.apply({ commands, playlist, jump: this.#jumpAfterEdit(old, playlist) });
  }

  /** The engine comes to the same result by itself, from wherever it really is. */
  #jumpAfterEdit({ timeline: old }: Playlist, { timeline }: Playlist): Jump | undefined {
    const { snapshot } = this.#store;
    const { currentEntryId: windowUid } = snapshot;
    if (windowUid !== undefined && timeline.getIndexOfWindow(windowUid) !== undefined) return undefined;
    const first = firstWindowOf(timeline, snapshot);
    if (windowUid === undefined) return first && { to: placeOfTarget(first, timeline) };
    const survivor = nextSurvivor(windowUid, old, timeline, snapshot);
    const target = survivor ?? first;
    return {
      to: target ? placeOfTarget(target, timeline) : NOWHERE,
      reason: Constants.DISCONTINUITY_REASON_REMOVE,
      isEnded: !survivor,
    };
  }
}

function replaceCommand(
  fromIndex: number,
  toIndex: number,
  added: readonly EngineEntry[],
): EngineCommand & { type: 'replace' } {
  return {
    type: 'replace',
    fromIndex,
    toIndex,
    entries: added.map(({ key, shuffleRank, content }) => ({ key, shuffleRank, content })),
  };
}
