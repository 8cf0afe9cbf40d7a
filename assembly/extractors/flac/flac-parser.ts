import { emit } from '../../host/env';
import { SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { CheckBudget } from '../check-budget';
import { Parser } from '../parser';
import { FrameHeader, MAX_HEADER_BYTES } from './frame-header';
import { CUT_SHORT, DAMAGED, FrameMeasurer } from './frame-size';

/** The only event. Its subject is the layout of the frames from here on. */
const LAYOUT_EVENT = 0;
const US_PER_SECOND: f64 = 1e6;

/**
 * Cuts a stream into frames, starting at any byte. Nearly always the next header has the next number, which proves both
 * ends of a frame. Any other frame is measured, and must pass its CRC-16.
 */
export class FlacParser extends Parser {
  /** Without one, frames are only timed. */
  queue: SampleQueue | null = null;
  stopsAtFrame: bool = false;
  /** Of the last frame since the restart. The position is -1 before the first. */
  framePosition: i64 = -1;
  frameTimeUs: f64 = 0;
  endTimeUs: f64 = 0;

  private readonly header: FrameHeader = new FrameHeader();
  private readonly next: FrameHeader = new FrameHeader();
  private readonly measurer: FrameMeasurer = new FrameMeasurer();
  private readonly budget: CheckBudget = new CheckBudget();
  private reportedLayout: i32 = 0;
  /** The frame of sound `anchorFrame` lies at `anchorUs`. A rate of 0 makes the next block the anchor. */
  private anchorUs: f64 = 0;
  private anchorFrame: i64 = 0;
  private anchorRate: i32 = 0;
  private endFrame: i64 = 0;
  private isTimedByNumber: bool = true;

  /** `framesPerNumber` is the size of a block as stated. The blocks themselves correct it. */
  constructor(
    private readonly streamLayout: i32,
    private framesPerNumber: i32,
  ) {
    super();
  }

  /** The first frame gets `timeUs`, or the time of its number if that is negative. */
  restart(timeUs: f64): void {
    this.framePosition = -1;
    this.isTimedByNumber = timeUs < 0;
    this.endTimeUs = max(timeUs, 0);
    this.anchorRate = 0;
  }

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    const end = data + sizeBytes;
    let from = data;
    for (let start: usize; (start = this.header.find(from, end, this.streamLayout));) {
      const startPosition = position + <i64>(start - data);
      const frameBytes = this.sizeOfFrame(start, end, startPosition, isLast);
      if (frameBytes == CUT_SHORT && !isLast) {
        // Asking for a share more keeps the work linear when bytes trickle in.
        this.wantedBytes = <i32>(end - start + ((end - start) >> 2) + 1);
        return startPosition;
      }
      from = start + max(frameBytes, 1);
      if (frameBytes <= DAMAGED) continue;
      this.takeFrame(start, frameBytes, startPosition);
      if (this.stopsAtFrame) return startPosition + frameBytes;
    }
    if (isLast) return position + sizeBytes;
    this.wantedBytes = MAX_HEADER_BYTES + 1;
    return position + max(<i32>(from - data), sizeBytes - MAX_HEADER_BYTES);
  }

  private sizeOfFrame(start: usize, end: usize, position: i64, isLast: bool): i32 {
    const header = this.header;
    const limit = min(end, start + header.maxFrameBytes);
    const nextStart = this.next.find(start + header.sizeBytes, limit, this.streamLayout);
    if (nextStart && header.isFollowedBy(this.next)) {
      this.framesPerNumber = this.next.number - header.number == 1 ? header.blockFrames : 1;
      return <i32>(nextStart - start);
    }
    if (!nextStart && limit == end && !isLast) return CUT_SHORT;
    if (!this.budget.allows(position)) return DAMAGED;
    const sizeBytes = this.measurer.measure(start, <i32>(end - start), header);
    this.budget.spend(this.measurer.walkedBytes);
    return sizeBytes;
  }

  private takeFrame(start: usize, sizeBytes: i32, position: i64): void {
    this.placeInTime();
    this.framePosition = position;
    const queue = this.queue;
    if (!queue) return;
    const layout = this.header.layout;
    if (layout != this.reportedLayout) emit(LAYOUT_EVENT, (this.reportedLayout = layout), 0, 0);
    queue.write(nearest(this.frameTimeUs), KEY_FRAME, start, sizeBytes);
  }

  /** Lost frames leave a gap. Where the numbers start again or the rate changes, times go on. */
  private placeInTime(): void {
    const header = this.header;
    const firstFrame = header.number * (header.hasVariableBlocks ? 1 : this.framesPerNumber);
    if (header.sampleRate != this.anchorRate || firstFrame < this.endFrame) {
      this.anchorUs = this.endTimeUs;
      this.anchorFrame = this.isTimedByNumber ? 0 : firstFrame;
      this.anchorRate = header.sampleRate;
      this.isTimedByNumber = false;
    }
    this.endFrame = firstFrame + header.blockFrames;
    this.frameTimeUs = this.timeOf(firstFrame);
    this.endTimeUs = this.timeOf(this.endFrame);
  }

  private timeOf(frame: i64): f64 {
    return this.anchorUs + (<f64>(frame - this.anchorFrame) * US_PER_SECOND) / this.anchorRate;
  }
}
