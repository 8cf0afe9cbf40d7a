import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { ForwardingTimeline } from '../../model/timeline/forwarding-timeline.js';
import type { Timeline, TimelinePeriod, TimelineWindow } from '../../model/timeline/timeline.js';

export function checkOnePeriod(name: string, timeline: Timeline): Timeline {
  const count = timeline.getPeriodCount();
  if (count === 1) return timeline;
  throw new PlaybackError(ErrorCode.FAILED_RUNTIME_CHECK, `${name} must have one period, but has ${count}`);
}

/** A timeline of one window and one period, with changes to those. Its order of play stays, so it may loop. */
export class SolePeriodTimeline extends ForwardingTimeline {
  readonly #window: Partial<TimelineWindow>;
  readonly #period: Partial<TimelinePeriod>;

  constructor(timeline: Timeline, changes: { window?: Partial<TimelineWindow>; period: Partial<TimelinePeriod> }) {
    super(timeline);
    this.#window = changes.window ?? {};
    this.#period = changes.period;
  }

  override getWindow(windowIndex: number): TimelineWindow {
    return { ...this.timeline.getWindow(windowIndex), ...this.#window };
  }

  override getPeriod(periodIndex: number): TimelinePeriod {
    return { ...this.timeline.getPeriod(periodIndex), ...this.#period };
  }
}
