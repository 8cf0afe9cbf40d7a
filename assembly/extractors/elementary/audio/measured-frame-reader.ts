import { loadU32 } from '../../../bits/big-endian';
import { ElementaryReader } from '../elementary-reader';
import { DATA_ALIGNED } from '../packet-stamps';

/** What `measure` answers in place of a size. */
export const NO_FRAME = 0;
export const NEEDS_MORE = -1;
/** A frame starts here and takes its time, but is of no use. */
export const DAMAGED = -2;

export const SYNC_WORD_BYTES = 4;

/**
 * The base of audio whose frames have no header of a fixed length that tells their size, as `SyncFrameReader` needs. A
 * codec walks the parts of a frame to measure it. A stamp belongs to the first frame that starts in its packet.
 */
export abstract class MeasuredFrameReader extends ElementaryReader {
  /** Whether the pending bytes follow a frame, or start a packet that is marked as aligned. */
  protected isInSync: bool = false;
  protected isAtPacketStart: bool = false;

  private hasTime: bool = false;
  private timeUs: f64 = 0;
  /** Frames that were dropped since the stamp, before any had told how long they last. */
  private untimedCount: i32 = 0;

  /** The size of the frame at `start`, which is at most `availableBytes`, or one of the answers above. */
  protected abstract measure(start: usize, availableBytes: i32, isEnd: bool): i32;

  /** Calls `commitFrame` or `dropFrame` for the frame that was just measured. */
  protected abstract readFrame(frame: usize, sizeBytes: i32): void;

  /** For `hidesFrame`. */
  protected isSyncWord(_word: u32): bool {
    return false;
  }

  parse(isEnd: bool): void {
    const data = this.data;
    while (data.pendingBytes > 0) {
      if (this.stamps.hasUpTo(this.position)) this.takeStamp();
      const sizeBytes = this.measure(data.pendingStart, data.pendingBytes, isEnd);
      if (sizeBytes == NEEDS_MORE && !isEnd) return;
      if (sizeBytes > 0) this.readFrame(data.pendingStart, sizeBytes);
      else if (sizeBytes == DAMAGED) this.dropFrame(1);
      else this.skip(1);
      this.isInSync = sizeBytes > 0;
      this.isAtPacketStart = false;
    }
  }

  reset(): void {
    super.reset();
    this.isInSync = this.isAtPacketStart = this.hasTime = false;
  }

  endTimeUs(): f64 {
    return this.hasTime ? this.timeUs : -Infinity;
  }

  /** The clock must come out the same whether or not anyone listens. */
  wantsPayload(): bool {
    return true;
  }

  protected commitFrame(sizeBytes: i32, durationUs: f64, flags: i32): void {
    this.timeUs += this.untimedCount * this.frameDurationUs;
    this.untimedCount = 0;
    if (this.hasTime) this.commit(this.timeUs, flags, sizeBytes);
    else this.skip(sizeBytes);
    this.timeUs += durationUs;
  }

  protected dropFrame(sizeBytes: i32): void {
    this.skip(sizeBytes);
    if (this.frameDurationUs > 0) this.timeUs += this.frameDurationUs;
    else this.untimedCount++;
  }

  /**
   * Whether a frame's stated size reaches over the start of another. Ask only if no sync word follows it, since one may
   * lie within by chance. Precondition: 3 bytes after the frame may be read.
   */
  protected hidesFrame(frame: usize, sizeBytes: i32): bool {
    for (let at = 1; at < sizeBytes; at++) if (this.isSyncWord(loadU32(frame + at))) return true;
    return false;
  }

  private takeStamp(): void {
    const stamp = this.stamps.takeUpTo(this.position);
    this.hasTime = true;
    this.timeUs = stamp.timeUs;
    this.untimedCount = 0;
    this.isAtPacketStart = stamp.position == this.position;
    if (this.isAtPacketStart && stamp.flags & DATA_ALIGNED) this.isInSync = true;
  }
}
