import type { Cancellation } from '../model/cancellation.js';
import { type MediaItem } from '../model/media-item.js';
import type { SubtitleConfiguration } from '../model/subtitle-configuration.js';
import { ForwardingTimeline } from '../model/timeline/forwarding-timeline.js';
import { ItemTimeline } from '../model/timeline/item-timeline.js';
import { placeholderTimeline, SOLE_UID } from '../model/timeline/list-timeline.js';
import type { Timeline, TimelinePeriod, TimelineWindow } from '../model/timeline/timeline.js';
import { CompositeMediaSource } from './composite-media-source.js';
import type { MediaPeriod, MediaPeriodId } from './media-period.js';
import { checkSource, type MediaSource, type SourceContext } from './media-source.js';

/** @inline */
type SourceMaker = (context: SourceContext) => MediaSource | Promise<MediaSource>;

/** The source's own uids for the window and period that took the placeholder's place. */
interface MaskedUids {
  readonly window: string;
  readonly period: string;
}

/**
 * Shows a placeholder for an item, and makes the real source only when it is about to play. The placeholder's uids pass
 * to the first real window and period. The item's `startPositionMs` becomes the default position.
 */
export class MaskingMediaSource extends CompositeMediaSource {
  readonly #makeSource: SourceMaker;
  #mediaItem: MediaItem;
  #making: Promise<MediaSource> | undefined;
  #source: MediaSource | undefined;
  #masked: MaskedUids | undefined;
  /** Those that were added before the real source was made. */
  readonly #waitingSubtitles: SubtitleConfiguration[] = [];

  constructor(mediaItem: MediaItem, makeSource: SourceMaker) {
    super();
    if (typeof makeSource !== 'function') throw new TypeError('makeSource must be a function');
    this.#mediaItem = mediaItem;
    this.#makeSource = makeSource;
  }

  /** Changes what the timeline shows, such as the metadata or the start position. The media stays the same, but may gain subtitles. */
  updateMediaItem(mediaItem: MediaItem): void {
    this.addSubtitles(mediaItem.subtitles?.slice(this.#mediaItem.subtitles?.length) ?? []);
    this.#mediaItem = mediaItem;
    this.invalidateTimeline();
  }

  /** @internal */
  override addSubtitles(added: readonly SubtitleConfiguration[]): void {
    if (this.#source) this.#source.addSubtitles?.(added);
    else this.#waitingSubtitles.push(...added);
  }

  async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    this.#making ??= this.#make();
    const source = await this.#making.catch((error: unknown) => {
      this.#making = undefined;
      throw error;
    });
    if (cancellation.isCancelled) return;
    const masked = this.#findMasked();
    const uid = masked ? swap(windowUid, masked.window) : source.getTimeline().getWindow(0).uid;
    await source.prepareWindow(uid, cancellation);
  }

  createPeriod(id: MediaPeriodId): MediaPeriod {
    return this.getChild('real').createPeriod({
      ...id,
      periodUid: swap(id.periodUid, this.#findMasked()?.period ?? SOLE_UID),
    });
  }

  protected buildTimeline(): Timeline {
    const real = this.#source?.getTimeline();
    const masked = this.#findMasked();
    const timeline = real && masked ? new MaskedTimeline(real, masked) : placeholderTimeline(this.#mediaItem);
    return new ItemTimeline(timeline, this.#mediaItem);
  }

  #findMasked(): MaskedUids | undefined {
    const real = this.#masked ? undefined : this.#source?.getTimeline();
    if (real && !real.isEmpty() && !real.getWindow(0).isPlaceholder) {
      this.#masked = { window: real.getWindow(0).uid, period: real.getPeriod(0).uid };
    }
    return this.#masked;
  }

  async #make(): Promise<MediaSource> {
    const source = checkSource('the source of an item', await this.#makeSource(this.context));
    if (source.getTimeline().isEmpty()) throw new RangeError('the source of an item must not be empty');
    this.addChild('real', source);
    this.#source = source;
    this.addSubtitles(this.#waitingSubtitles.splice(0));
    if (!source.getTimeline().getWindow(0).isPlaceholder) this.invalidateTimeline();
    return source;
  }
}

class MaskedTimeline extends ForwardingTimeline {
  readonly #masked: MaskedUids;

  constructor(timeline: Timeline, masked: MaskedUids) {
    super(timeline);
    this.#masked = masked;
  }

  override getWindow(windowIndex: number): TimelineWindow {
    const window = this.timeline.getWindow(windowIndex);
    return { ...window, uid: swap(window.uid, this.#masked.window) };
  }

  override getPeriod(periodIndex: number): TimelinePeriod {
    const period = this.timeline.getPeriod(periodIndex);
    return { ...period, uid: swap(period.uid, this.#masked.period) };
  }

  override getIndexOfWindow(uid: string): number | undefined {
    return this.timeline.getIndexOfWindow(swap(uid, this.#masked.window));
  }

  override getIndexOfPeriod(uid: string): number | undefined {
    return this.timeline.getIndexOfPeriod(swap(uid, this.#masked.period));
  }
}

/** Exchanges the placeholder's uid and the masked one, so it maps either way. */
function swap(uid: string, maskedUid: string): string {
  if (uid === SOLE_UID) return maskedUid;
  return uid === maskedUid ? SOLE_UID : uid;
}
