import { MarkingCommands } from './commands';
import { concealFrame } from './concealment';
import { Picture } from './picture';
import { hasSizeOf, PictureBuffer } from './picture-buffer';
import { PictureOrder } from './picture-order';
import { Recovery } from './recovery';
import { buildLists } from './reference-lists';
import { References } from './references';
import { Slice, SliceType } from './slice';
import { SliceHeader } from './slice-header';

/** All that leads from one picture to the next: order counts, references and output. */
export class Sequence {
  readonly buffer: PictureBuffer = new PictureBuffer();
  readonly recovery: Recovery = new Recovery();
  /** Whether the present picture is to be given out. */
  isShown: bool = false;
  /** Whether reference frames were lost just before the present picture. */
  followsLoss: bool = false;
  private readonly order: PictureOrder = new PictureOrder();
  private readonly references: References = new References();
  private isStarted: bool = false;
  /** PrevRefFrameNum, ITU-T H.264 clause 7.4.3. */
  private lastFrameNumber: i32 = 0;
  /** Of the present picture, if it is a reference. */
  private marking: MarkingCommands | null = null;

  /** Takes a picture's first slice. Gives nothing while it waits for a place where decoding can start. */
  startPicture(header: SliceHeader): Picture | null {
    const slice = header.slice;
    const sps = slice.sps;
    const previous = this.buffer.previous;
    if (previous && !hasSizeOf(previous, sps)) {
      this.buffer.previous = null;
      this.isStarted = false;
    }
    const gap = this.isStarted && !slice.isIdr ? this.gapBefore(slice) : 0;
    this.followsLoss = gap > 0 && !sps.allowsFrameNumberGaps;
    if (!this.isStarted || slice.isIdr || (this.followsLoss && this.recovery.isAnnounced)) {
      if (!this.recovery.canStartAt(slice)) return null;
      this.restartAt(slice);
    } else if (gap) {
      this.fillGap(slice, gap);
    }
    this.references.startPicture(sps, slice.frameNumber);
    this.marking = slice.isReference ? header.takeMarking() : null;
    const picture = this.buffer.acquire(sps);
    picture.poc = this.order.countOf(slice);
    this.isShown = this.recovery.admits(slice, picture.poc);
    return picture;
  }

  /** Gives a slice of `picture` its references. */
  prepareSlice(header: SliceHeader, picture: Picture): void {
    if (header.slice.type == SliceType.I) return;
    let standIn = this.buffer.previous;
    if (!standIn) {
      standIn = this.buffer.acquire(header.slice.sps, picture);
      concealFrame(standIn, null);
      this.buffer.previous = standIn;
    }
    buildLists(header, this.references, picture.poc, standIn);
  }

  finishPicture(picture: Picture): void {
    const marking = this.marking;
    if (marking) {
      this.references.add(picture, marking);
      this.lastFrameNumber = picture.frameNumber;
      if (marking.dropsAll) {
        picture.poc = 0;
        this.order.restartAtLastPicture();
        this.recovery.complete();
        this.buffer.endPeriod();
      }
    }
    this.buffer.previous = picture;
    if (this.isShown) this.buffer.queue(picture);
  }

  private restartAt(slice: Slice): void {
    this.isStarted = true;
    this.lastFrameNumber = slice.frameNumber - 1;
    this.references.clear();
    this.order.reset();
    this.buffer.endPeriod();
    this.recovery.startAt(slice);
  }

  /** How many frame numbers were left out. */
  private gapBefore(slice: Slice): i32 {
    const step = (slice.frameNumber - this.lastFrameNumber) & ((1 << slice.sps.frameNumberBits) - 1);
    return max(step - 1, 0);
  }

  /** Clause 8.2.5.2. Only the frames that would stay in the sliding window are made, and none is given out. */
  private fillGap(slice: Slice, gap: i32): void {
    const sps = slice.sps;
    for (let age = min(gap, sps.maxReferenceCount); age > 0; age--) {
      this.lastFrameNumber = (slice.frameNumber - age) & ((1 << sps.frameNumberBits) - 1);
      const frame = this.buffer.acquire(sps);
      concealFrame(frame, this.buffer.previous);
      this.references.startPicture(sps, this.lastFrameNumber);
      this.references.add(frame, null);
    }
  }
}
