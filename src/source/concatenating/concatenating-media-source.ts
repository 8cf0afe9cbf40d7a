import { checkIndex } from '../../model/arguments.js';
import { checkFlags, checkSource, checkSources, type MediaSource } from '../media-source.js';
import { SourceList } from '../source-list.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { SingleWindowMediaSource } from './single-window-media-source.js';

export interface ConcatenatingOptions {
  /** Makes one item with one seek bar of all the sources. It cannot be edited. */
  readonly singleWindow?: boolean;
  /** Makes its windows one unit to repeat and shuffle. */
  readonly isAtomic?: boolean;
}

/** Sources one after another, without a gap. Indices are those of sources, each of which may have several windows. */
export class ConcatenatingMediaSource extends WrappingMediaSource {
  readonly #list: SourceList;
  #addedCount = 0;

  constructor(sources: readonly MediaSource[] = [], options: ConcatenatingOptions = {}) {
    const { singleWindow, isAtomic } = checkFlags(options, ['singleWindow', 'isAtomic']);
    const list = new SourceList({ isAtomic });
    super(singleWindow ? new SingleWindowMediaSource(list) : list);
    this.#list = list;
    this.#insert(0, checkSources(sources));
    if (singleWindow && !sources.length) throw new RangeError('a single window needs at least one source');
  }

  getSize(): number {
    return this.#list.entries.length;
  }

  getMediaSource(index: number): MediaSource {
    return this.#list.entries[this.#checkIndex('index', index)].source;
  }

  /** By default at the end. */
  addMediaSource(source: MediaSource, index?: number): void {
    this.addMediaSources([checkSource('source', source)], index);
  }

  addMediaSources(sources: readonly MediaSource[], index = this.getSize()): void {
    this.#checkEditable();
    this.#insert(checkIndex('index', index, this.getSize()), checkSources(sources));
  }

  moveMediaSource(currentIndex: number, newIndex: number): void {
    this.#checkEditable();
    this.#checkIndex('currentIndex', currentIndex);
    if (this.#checkIndex('newIndex', newIndex) === currentIndex) return;
    this.#list.move(currentIndex, currentIndex + 1, newIndex);
  }

  removeMediaSource(index: number): MediaSource {
    const source = this.getMediaSource(index);
    this.removeMediaSourceRange(index, index + 1);
    return source;
  }

  /** Up to but without `toIndex`. */
  removeMediaSourceRange(fromIndex: number, toIndex: number): void {
    this.#checkEditable();
    checkIndex('fromIndex', fromIndex, checkIndex('toIndex', toIndex, this.getSize()));
    if (fromIndex < toIndex) this.#list.replace(fromIndex, toIndex, []);
  }

  clear(): void {
    this.removeMediaSourceRange(0, this.getSize());
  }

  #insert(index: number, sources: readonly MediaSource[]): void {
    const added = sources.map((source) => ({ key: String(this.#addedCount++), source, shuffleRank: Math.random() }));
    try {
      if (added.length) this.#list.replace(index, index, added);
    } catch (error) {
      this.#list.replace(index, index + added.length, []);
      throw error;
    }
  }

  #checkIndex(name: string, index: number): number {
    if (!this.getSize()) throw new RangeError('the concatenation is empty');
    return checkIndex(name, index, this.getSize() - 1);
  }

  #checkEditable(): void {
    if (this.source !== this.#list) throw new TypeError('a single-window concatenation cannot be edited');
  }
}
