import type { Timeline } from '../model/timeline/timeline.js';
import { MediaSource, type SourceContext, type TimelineObserver } from './media-source.js';

interface Child {
  readonly source: MediaSource;
  readonly observer: TimelineObserver;
  /** What our own timeline was last built from. */
  timeline: Timeline;
}

/** A source made of others. It prepares and releases them with itself, and builds its timeline anew when theirs change. */
export abstract class CompositeMediaSource<Key = string> extends MediaSource {
  readonly #children = new Map<Key, Child>();
  #timeline: Timeline | undefined;

  getTimeline(): Timeline {
    if (!this.isPrepared) this.#catchUp();
    return (this.#timeline ??= this.buildTimeline());
  }

  /** Combines the children's timelines. It is called on demand, and must not throw. */
  protected abstract buildTimeline(): Timeline;

  /** Follow it, and any other change to what `buildTimeline` gives, with `invalidateTimeline`. */
  protected addChild(key: Key, source: MediaSource): void {
    const child: Child = {
      source,
      timeline: source.getTimeline(),
      observer: () => {
        child.timeline = source.getTimeline();
        this.invalidateTimeline();
      },
    };
    this.#children.set(key, child);
    if (this.isPrepared) source.prepareSource(child.observer, this.context);
  }

  protected removeChild(key: Key): void {
    const child = this.#children.get(key);
    this.#children.delete(key);
    child?.source.releaseSource(child.observer);
  }

  protected getChild(key: Key): MediaSource {
    const child = this.#children.get(key);
    if (!child) throw new RangeError(`there is no child source ${String(key)}`);
    return child.source;
  }

  protected invalidateTimeline(): void {
    this.#timeline = undefined;
    this.notifyTimelineChanged();
  }

  protected override onPrepareSource(context: SourceContext): void {
    this.#catchUp();
    for (const { source, observer } of this.#children.values()) source.prepareSource(observer, context);
  }

  protected override onReleaseSource(): void {
    for (const { source, observer } of this.#children.values()) source.releaseSource(observer);
  }

  /** Children tell of changes only while they are prepared. */
  #catchUp(): void {
    for (const child of this.#children.values()) {
      const timeline = child.source.getTimeline();
      if (timeline !== child.timeline) this.#timeline = undefined;
      child.timeline = timeline;
    }
  }
}
