import type { Cancellation } from '../model/cancellation.js';
import type { SubtitleConfiguration } from '../model/subtitle-configuration.js';
import type { Timeline } from '../model/timeline/timeline.js';
import { CompositeMediaSource } from './composite-media-source.js';
import type { MediaPeriod, MediaPeriodId } from './media-period.js';
import { checkSource, type MediaSource } from './media-source.js';

/** Another source, for a subclass to change in part. */
export class WrappingMediaSource extends CompositeMediaSource {
  protected readonly source: MediaSource;

  constructor(source: MediaSource) {
    super();
    this.source = checkSource('source', source);
    this.addChild('wrapped', source);
  }

  prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    return this.source.prepareWindow(windowUid, cancellation);
  }

  createPeriod(id: MediaPeriodId): MediaPeriod {
    return this.source.createPeriod(id);
  }

  /** @internal */
  override addSubtitles(added: readonly SubtitleConfiguration[]): void {
    this.source.addSubtitles?.(added);
  }

  protected buildTimeline(): Timeline {
    return this.source.getTimeline();
  }
}
