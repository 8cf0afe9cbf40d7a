import { checkIndex, checkNumber } from '../model/arguments.js';
import type { Cancellation } from '../model/cancellation.js';
import { splitUid } from '../model/timeline/child-uid.js';
import { ConcatenatedTimeline } from '../model/timeline/concatenated-timeline.js';
import { ForwardingTimeline } from '../model/timeline/forwarding-timeline.js';
import type { RepeatMode, Timeline } from '../model/timeline/timeline.js';
import type { MediaPeriod, MediaPeriodId } from './media-period.js';
import type { MediaSource } from './media-source.js';
import { WrappingMediaSource } from './wrapping-media-source.js';

/** Each copy takes room in the timeline. An endless loop takes none. */
const MAX_LOOP_COUNT = 100_000;

/** Plays a source `count` times, as so many copies of its windows, or by default without end. */
export class LoopingMediaSource extends WrappingMediaSource {
  readonly #count: number;

  constructor(source: MediaSource, count = Infinity) {
    super(source);
    this.#count = count === Infinity ? count : checkIndex('count', checkNumber('count', count, 1, MAX_LOOP_COUNT));
  }

  override prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    return this.source.prepareWindow(this.#childUid(windowUid), cancellation);
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    return this.source.createPeriod({ ...id, periodUid: this.#childUid(id.periodUid) });
  }

  protected override buildTimeline(): Timeline {
    const timeline = this.source.getTimeline();
    if (this.#count === Infinity) return new EndlessTimeline(timeline);
    return new ConcatenatedTimeline(
      Array.from({ length: this.#count }, (_, index) => ({ key: String(index), timeline, shuffleRank: index })),
    );
  }

  #childUid(uid: string): string {
    return this.#count === Infinity ? uid : splitUid(uid).childUid;
  }
}

class EndlessTimeline extends ForwardingTimeline {
  override getNextWindowIndex(windowIndex: number, repeatMode: RepeatMode, isShuffled?: boolean): number | undefined {
    return super.getNextWindowIndex(windowIndex, repeatMode, isShuffled) ?? this.getFirstWindowIndex(isShuffled);
  }

  override getPreviousWindowIndex(
    windowIndex: number,
    repeatMode: RepeatMode,
    isShuffled?: boolean,
  ): number | undefined {
    return super.getPreviousWindowIndex(windowIndex, repeatMode, isShuffled) ?? this.getLastWindowIndex(isShuffled);
  }
}
