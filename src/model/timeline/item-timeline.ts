import type { MediaItem } from '../media-item.js';
import { msToUs } from '../time.js';
import { ForwardingTimeline } from './forwarding-timeline.js';
import type { Timeline, TimelineWindow } from './timeline.js';

/** The timeline of an item's source, showing that very item and starting at its `startPositionMs`. */
export class ItemTimeline extends ForwardingTimeline {
  readonly #mediaItem: MediaItem;

  constructor(timeline: Timeline, mediaItem: MediaItem) {
    super(timeline);
    this.#mediaItem = mediaItem;
  }

  override getWindow(windowIndex: number): TimelineWindow {
    const window = { ...this.timeline.getWindow(windowIndex), mediaItem: this.#mediaItem };
    const { startPositionMs } = this.#mediaItem;
    if (startPositionMs === undefined || windowIndex > 0) return window;
    return { ...window, defaultPositionUs: Math.min(msToUs(startPositionMs), window.durationUs ?? Infinity) };
  }
}
