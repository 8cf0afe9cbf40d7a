import { ByteBuffer } from '../../../bits/byte-buffer';
import { KEY_FRAME } from '../../../queue/sample-ring';
import { ElementaryReader } from '../elementary-reader';
import { StreamTags, tagHeaderBytesAt } from '../stream-tags';

/**
 * The base of audio whose frames each start with a sync word and tell their size. It finds the frames among junk and
 * tags, and keeps the time. A codec reads a header and makes samples of a frame.
 */
export abstract class SyncFrameReader extends ElementaryReader {
  readonly tags: StreamTags = new StreamTags();
  /** Whether the pending bytes start where a frame is due. */
  isInSync: bool = false;
  /** Of all the frames so far, for an average bit rate. */
  totalFrameBytes: f64 = 0;
  /** What `frameSizeAt` and `signatureAt` may read. At least 3. */
  protected headerBytes: i32 = 3;
  /**
   * Media3's rule: a stamp is that of the first frame that ends in its packet. If the start of that frame was not read,
   * it is taken to last as long as the next, so that times do not depend on where reading started.
   */
  protected takesLaterStamp: bool = false;

  private hasTime: bool = false;
  private timeUs: f64 = 0;
  private isStamped: bool = false;
  private hasJunkSinceStamp: bool = false;
  private hasLastFrame: bool = false;
  private lastFrameTimeUs: f64 = 0;
  private hasSignature: bool = false;
  private signature: i32 = 0;
  private readonly cutFrame: ByteBuffer = new ByteBuffer();
  private cutFrameTimeUs: f64 = 0;

  /** The size of the frame, at least `headerBytes` and bounded by the format, or 0 if this is no header. */
  protected abstract frameSizeAt(header: usize): i32;

  /** Makes samples of the frame that starts the pending bytes. What it leaves of the frame is skipped. */
  protected abstract readFrame(frame: usize, sizeBytes: i32): void;

  /** The fields of a header that stay the same from frame to frame. */
  protected signatureAt(_header: usize): i32 {
    return 0;
  }

  /** Looks ahead, for frames whose header does not tell their size. Returns false if that needs more bytes. */
  protected prepareFor(_start: usize, _pendingBytes: i32, _isEnd: bool): bool {
    return true;
  }

  parse(isEnd: bool): void {
    while (this.data.pendingBytes > 0 && this.readNext(isEnd));
  }

  reset(): void {
    super.reset();
    this.tags.reset();
    this.isInSync = this.hasTime = this.hasLastFrame = this.hasJunkSinceStamp = false;
  }

  /** For a stream without time stamps: the next frame is at `timeUs`. */
  restart(timeUs: f64, isInSync: bool): void {
    this.reset();
    this.hasTime = true;
    this.timeUs = timeUs;
    this.isInSync = isInSync;
  }

  holdCutFrame(): bool {
    if (!this.isInSync || !this.hasTime || this.tags.leftBytes > 0) return false;
    this.cutFrame.sizeBytes = 0;
    this.cutFrame.append(this.data.pendingStart, this.data.pendingBytes);
    this.cutFrameTimeUs = this.timeUs;
    return true;
  }

  /** Out of sync, so that the frame counts only if another follows it. */
  resumeCutFrame(): void {
    this.restart(this.cutFrameTimeUs, false);
    this.data.append(this.cutFrame.start, this.cutFrame.sizeBytes);
  }

  endTimeUs(): f64 {
    return this.hasTime ? this.timeUs : -Infinity;
  }

  /** The clock must come out the same whether or not anyone listens. */
  wantsPayload(): bool {
    return true;
  }

  /** Commits the first pending bytes, and moves the clock past them. */
  protected commitFrame(sizeBytes: i32, durationUs: f64, flags: i32 = KEY_FRAME): void {
    if (this.takesLaterStamp) this.moveToLaterStamp(sizeBytes, durationUs);
    this.hasLastFrame = this.hasTime;
    this.lastFrameTimeUs = this.timeUs;
    if (this.hasTime) this.commit(this.timeUs, flags, sizeBytes);
    else this.skip(sizeBytes);
    this.timeUs += durationUs;
  }

  /** Commits the first pending bytes as an addition to the last frame: at its time, and as no key frame. */
  protected commitAlongside(sizeBytes: i32): void {
    if (this.hasLastFrame) this.commit(this.lastFrameTimeUs, 0, sizeBytes);
    else this.skip(sizeBytes);
  }

  private moveToLaterStamp(sizeBytes: i32, durationUs: f64): void {
    const lastPosition = this.position + sizeBytes - 1;
    if (this.stamps.hasUpTo(lastPosition)) this.takeStamp(lastPosition);
    else if (this.hasJunkSinceStamp && this.isStamped) this.timeUs += durationUs;
    this.hasJunkSinceStamp = false;
  }

  /** Takes a frame, a piece of a tag or a byte of junk. Returns false if that needs more bytes. */
  private readNext(isEnd: bool): bool {
    const start = this.data.pendingStart;
    const pendingBytes = this.data.pendingBytes;
    if (this.stamps.hasUpTo(this.position)) this.takeStamp(this.position);
    if (this.tags.leftBytes > 0) {
      this.skip(this.tags.take(start, pendingBytes, this.timeUs));
      return true;
    }
    if (pendingBytes < this.headerBytes || !this.prepareFor(start, pendingBytes, isEnd)) return false;
    const sizeBytes = this.frameSizeAt(start);
    if (sizeBytes == 0) return this.readTagOrJunk(isEnd);

    const signature = this.signatureAt(start);
    const isExpected = this.isInSync && (signature == this.signature || !this.hasSignature);
    if (isExpected) {
      if (pendingBytes < sizeBytes) return false;
    } else if (pendingBytes < sizeBytes + this.headerBytes) {
      if (!isEnd) return false;
      if (pendingBytes != sizeBytes) return this.skipJunk();
    } else if (!this.continuesAt(start + sizeBytes, signature)) return this.skipJunk();

    this.isInSync = this.hasSignature = true;
    this.signature = signature;
    this.totalFrameBytes += sizeBytes;
    const endPosition = this.position + sizeBytes;
    this.readFrame(start, sizeBytes);
    this.skip(<i32>(endPosition - this.position));
    return true;
  }

  /** A stamp is that of the first frame that starts in its packet (ITU-T H.222.0 clause 2.4.3.7). */
  private takeStamp(lastPosition: i64): void {
    const stamp = this.stamps.takeUpTo(lastPosition);
    this.hasTime = this.isStamped = true;
    this.hasJunkSinceStamp = false;
    this.timeUs = stamp.timeUs;
    if (stamp.position == this.position) this.isInSync = true;
  }

  /** Sync words occur by chance too, so one that comes unexpected must be borne out by what follows its frame. */
  private continuesAt(next: usize, signature: i32): bool {
    return tagHeaderBytesAt(next, false) > 0 || (this.frameSizeAt(next) > 0 && this.signatureAt(next) == signature);
  }

  private readTagOrJunk(isEnd: bool): bool {
    const data = this.data;
    const tagHeaderBytes = tagHeaderBytesAt(data.pendingStart, this.isInSync && !this.isStamped);
    if (tagHeaderBytes == 0) return this.skipJunk();
    if (data.pendingBytes < tagHeaderBytes) return isEnd && this.skipJunk();
    this.isInSync = this.tags.tryOpen(data.pendingStart, data.pendingBytes);
    return this.isInSync || this.skipJunk();
  }

  private skipJunk(): bool {
    this.isInSync = false;
    this.hasJunkSinceStamp = true;
    this.skip(1);
    return true;
  }
}
