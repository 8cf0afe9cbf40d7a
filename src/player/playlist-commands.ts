import { checkArray, checkIndex, checkNumber } from '../model/arguments.js';
import type { Clock } from '../model/clock.js';
import { type MediaItem, type MediaItemInput, toMediaItem } from '../model/media-item.js';
import { msToUs } from '../model/time.js';
import { checkSource, type MediaSource } from '../source/media-source.js';
import { Constants } from './constants.js';
import { PlayerQueries } from './player-queries.js';
import type { PlayerStore } from './player-store.js';
import { PlaylistEditor } from './playlist-editor.js';

/** Something to add, with or without the index to add it at. By default it goes last. @inline */
type Addition<T> = [added: T] | [index: number, added: T];

/** The Player's playlist commands. Those that add entries return their ids. */
export class PlaylistCommands extends PlayerQueries {
  readonly #editor: PlaylistEditor;

  /** @internal */
  constructor(store: PlayerStore, clock: Clock) {
    super(store, clock);
    this.#editor = new PlaylistEditor(store);
  }

  /** `false` in place of an index keeps the present index and position. */
  setMediaItems(items: readonly MediaItemInput[], index?: number | boolean, positionMs?: number): string[] {
    return this.#set(toItems(items), index, positionMs);
  }

  /** `false` in place of a position keeps the present one. */
  setMediaItem(item: MediaItemInput, positionMs?: number | boolean): string {
    return this.#setOne(toMediaItem(item), positionMs);
  }

  setMediaSources(sources: readonly MediaSource[], index?: number | boolean, positionMs?: number): string[] {
    return this.#set(toSources(sources), index, positionMs);
  }

  setMediaSource(source: MediaSource, positionMs?: number | boolean): string {
    return this.#setOne(checkSource('source', source), positionMs);
  }

  addMediaItems(...args: Addition<readonly MediaItemInput[]>): string[] {
    return this.#add(args, toItems);
  }

  addMediaItem(...args: Addition<MediaItemInput>): string {
    return this.#add(args, (item) => [toMediaItem(item)])[0];
  }

  addMediaSources(...args: Addition<readonly MediaSource[]>): string[] {
    return this.#add(args, toSources);
  }

  addMediaSource(...args: Addition<MediaSource>): string {
    return this.#add(args, (source) => [checkSource('source', source)])[0];
  }

  moveMediaItem(index: number, newIndex: number): void {
    this.moveMediaItems(index, index + 1, newIndex);
  }

  /** Afterwards the first of them is at `newIndex`, or as near as it can be. */
  moveMediaItems(fromIndex: number, toIndex: number, newIndex: number): void {
    checkRange(fromIndex, toIndex);
    checkIndex('newIndex', newIndex);
    if (this.#canEdit) this.#editor.move(fromIndex, toIndex, newIndex);
  }

  replaceMediaItem(index: number, item: MediaItemInput): void {
    this.replaceMediaItems(index, index + 1, [item]);
  }

  /** Items that differ only in `mediaId`, `metadata`, `tag` or `startPositionMs` are updated without a break. */
  replaceMediaItems(fromIndex: number, toIndex: number, items: readonly MediaItemInput[]): void {
    checkRange(fromIndex, toIndex);
    const mediaItems = toItems(items);
    if (this.#canEdit) this.#editor.replace(fromIndex, toIndex, mediaItems);
  }

  removeMediaItem(index: number): void {
    this.removeMediaItems(index, index + 1);
  }

  removeMediaItems(fromIndex: number, toIndex: number): void {
    checkRange(fromIndex, toIndex);
    if (this.#canEdit) this.#editor.remove(fromIndex, toIndex);
  }

  clearMediaItems(): void {
    if (this.#canEdit) this.#editor.clear();
  }

  /** An id that is no longer in the playlist is ignored, like an index past its end. */
  moveEntry(entryId: string, newIndex: number): void {
    this.moveMediaItem(this.getIndexOfEntry(entryId) ?? this.getMediaItemCount(), newIndex);
  }

  removeEntry(entryId: string): void {
    this.removeMediaItem(this.getIndexOfEntry(entryId) ?? this.getMediaItemCount());
  }

  /** `order` lists the index of each entry, as they are to play under shuffle. */
  setShuffleOrder(order: readonly number[]): void {
    if (this.#canEdit) this.#editor.setShuffleOrder(checkArray('order', order));
  }

  get #canEdit(): boolean {
    return this.isCommandAvailable(Constants.COMMAND_CHANGE_MEDIA_ITEMS);
  }

  #set(
    contents: readonly (MediaItem | MediaSource)[],
    index: number | boolean | undefined,
    positionMs: number | undefined,
  ): string[] {
    const start = {
      index: index === undefined || typeof index === 'boolean' ? undefined : checkIndex('index', index),
      positionUs: positionMs === undefined ? undefined : msToUs(checkNumber('positionMs', positionMs, 0)),
    };
    if (!this.#canEdit) return [];
    if (index !== false) return this.#editor.set(contents, start);
    return this.#editor.set(
      contents,
      { index: this.getCurrentMediaItemIndex(), positionUs: msToUs(this.getContentPosition()) },
      { isStrict: false },
    );
  }

  #setOne(content: MediaItem | MediaSource, positionMs: number | boolean | undefined): string {
    const isFlag = typeof positionMs === 'boolean';
    return this.#set([content], isFlag ? positionMs : undefined, isFlag ? undefined : positionMs)[0];
  }

  #add<T>(args: Addition<T>, toContents: (added: T) => readonly (MediaItem | MediaSource)[]): string[] {
    const [index, added] =
      args.length === 2 ? [checkIndex('index', args[0]), args[1]] : [this.getMediaItemCount(), args[0]];
    const contents = toContents(added);
    return this.#canEdit ? this.#editor.add(index, contents) : [];
  }
}

function toItems(items: readonly MediaItemInput[]): MediaItem[] {
  return checkArray('items', items).map(toMediaItem);
}

function toSources(sources: readonly MediaSource[]): MediaSource[] {
  return checkArray('sources', sources).map((source) => checkSource('each source', source));
}

function checkRange(fromIndex: number, toIndex: number): void {
  checkNumber('toIndex', checkIndex('toIndex', toIndex), checkIndex('fromIndex', fromIndex));
}
