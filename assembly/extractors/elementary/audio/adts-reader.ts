// The Audio Data Transport Stream, ISO/IEC 14496-3 clause 1.A.2.2.
import { loadU16, loadU24 } from '../../../bits/big-endian';
import { SampleQueue } from '../../../queue/sample-queue';
import { SyncFrameReader } from './sync-frame-reader';

const HEADER_BYTES = 7;
const CRC_BYTES = 2;
const POSITION_BYTES = 2;
/** The sync word and a layer of 0. */
const SYNC_MASK = 0xfff6;
const SYNC = 0xfff0;
const SAMPLE_RATE_COUNT = 13;
/** In the header's third and fourth bytes. */
const RATE_MASK = 0x3c00;
const CHANNELS_MASK = 0x01c0;
const PROGRAM_CONFIG_ELEMENT = 5;
/** Enough for the longest program config element, up to its comment. */
const PROGRAM_CONFIG_BYTES = 64;

/** A sample is a raw data block. Its configuration is the start of a frame, with any program config element. */
export class AdtsReader extends SyncFrameReader {
  private configSignature: i32 = -1;
  private lacksProgramConfig: bool = false;

  constructor(queue: SampleQueue) {
    super(queue);
    this.headerBytes = HEADER_BYTES;
  }

  protected frameSizeAt(header: usize): i32 {
    if ((loadU16(header) & SYNC_MASK) != SYNC || ((load<u8>(header, 2) >> 2) & 0xf) >= SAMPLE_RATE_COUNT) return 0;
    const sizeBytes = (loadU24(header + 3) >> 5) & 0x1fff;
    return sizeBytes > payloadOffsetOf(header) ? sizeBytes : 0;
  }

  protected signatureAt(header: usize): i32 {
    return loadU16(header + 2) & (RATE_MASK | CHANNELS_MASK);
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    const payloadOffset = payloadOffsetOf(frame);
    const payloadBytes = sizeBytes - payloadOffset;
    const blockCount = blockCountOf(frame);
    this.updateConfig(frame, payloadOffset, payloadBytes);
    this.skip(payloadOffset);
    // Only a frame with CRCs says where its blocks start. Otherwise it takes a decoder to part them.
    if (blockCount > 1 && hasCrc(frame)) this.commitBlocks(frame + HEADER_BYTES, blockCount, payloadBytes);
    else this.commitFrame(payloadBytes, blockCount * this.frameDurationUs);
  }

  /** `positions` holds the offset from the first block of each later one. A CRC follows every block. */
  private commitBlocks(positions: usize, blockCount: i32, payloadBytes: i32): void {
    for (let block = 0, start = 0; block < blockCount; block++) {
      const end = block + 1 < blockCount ? loadU16(positions + block * POSITION_BYTES) : payloadBytes;
      if (end <= start + CRC_BYTES || end > payloadBytes) {
        this.commitFrame(payloadBytes - start, (blockCount - block) * this.frameDurationUs);
        return;
      }
      this.commitFrame(end - start - CRC_BYTES, this.frameDurationUs);
      this.skip(CRC_BYTES);
      start = end;
    }
  }

  /** A layout that the header cannot name is often told in the first frame alone, which a seek would miss. */
  private updateConfig(frame: usize, payloadOffset: i32, payloadBytes: i32): void {
    const signature = this.signatureAt(frame);
    const needsProgramConfig = (signature & CHANNELS_MASK) == 0;
    const hasProgramConfig = needsProgramConfig && load<u8>(frame + payloadOffset) >> 5 == PROGRAM_CONFIG_ELEMENT;
    if (signature == this.configSignature && !(hasProgramConfig && this.lacksProgramConfig)) return;
    this.configSignature = signature;
    const configBytes = payloadOffset + (hasProgramConfig ? min(payloadBytes, PROGRAM_CONFIG_BYTES) : 0);
    this.lacksProgramConfig = !hasProgramConfig;
    if (this.reportConfig(frame, configBytes)) return;
    this.lacksProgramConfig = true;
    this.reportConfig(frame, payloadOffset);
  }
}

function hasCrc(header: usize): bool {
  return (load<u8>(header, 1) & 1) == 0;
}

function blockCountOf(header: usize): i32 {
  return (load<u8>(header, 6) & 3) + 1;
}

function payloadOffsetOf(header: usize): i32 {
  return HEADER_BYTES + (hasCrc(header) ? (blockCountOf(header) - 1) * POSITION_BYTES + CRC_BYTES : 0);
}
