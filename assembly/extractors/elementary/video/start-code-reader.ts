import { ByteBuffer } from '../../../bits/byte-buffer';
import { MAX_SAMPLE_BYTES } from '../../../queue/sample-queue';
import { KEY_FRAME } from '../../../queue/sample-ring';
import { ElementaryReader } from '../elementary-reader';
import { RANDOM_ACCESS } from '../packet-stamps';
import { CaptionTracks } from './caption-tracks';
import { findStartCode } from './start-code-scan';

const START_CODE_BYTES = 3;
const MAX_HEADER_BYTES = 64 * 1024;
/** What `startsSample` and `startUnit` may read of a unit. Past the end of the stream those bytes are arbitrary. */
export const UNIT_HEADER_BYTES = 8;

/**
 * The base of video whose units each follow `00 00 01`. It finds the units, times the samples and commits them. A codec
 * says where a sample starts and what its units make of it.
 */
export abstract class StartCodeReader extends ElementaryReader {
  readonly captions: CaptionTracks = new CaptionTracks();
  /** Whether a zero before a start code belongs to it, as with NAL units. */
  protected hasLongStartCodes: bool = true;

  /** These describe the open sample. One without a picture is dropped. */
  protected isInSample: bool = false;
  protected hasPicture: bool = false;
  protected isKeyFrame: bool = false;
  protected isField: bool = false;
  protected isRandomAccess: bool = false;

  /** The units that describe the stream, with short start codes, until a picture uses them. */
  protected readonly headers: ByteBuffer = new ByteBuffer();
  /** Pending bytes before the open sample: closed samples that a subclass has yet to commit. */
  protected heldBytes: i32 = 0;

  private hasTime: bool = false;
  private timeUs: f64 = 0;
  /** From the start of the open sample. */
  private scanOffset: i32 = 0;
  private unitOffset: i32 = 0;

  /** Whether the unit at `header` opens a sample. `isStamped` says that a time stamp waits for one. */
  protected abstract startsSample(header: usize, isStamped: bool): bool;

  /** A unit of the open sample starts. */
  protected abstract startUnit(header: usize, isFirst: bool): void;

  /** The same unit is whole. Precondition: `sizeBytes` is positive. */
  protected abstract endUnit(header: usize, sizeBytes: i32): void;

  parse(isEnd: bool): void {
    const lookaheadBytes = isEnd ? START_CODE_BYTES : START_CODE_BYTES + UNIT_HEADER_BYTES - 1;
    while (true) {
      const offset = findStartCode(this.openStart, this.scanOffset, this.openBytes - lookaheadBytes);
      if (offset < 0) break;
      this.readStartCode(offset);
    }
    this.scanOffset = max(this.scanOffset, this.openBytes - lookaheadBytes);
    if (this.openBytes > MAX_SAMPLE_BYTES || isEnd) {
      if (this.openBytes > MAX_SAMPLE_BYTES) this.hasPicture = false;
      else this.closeUnit(this.openBytes);
      this.closeSample(this.openBytes);
      this.isInSample = this.hasPicture = false;
      this.scanOffset = 0;
    } else if (!this.isInSample && this.scanOffset > 1) {
      this.skip(this.scanOffset - 1); // The last byte may be the zero of a long start code.
      this.scanOffset = 1;
    }
  }

  reset(): void {
    super.reset();
    this.isInSample = this.hasPicture = this.hasTime = false;
    this.scanOffset = this.heldBytes = this.headers.sizeBytes = 0;
  }

  wantsPayload(): bool {
    return this.queue.isEnabled || this.captions.isWanted;
  }

  /** How long the open sample lasts. */
  protected get durationUs(): f64 {
    return this.isField ? this.frameDurationUs / 2 : this.frameDurationUs;
  }

  /** Takes the open sample, or what comes before the first. */
  protected closeSample(sizeBytes: i32): void {
    if (!this.hasPicture || !this.hasTime || sizeBytes > MAX_SAMPLE_BYTES) return this.skip(sizeBytes);
    this.commit(this.timeUs, this.isKeyFrame ? KEY_FRAME : 0, sizeBytes);
    this.timeUs += this.durationUs; // For a picture that comes without a stamp.
  }

  /** Adds a whole unit to `headers`. */
  protected keepHeader(header: usize, sizeBytes: i32): void {
    if (this.headers.sizeBytes + sizeBytes > MAX_HEADER_BYTES) return;
    this.headers.append(header - START_CODE_BYTES, START_CODE_BYTES + sizeBytes);
  }

  /** Empties `headers`, after making a format of them if they are complete. */
  protected reportHeaders(areComplete: bool): void {
    if (areComplete) this.reportConfig(this.headers.start, this.headers.sizeBytes);
    this.headers.sizeBytes = 0;
  }

  /** `ccData` is the open sample's, or 0. */
  protected addCaptions(ccData: usize): void {
    if (ccData && this.hasTime) this.captions.write(nearest(this.timeUs), ccData);
  }

  @inline private get openStart(): usize {
    return this.data.pendingStart + this.heldBytes;
  }

  @inline private get openBytes(): i32 {
    return this.data.pendingBytes - this.heldBytes;
  }

  private readStartCode(codeOffset: i32): void {
    const code = this.openStart + codeOffset;
    const codePosition = this.position + this.heldBytes + codeOffset;
    const isLong = this.hasLongStartCodes && codeOffset > 0 && load<u8>(code - 1) == 0;
    const boundary = codeOffset - <i32>isLong;
    this.closeUnit(boundary);
    const isFirst = this.startsSample(code + START_CODE_BYTES, this.stamps.hasUpTo(codePosition));
    if (isFirst) {
      this.closeSample(boundary);
      this.openSample(codePosition);
    }
    this.unitOffset = this.scanOffset = (isFirst ? <i32>isLong : codeOffset) + START_CODE_BYTES;
    if (this.isInSample) this.startUnit(this.openStart + this.unitOffset, isFirst);
  }

  private closeUnit(endOffset: i32): void {
    if (this.isInSample && endOffset > this.unitOffset) {
      this.endUnit(this.openStart + this.unitOffset, endOffset - this.unitOffset);
    }
  }

  private openSample(position: i64): void {
    this.isInSample = true;
    this.hasPicture = this.isKeyFrame = this.isField = this.isRandomAccess = false;
    if (!this.stamps.hasUpTo(position)) return;
    const stamp = this.stamps.takeUpTo(position);
    this.hasTime = true;
    this.timeUs = stamp.timeUs;
    this.isRandomAccess = (stamp.flags & RANDOM_ACCESS) != 0;
  }
}
