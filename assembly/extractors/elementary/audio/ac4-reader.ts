// The AC-4 sync frame, ETSI TS 103 190-1 annex G.
import { loadU16, loadU24 } from '../../../bits/big-endian';
import { BitReader } from '../../../bits/bit-reader';
import { SampleQueue } from '../../../queue/sample-queue';
import { SyncFrameReader } from './sync-frame-reader';

/** Its lowest bit is set if a CRC ends the frame. */
const SYNC = 0xac40;
const CRC_BYTES = 2;
const SIZE_ESCAPE = 0xffff;
const SHORT_HEADER_BYTES = 4;
const LONG_HEADER_BYTES = 7;
/** Of the table of contents: up to the frame rate, and at most up to the first presentation's level. */
const RATE_END_BYTES = 3;
const CONFIG_BYTES = 48;
/** Nearly 200 Mbit/s at the lowest frame rate. */
const MAX_FRAME_BYTES = 1024 * 1024;
const FRAME_RATE_COUNT = 14;

const bits = new BitReader();

/** A sample is a whole sync frame. The configuration is the start of its table of contents. */
export class Ac4Reader extends SyncFrameReader {
  private configSignature: i32 = -1;
  /** Whether the first pending bytes state a size that reaches over the start of another frame. */
  private isOverlong: bool = false;

  constructor(queue: SampleQueue) {
    super(queue);
    this.headerBytes = LONG_HEADER_BYTES + RATE_END_BYTES;
    this.takesLaterStamp = true;
  }

  /** Nothing guards a frame's size, and one that is damaged would swallow up to 64 KiB of good frames. */
  protected prepareFor(start: usize, pendingBytes: i32, isEnd: bool): bool {
    this.isOverlong = false;
    const sizeBytes = this.frameSizeAt(start);
    if (sizeBytes == 0 || sizeBytes == pendingBytes) return true;
    const lastOffset = pendingBytes - this.headerBytes;
    if (sizeBytes > lastOffset && !isEnd) return false;
    if (sizeBytes <= lastOffset && this.frameSizeAt(start + sizeBytes) > 0) return true;
    const signature = this.signatureAt(start);
    for (let at = 1; at < sizeBytes && at <= lastOffset && !this.isOverlong; at++) {
      this.isOverlong = this.frameSizeAt(start + at) > 0 && this.signatureAt(start + at) == signature;
    }
    return true;
  }

  protected frameSizeAt(header: usize): i32 {
    if (this.isOverlong) return 0;
    const sync = loadU16(header);
    if ((sync & ~1) != SYNC || (this.signatureAt(header) & 0xf) >= FRAME_RATE_COUNT) return 0;
    const rawOffset = rawOffsetOf(header);
    const rawBytes = rawOffset == LONG_HEADER_BYTES ? loadU24(header + SHORT_HEADER_BYTES) : loadU16(header + 2);
    const sizeBytes = rawOffset + rawBytes + (sync & 1) * CRC_BYTES;
    return sizeBytes >= this.headerBytes && sizeBytes <= MAX_FRAME_BYTES ? sizeBytes : 0;
  }

  /** bitstream_version, fs_index and frame_rate_index. */
  protected signatureAt(header: usize): i32 {
    bits.reset(header + rawOffsetOf(header), RATE_END_BYTES);
    const version = bits.read(2);
    bits.skip(10); // sequence_counter
    if (bits.readFlag() && bits.read(3) > 0) bits.skip(2); // wait_frames, br_code
    return (version << 5) | bits.read(1 + 4);
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    const signature = this.signatureAt(frame);
    if (signature != this.configSignature) {
      const rawOffset = rawOffsetOf(frame);
      if (!this.reportConfig(frame + rawOffset, min(sizeBytes - rawOffset, CONFIG_BYTES))) return;
      this.configSignature = signature;
    }
    this.commitFrame(sizeBytes, this.frameDurationUs);
  }
}

function rawOffsetOf(header: usize): i32 {
  return loadU16(header + 2) == SIZE_ESCAPE ? LONG_HEADER_BYTES : SHORT_HEADER_BYTES;
}
