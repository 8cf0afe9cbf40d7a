import { areEqual } from '../model/equality.js';
import { moveRange, replaceRange } from '../model/list-edits.js';
import type { MediaItem } from '../model/media-item.js';
import { ConcatenatedTimeline, type TimelineChild } from '../model/timeline/concatenated-timeline.js';
import { ItemTimeline } from '../model/timeline/item-timeline.js';
import { placeholderTimeline } from '../model/timeline/list-timeline.js';
import type { Timeline } from '../model/timeline/timeline.js';
import { MediaSource } from '../source/media-source.js';
import type { EngineEntry } from './engine/protocol.js';

export interface PlaylistEntry extends EngineEntry, TimelineChild {
  /** As the source gives it. For an item, `timeline` lays the item over it. */
  readonly sourceTimeline: Timeline;
}

/** The Player's copy of the playlist. It never changes: each edit makes another. */
export class Playlist {
  readonly entries: readonly PlaylistEntry[];
  readonly timeline: ConcatenatedTimeline;

  constructor(entries: readonly PlaylistEntry[] = [], previous?: Playlist) {
    this.entries = entries;
    this.timeline = new ConcatenatedTimeline(entries, { previous: previous?.timeline });
  }

  /** The entries that hold the items from `fromIndex` up to `toIndex`. A source with several items is edited whole. */
  entryRange(fromIndex: number, toIndex: number): [fromIndex: number, toIndex: number] {
    const from = this.timeline.getChildIndex(fromIndex);
    return [
      from,
      toIndex > fromIndex ? Math.min(this.timeline.getChildIndex(toIndex - 1) + 1, this.entries.length) : from,
    ];
  }

  replace(fromIndex: number, toIndex: number, added: readonly PlaylistEntry[]): Playlist {
    return new Playlist(replaceRange(this.entries, fromIndex, toIndex, added), this);
  }

  move(fromIndex: number, toIndex: number, newIndex: number): Playlist {
    return new Playlist(moveRange(this.entries, fromIndex, toIndex, newIndex), this);
  }

  withShuffleRanks(ranks: readonly number[]): Playlist {
    return new Playlist(this.entries.map((entry, index) => ({ ...entry, shuffleRank: ranks[index] })));
  }

  withTimelines(timelines: ReadonlyMap<string, Timeline>): Playlist {
    if (!timelines.size || !this.entries.some(({ key }) => timelines.has(key))) return this;
    return new Playlist(
      this.entries.map((entry) => (timelines.has(entry.key) ? createEntry(entry, timelines.get(entry.key)) : entry)),
      this,
    );
  }
}

export function createEntry({ key, shuffleRank, content }: EngineEntry, knownTimeline?: Timeline): PlaylistEntry {
  if (content instanceof MediaSource) {
    const timeline = knownTimeline ?? content.getTimeline();
    return { key, shuffleRank, content, timeline, sourceTimeline: timeline };
  }
  const sourceTimeline = knownTimeline ?? placeholderTimeline(content);
  return { key, shuffleRank, content, timeline: new ItemTimeline(sourceTimeline, content), sourceTimeline };
}

/** Whether `item` loads the same as the entry but for added subtitles, and so can take its place without a break. */
export function canUpdateInPlace({ content }: PlaylistEntry, item: MediaItem): boolean {
  const shown = { mediaId: undefined, metadata: undefined, tag: undefined, startPositionMs: undefined, uri: undefined };
  if (content instanceof MediaSource) return false;
  const { subtitles = [] } = content;
  return (
    content.uri === item.uri &&
    areEqual(
      { ...content, ...shown, subtitles },
      { ...item, ...shown, subtitles: item.subtitles?.slice(0, subtitles.length) ?? [] },
    )
  );
}
