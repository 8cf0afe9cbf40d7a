import { emit } from '../../host/env';
import { Resource } from '../../host/resources';
import { TsEvent } from './events';

const TICKS_PER_SECOND: f64 = 90_000;
const WRAP_TICKS: f64 = 8_589_934_592; // 2^33
/** A step back up to this is jitter, or reordering in a stream that leaves out its DTS. */
const MAX_BACK_TICKS: f64 = 0.5 * TICKS_PER_SECOND;
/** Sound is played whole, so what overlaps at a join puts it behind the picture by as much. */
const MAX_OVERLAP_TICKS: f64 = 0.1 * TICKS_PER_SECOND;
/** A gap up to this is one in the media. */
const MAX_GAP_TICKS: f64 = 10 * TICKS_PER_SECOND;
/** With reordering, the pictures that follow a still one are decoded before it has been shown for its time. */
const MAX_STILL_TICKS: f64 = 600 * TICKS_PER_SECOND;
/** A stream that is further behind the others has stopped. */
const MAX_LAG_TICKS: f64 = 2 * TICKS_PER_SECOND;

const firstStamp = memory.data(sizeof<f64>());

export function ticksToUs(ticks: f64): f64 {
  return nearest((ticks * 1_000_000) / TICKS_PER_SECOND);
}

export function usToTicks(timeUs: f64): f64 {
  return nearest((timeUs * TICKS_PER_SECOND) / 1_000_000);
}

/** Of all the values that 33 bits cannot tell from `ticks`, the nearest to `referenceTicks`. */
export function unwrap(ticks: f64, referenceTicks: f64): f64 {
  return ticks + WRAP_TICKS * nearest((referenceTicks - ticks) / WRAP_TICKS);
}

/** What the adjuster knows of one stream. Its ticks are adjusted decoding times. */
export class StreamClock {
  hasStamp: bool = false;
  lastTicks: f64 = 0;
  /** Between its last two stamps. */
  stepTicks: f64 = 0;
  /** Streams cross a jump one by one. One that is yet to cross has an old count, and goes by its own offset. */
  jumpCount: i32 = 0;
  offsetTicks: f64 = 0;
}

/** Turns the stamps of a program into times that start at zero and neither wrap nor jump. */
export class TimestampAdjuster extends Resource {
  /** Without one, the next stamp is taken to be `nowTicks`. */
  hasOffset: bool = false;
  offsetTicks: f64 = 0;
  /** The last decoding time on any continuous stream, and whether there was one since the restart. */
  nowTicks: f64 = 0;
  hasStamp: bool = false;
  jumpCount: i32 = 0;
  /** Of the last PES packet on any stream since the restart, or `-Infinity`. */
  presentationUs: f64 = -Infinity;

  /** The next stamps lie within half a wrap of `nowTicks`. The streams' clocks must be cleared too. */
  restart(nowTicks: f64): void {
    this.nowTicks = nowTicks;
    this.hasStamp = false;
    this.presentationUs = -Infinity;
  }

  /** For a stream whose stamps come at any distance, such as of subtitles, and so tell nothing of jumps. */
  adjustSparse(stampTicks: f64): f64 {
    if (!this.hasOffset) this.start(stampTicks);
    return unwrap(stampTicks + this.offsetTicks, this.nowTicks);
  }

  /** Whether a DTS that lies `delayTicks` before its PTS can be right. A distant one must go on from the other stamps. */
  isCredibleDelay(ptsTicks: f64, delayTicks: f64): bool {
    if (abs(delayTicks) <= MAX_GAP_TICKS) return true;
    if (delayTicks < 0 || delayTicks > MAX_STILL_TICKS) return false;
    return !this.hasStamp || abs(this.adjustSparse(ptsTicks - delayTicks) - this.nowTicks) <= MAX_GAP_TICKS;
  }

  /** For the decoding stamps of audio and video. `endTicks` is where the stream's samples end, or `-Infinity`. */
  adjust(stream: StreamClock, stampTicks: f64, endTicks: f64): f64 {
    let ticks = this.adjustSparse(stampTicks);
    if (stream.hasStamp) {
      ticks = this.follow(stream, stampTicks, endTicks);
      const stepTicks = ticks - stream.lastTicks;
      if (stepTicks > 0 && stepTicks <= MAX_GAP_TICKS) stream.stepTicks = stepTicks;
    } else {
      stream.stepTicks = 0;
      stream.jumpCount = this.jumpCount;
    }
    if (stream.jumpCount == this.jumpCount) stream.offsetTicks = this.offsetTicks;
    stream.hasStamp = this.hasStamp = true;
    return (this.nowTicks = stream.lastTicks = ticks);
  }

  private start(stampTicks: f64): void {
    store<f64>(firstStamp, stampTicks);
    emit(TsEvent.FirstStamp, 0, firstStamp, sizeof<f64>());
    this.offsetTicks = this.nowTicks - stampTicks;
    this.hasOffset = true;
  }

  private follow(stream: StreamClock, stampTicks: f64, endTicks: f64): f64 {
    const hasEnd = endTicks > -Infinity;
    const dueTicks = hasEnd ? endTicks : stream.lastTicks + stream.stepTicks;
    const earliestTicks = (hasEnd ? endTicks : stream.lastTicks) - MAX_BACK_TICKS;
    const latestTicks = max(dueTicks, this.nowTicks) + MAX_GAP_TICKS;
    const ticks = this.adjustSparse(stampTicks);

    if (stream.jumpCount != this.jumpCount) {
      const oldTicks = unwrap(stampTicks + stream.offsetTicks, this.nowTicks);
      const fitsOld = oldTicks >= earliestTicks && oldTicks <= latestTicks;
      if (fitsOld && abs(oldTicks - dueTicks) < abs(ticks - dueTicks)) return oldTicks;
      stream.jumpCount = this.jumpCount;
      const clearTicks = hasEnd ? endTicks - MAX_OVERLAP_TICKS : earliestTicks;
      if (ticks < clearTicks && ticks > this.nowTicks - MAX_GAP_TICKS) {
        // This stream was the longer one before the jump. The others wait for it, and so stay in step with it.
        this.offsetTicks += dueTicks - ticks;
        return dueTicks;
      }
    }
    if (ticks >= earliestTicks && ticks <= latestTicks) return ticks;

    const joinTicks = dueTicks < this.nowTicks - MAX_LAG_TICKS ? this.nowTicks : dueTicks;
    this.offsetTicks = joinTicks - stampTicks;
    stream.jumpCount = ++this.jumpCount;
    return joinTicks;
  }
}
