import { type RepeatMode, Timeline, type TimelinePeriod, type TimelineWindow } from './timeline.js';

/** Another timeline, for a subclass to change in part. */
export class ForwardingTimeline extends Timeline {
  protected readonly timeline: Timeline;

  constructor(timeline: Timeline) {
    super();
    this.timeline = timeline;
  }

  getWindowCount(): number {
    return this.timeline.getWindowCount();
  }

  getPeriodCount(): number {
    return this.timeline.getPeriodCount();
  }

  getWindow(windowIndex: number): TimelineWindow {
    return this.timeline.getWindow(windowIndex);
  }

  getPeriod(periodIndex: number): TimelinePeriod {
    return this.timeline.getPeriod(periodIndex);
  }

  getIndexOfWindow(uid: string): number | undefined {
    return this.timeline.getIndexOfWindow(uid);
  }

  getIndexOfPeriod(uid: string): number | undefined {
    return this.timeline.getIndexOfPeriod(uid);
  }

  override getFirstWindowIndex(shuffleModeEnabled?: boolean): number | undefined {
    return this.timeline.getFirstWindowIndex(shuffleModeEnabled);
  }

  override getLastWindowIndex(shuffleModeEnabled?: boolean): number | undefined {
    return this.timeline.getLastWindowIndex(shuffleModeEnabled);
  }

  override getNextWindowIndex(
    windowIndex: number,
    repeatMode: RepeatMode,
    shuffleModeEnabled?: boolean,
  ): number | undefined {
    return this.timeline.getNextWindowIndex(windowIndex, repeatMode, shuffleModeEnabled);
  }

  override getPreviousWindowIndex(
    windowIndex: number,
    repeatMode: RepeatMode,
    shuffleModeEnabled?: boolean,
  ): number | undefined {
    return this.timeline.getPreviousWindowIndex(windowIndex, repeatMode, shuffleModeEnabled);
  }
}
