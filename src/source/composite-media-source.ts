import type { Timeline } from '../model/timeline/timeline.js';
import { checkSource, MediaSource, type SourceContext, type TimelineObserver } from './media-source.js';

interface Child {
  readonly source: MediaSource;
  readonly observer: TimelineObserver;
  /** What our own timeline was last built from. */
  timeline?: Timeline;
}

/** A source made of others. It prepares and releases them with itself, and builds its timeline anew when theirs change. */
export abstract class CompositeMediaSource<Key = string> extends MediaSource {
  readonly #children = new Map<Key, Child>();
  /** @internal The children whose timelines may have changed since ours was last built. */
  protected readonly changedKeys = new Set<Key>();
  /** @internal Whether to ask each child for changes while we are not prepared. Being prepared turns it on for good. */
  protected pollsChildren = true;
  #timeline: Timeline | undefined;

  getTimeline(): Timeline {
    if (!this.isPrepared && this.pollsChildren) this.#catchUp();
    if (this.#timeline) return this.#timeline;
    for (const key of this.changedKeys) {
      const child = this.#children.get(key);
      if (child) child.timeline = child.source.getTimeline();
    }
    this.#timeline = this.buildTimeline();
    this.changedKeys.clear();
    return this.#timeline;
  }

  /** Combines the children's timelines. It is called on demand, and must not throw. */
  protected abstract buildTimeline(): Timeline;

  /** Takes the place of any child with that key. Follow it, and any other change to what `buildTimeline` gives, with `invalidateTimeline`. */
  protected addChild(key: Key, source: MediaSource): void {
    if (this.#isIn(checkSource('source', source))) throw new RangeError('a media source cannot contain itself');
    const child: Child = { source, observer: () => this.invalidateChild(key) };
    const replaced = this.#children.get(key);
    this.#children.set(key, child);
    this.changedKeys.add(key);
    try {
      if (this.isPrepared) source.prepareSource(child.observer, this.contextFor(key, source));
    } finally {
      replaced?.source.releaseSource(replaced.observer);
    }
  }

  protected removeChild(key: Key): void {
    const child = this.#children.get(key);
    this.#children.delete(key);
    this.changedKeys.delete(key);
    child?.source.releaseSource(child.observer);
  }

  protected getChild(key: Key): MediaSource {
    const child = this.#children.get(key);
    if (!child) throw new RangeError(`there is no child source ${String(key)}`);
    return child.source;
  }

  /** What a child is prepared with. */
  protected contextFor(_key: Key, _source: MediaSource): SourceContext {
    return this.context;
  }

  protected invalidateTimeline(): void {
    this.#timeline = undefined;
    this.notifyTimelineChanged();
  }

  /** @internal */
  protected invalidateChild(key: Key): void {
    this.changedKeys.add(key);
    this.invalidateTimeline();
  }

  protected override onPrepareSource(_context: SourceContext): void {
    this.pollsChildren = true;
    if (this.#timeline) this.#catchUp();
    for (const [key, { source, observer }] of this.#children) {
      this.changedKeys.add(key);
      source.prepareSource(observer, this.contextFor(key, source));
    }
  }

  protected override onReleaseSource(): void {
    for (const { source, observer } of this.#children.values()) source.releaseSource(observer);
  }

  /** Children tell of changes only while they are prepared. */
  #catchUp(): void {
    for (const [key, { source, timeline }] of this.#children) {
      if (source.getTimeline() === timeline) continue;
      this.changedKeys.add(key);
      this.#timeline = undefined;
    }
  }

  #isIn(source: MediaSource, searched = new Set<MediaSource>()): boolean {
    if (source === this) return true;
    if (!(source instanceof CompositeMediaSource) || searched.has(source)) return false;
    searched.add(source);
    return [...source.#children.values()].some((child) => this.#isIn(child.source, searched));
  }
}
