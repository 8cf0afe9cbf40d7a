import { MAX_SAMPLE_BYTES } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { ElementaryReader } from './elementary-reader';
import { RANDOM_ACCESS } from './packet-stamps';
import { findStartCode } from './start-code-scan';

const START_CODE_BYTES = 3;
/** What `startsSample` and `startUnit` may read of a unit. Past the end of the stream those bytes are arbitrary. */
export const UNIT_HEADER_BYTES = 8;

/**
 * The base of video whose units each follow `00 00 01`. It finds the units, times the samples and commits them. A codec
 * says where a sample starts and what its units make of it.
 */
export abstract class StartCodeReader extends ElementaryReader {
  /** Whether a zero before a start code belongs to it, as with NAL units. */
  protected hasLongStartCodes: bool = true;

  /** These describe the open sample. One without a picture is dropped. */
  protected isInSample: bool = false;
  protected hasPicture: bool = false;
  protected isKeyFrame: bool = false;
  protected isRandomAccess: bool = false;

  private hasTime: bool = false;
  private timeUs: f64 = 0;
  /** Offsets among the pending bytes, which start with the open sample. */
  private scanOffset: i32 = 0;
  private unitOffset: i32 = 0;

  /** Whether the unit at `header` opens a sample. `isStamped` says that a time stamp waits for one. */
  protected abstract startsSample(header: usize, isStamped: bool): bool;

  /** A unit of the open sample starts. */
  protected abstract startUnit(header: usize, isFirst: bool): void;

  /** The same unit is whole. Precondition: `sizeBytes` is positive. */
  protected abstract endUnit(header: usize, sizeBytes: i32): void;

  parse(isEnd: bool): void {
    const data = this.data;
    const heldBackBytes = isEnd ? START_CODE_BYTES : START_CODE_BYTES + UNIT_HEADER_BYTES - 1;
    while (true) {
      const offset = findStartCode(data.pendingStart, this.scanOffset, data.pendingBytes - heldBackBytes);
      if (offset < 0) break;
      this.readStartCode(offset);
    }
    this.scanOffset = max(this.scanOffset, data.pendingBytes - heldBackBytes);
    if (data.pendingBytes > MAX_SAMPLE_BYTES) this.reset();
    else if (isEnd) {
      this.closeUnit(data.pendingBytes);
      this.closeSample(data.pendingBytes);
    } else if (!this.isInSample && this.scanOffset > 1) {
      this.skip(this.scanOffset - 1); // The last byte may be the zero of a long start code.
      this.scanOffset = 1;
    }
  }

  reset(): void {
    super.reset();
    this.isInSample = this.hasPicture = this.hasTime = false;
    this.scanOffset = 0;
  }

  private readStartCode(codeOffset: i32): void {
    const code = this.data.pendingStart + codeOffset;
    const codePosition = this.position + codeOffset;
    const isLong = this.hasLongStartCodes && codeOffset > 0 && load<u8>(code - 1) == 0;
    const boundary = codeOffset - <i32>isLong;
    this.closeUnit(boundary);
    const isFirst = this.startsSample(code + START_CODE_BYTES, this.stamps.hasUpTo(codePosition));
    if (isFirst) {
      this.closeSample(boundary);
      this.openSample(codePosition);
    }
    this.unitOffset = this.scanOffset = <i32>(codePosition - this.position) + START_CODE_BYTES;
    if (this.isInSample) this.startUnit(this.data.pendingStart + this.unitOffset, isFirst);
  }

  private closeUnit(endOffset: i32): void {
    if (this.isInSample && endOffset > this.unitOffset) {
      this.endUnit(this.data.pendingStart + this.unitOffset, endOffset - this.unitOffset);
    }
  }

  private openSample(position: i64): void {
    this.isInSample = true;
    this.hasPicture = this.isKeyFrame = this.isRandomAccess = false;
    if (!this.stamps.hasUpTo(position)) return;
    const stamp = this.stamps.takeUpTo(position);
    this.hasTime = true;
    this.timeUs = stamp.timeUs;
    this.isRandomAccess = (stamp.flags & RANDOM_ACCESS) != 0;
  }

  private closeSample(sizeBytes: i32): void {
    if (!this.hasPicture || !this.hasTime || sizeBytes > MAX_SAMPLE_BYTES) return this.skip(sizeBytes);
    this.commit(this.timeUs, this.isKeyFrame ? KEY_FRAME : 0, sizeBytes);
    this.timeUs += this.frameDurationUs; // For a picture that comes without a stamp.
  }
}
