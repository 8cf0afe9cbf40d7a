import type { Cancellation } from '../model/cancellation.js';
import { moveRange, replaceRange } from '../model/list-edits.js';
import { splitUid } from '../model/timeline/child-uid.js';
import { ConcatenatedTimeline, type TimelineChild } from '../model/timeline/concatenated-timeline.js';
import type { Timeline } from '../model/timeline/timeline.js';
import { CompositeMediaSource } from './composite-media-source.js';
import type { MediaPeriod, MediaPeriodId } from './media-period.js';
import type { MediaSource } from './media-source.js';

export interface ListedSource {
  /** Unique in the list, and never used again. */
  readonly key: string;
  readonly source: MediaSource;
  readonly shuffleRank: number;
}

/** Its timeline is the one that the list's own was last built from. */
type Entry = ListedSource & TimelineChild;

const NOT_YET_ASKED = /* @__PURE__ */ new ConcatenatedTimeline([]);

/** Sources whose windows stand in a row, in a list that can be edited. The player's playlist is one. */
export class SourceList extends CompositeMediaSource {
  readonly #isAtomic: boolean;
  #entries: readonly Entry[] = [];
  #lastBuilt: ConcatenatedTimeline | undefined;

  constructor({ isAtomic = false } = {}) {
    super();
    this.#isAtomic = isAtomic;
  }

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  /** The edit is made in full even if a source refuses to be prepared, which is then thrown. */
  replace(fromIndex: number, toIndex: number, added: readonly ListedSource[]): void {
    const removed = this.#entries.slice(fromIndex, toIndex);
    const refusals: unknown[] = [];
    const entries = added.map((entry) => ({ ...entry, timeline: NOT_YET_ASKED }));
    this.#entries = replaceRange(this.#entries, fromIndex, toIndex, entries);
    // In this order, a source that is both added and removed stays prepared.
    for (const { key, source } of added) {
      try {
        this.addChild(key, source);
      } catch (error) {
        refusals.push(error);
      }
    }
    for (const { key } of removed) this.removeChild(key);
    this.invalidateTimeline();
    if (refusals.length) throw refusals[0];
  }

  move(fromIndex: number, toIndex: number, newIndex: number): void {
    this.#entries = moveRange(this.#entries, fromIndex, toIndex, newIndex);
    this.invalidateTimeline();
  }

  setShuffleRanks(ranks: readonly number[]): void {
    this.#entries = this.#entries.map((entry, index) => ({ ...entry, shuffleRank: ranks[index] }));
    this.invalidateTimeline();
  }

  prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    const { key, childUid } = splitUid(windowUid);
    return this.getChild(key).prepareWindow(childUid, cancellation);
  }

  createPeriod(id: MediaPeriodId): MediaPeriod {
    const { key, childUid } = splitUid(id.periodUid);
    return this.getChild(key).createPeriod({ ...id, periodUid: childUid });
  }

  protected buildTimeline(): Timeline {
    // A copy, since a timeline never changes. Only what has changed is asked, and that is mostly at the end.
    const entries = this.#entries.slice();
    for (let i = entries.length - 1, leftCount = this.changedKeys.size; i >= 0 && leftCount; i--) {
      if (!this.changedKeys.has(entries[i].key)) continue;
      entries[i] = { ...entries[i], timeline: entries[i].source.getTimeline() };
      leftCount--;
    }
    this.#entries = entries;
    this.#lastBuilt = new ConcatenatedTimeline(entries, { isAtomic: this.#isAtomic, previous: this.#lastBuilt });
    return this.#lastBuilt;
  }
}
