import { findEdit } from '../../model/list-edits.js';
import type { MediaItem } from '../../model/media-item.js';
import type { SourceEvent } from '../../model/source-event.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import type { MediaSourceFactory } from '../../source/create-media-source.js';
import { MaskingMediaSource } from '../../source/masking-media-source.js';
import { MediaSource, type SourceContext } from '../../source/media-source.js';
import { type ListedSource, SourceList } from '../../source/source-list.js';
import type { EngineEntry } from './protocol.js';

/** The engine's copy of the playlist, which knows what the Player has yet to hear of its sources. */
export class EnginePlaylist extends SourceList {
  readonly #mediaSourceFactory: MediaSourceFactory;
  readonly #report: (key: string, event: SourceEvent) => void;
  readonly #toldTimelines = new Map<string, Timeline>();
  #toldTimeline: Timeline | undefined;
  #toldEntries: readonly ListedSource[] = [];

  constructor(mediaSourceFactory: MediaSourceFactory, report: (key: string, event: SourceEvent) => void) {
    super();
    // Until it has been prepared, an item's source changes only by `updateItems`.
    this.pollsChildren = false;
    this.#report = report;
    this.#mediaSourceFactory = mediaSourceFactory;
  }

  replaceEntries(fromIndex: number, toIndex: number, entries: readonly EngineEntry[]): void {
    for (const { key } of this.entries.slice(fromIndex, toIndex)) this.#toldTimelines.delete(key);
    this.pollsChildren ||= entries.some(({ content }) => content instanceof MediaSource);
    const added = entries.map((entry) => this.#list(entry));
    this.replace(fromIndex, toIndex, added);
  }

  updateItems(fromIndex: number, mediaItems: readonly MediaItem[]): void {
    mediaItems.forEach((item, i) => {
      const { key, source } = this.entries[fromIndex + i];
      (source as MaskingMediaSource).updateMediaItem(item);
      this.invalidateChild(key);
    });
  }

  /** The timelines that have changed since the last call, by key. */
  takeChangedTimelines(): Map<string, Timeline> {
    const changed = new Map<string, Timeline>();
    if (this.#toldTimeline === this.getTimeline()) return changed;
    this.#toldTimeline = this.getTimeline();
    const { entries } = this;
    const { fromIndex, newToIndex } = findEdit(this.#toldEntries, entries);
    this.#toldEntries = entries;
    for (const { key, timeline } of entries.slice(fromIndex, newToIndex)) {
      if (timeline !== this.#toldTimelines.get(key)) changed.set(key, timeline);
    }
    changed.forEach((timeline, key) => this.#toldTimelines.set(key, timeline));
    return changed;
  }

  /** A source that stands in several entries, or has passed from one to another, reports for the first that it is in. */
  protected override contextFor(firstKey: string, source: MediaSource): SourceContext {
    let key = firstKey;
    const report = (event: SourceEvent): void => {
      // An item's source is made for its entry, which spares a search of the list for each event.
      if (!(source instanceof MaskingMediaSource))
        key = this.entries.find((entry) => entry.source === source)?.key ?? key;
      this.#report(key, event);
    };
    return { ...this.context, owner: this, report, wake: () => this.notifyTimelineChanged() };
  }

  #list({ key, shuffleRank, content }: EngineEntry): ListedSource {
    const source =
      content instanceof MediaSource
        ? content
        : new MaskingMediaSource(content, () => this.#mediaSourceFactory(content));
    this.#toldTimelines.set(key, source.getTimeline());
    return { key, shuffleRank, source };
  }
}
