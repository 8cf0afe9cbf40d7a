import { Marking, Picture } from './picture';
import { MAX_REFERENCE_FRAMES, Sps } from './sps';

/**
 * Owns the pictures, and gives them out in order, ITU-T H.264 clause C.4.5.3. Its caller takes all that are due before
 * it decodes more, so there are never more than the references, those held for reordering, and three in hand.
 */
export class PictureBuffer {
  /** The last one decoded, if it has the present size. */
  previous: Picture | null = null;
  /** Set when pictures of a former size were let go. */
  hasGarbage: bool = false;
  private readonly pictures: Picture[] = [];
  private lastId: i32 = 0;
  private period: i32 = 0;
  private reorderCount: i32 = 0;
  /** What a stream has shown that it needs, where it states less. */
  private provenReorderCount: i32 = 0;
  private lastOutputPoc: i32 = i32.MIN_VALUE;

  /** A picture that nothing needs, other than `inUse`. Its samples are stale. */
  acquire(sps: Sps, inUse: Picture | null = null): Picture {
    const picture = this.findFree(sps, inUse);
    picture.id = this.lastId = (this.lastId & (i32.MAX_VALUE >> 1)) + 1;
    picture.cropLeft = sps.cropLeft;
    picture.cropTop = sps.cropTop;
    picture.visibleWidth = sps.visibleWidth;
    picture.visibleHeight = sps.visibleHeight;
    picture.matrixCoefficients = sps.vui.matrixCoefficients;
    picture.fullRangeFlag = sps.vui.fullRangeFlag;
    picture.pixelAspect = sps.vui.pixelAspect;
    this.reorderCount = sps.reorderCount;
    return picture;
  }

  /** Makes all that wait due, since the order counts start anew or the stream ends. */
  endPeriod(): void {
    this.period++;
    this.lastOutputPoc = i32.MIN_VALUE;
  }

  queue(picture: Picture): void {
    picture.awaitsOutput = true;
    picture.period = this.period;
    if (picture.poc >= this.lastOutputPoc) return;
    this.provenReorderCount = min(max(this.provenReorderCount, this.reorderCount) + 1, MAX_REFERENCE_FRAMES);
  }

  /** The next picture, if no later one in the stream can come before it. It holds until the next `acquire`. */
  takeDue(): Picture | null {
    let first: Picture | null = null;
    let waitingCount = 0;
    for (let i = 0; i < this.pictures.length; i++) {
      const picture = this.pictures[i];
      if (!picture.awaitsOutput) continue;
      waitingCount++;
      if (!first || precedes(picture, first)) first = picture;
    }
    if (!first) return null;
    if (first.period == this.period) {
      if (waitingCount <= max(this.reorderCount, this.provenReorderCount)) return null;
      this.lastOutputPoc = first.poc;
    }
    first.awaitsOutput = false;
    return first;
  }

  private findFree(sps: Sps, inUse: Picture | null): Picture {
    const pictures = this.pictures;
    for (let i = pictures.length - 1; i >= 0; i--) {
      const picture = pictures[i];
      if (picture.awaitsOutput || picture.marking != Marking.Unused) continue;
      if (picture == this.previous || picture == inUse) continue;
      if (hasSizeOf(picture, sps)) return picture;
      pictures.splice(i, 1);
      this.hasGarbage = true;
    }
    const picture = new Picture(sps.widthInMbs, sps.heightInMbs);
    pictures.push(picture);
    return picture;
  }
}

export function hasSizeOf(picture: Picture, sps: Sps): bool {
  return picture.widthInMbs == sps.widthInMbs && picture.heightInMbs == sps.heightInMbs;
}

function precedes(a: Picture, b: Picture): bool {
  if (a.period != b.period) return a.period < b.period;
  return a.poc != b.poc ? a.poc < b.poc : a.id < b.id;
}
