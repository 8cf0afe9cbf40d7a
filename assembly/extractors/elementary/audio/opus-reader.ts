// Opus with a control header before each packet, as Xiph's draft for MPEG-2 transport streams has it.
import { loadU16 } from '../../../bits/big-endian';
import { opusFrames } from '../../ogg/packet-durations';
import { SyncFrameReader } from './sync-frame-reader';

const PREFIX = 0x3ff;
const PREFIX_SHIFT = 5;
const FLAGS_BYTES = 2;
const HAS_START_TRIM = 0x10;
const HAS_END_TRIM = 0x08;
const HAS_EXTENSION = 0x04;
const TRIM_BYTES = 2;
const TRIM_MASK = 0x1fff;
/** 120 ms of eight streams at the highest rate fit. */
const MAX_PACKET_BYTES = 64 * 1024;
const FRAMES_PER_US: f64 = 0.048;

/** A sample is a packet. The configuration is the start trim of the first one, in two bytes. */
export class OpusReader extends SyncFrameReader {
  private hasConfig: bool = false;
  /** Of the control header that was last measured. */
  private packetBytes: i32 = 0;
  private trimsOffset: i32 = 0;

  /** The header's length varies. While it is not whole, the frame is said to reach past the pending bytes. */
  protected frameSizeAt(header: usize): i32 {
    const flags = loadU16(header);
    if (flags >> PREFIX_SHIFT != PREFIX) return 0;
    const availableBytes = <i32>(this.data.pendingStart + this.data.pendingBytes - header);
    let offset = FLAGS_BYTES;
    this.packetBytes = 0;
    for (let part = 0xff; part == 0xff; this.packetBytes += part) {
      if (offset == availableBytes) return offset + 1;
      if (this.packetBytes > MAX_PACKET_BYTES) return 0;
      part = load<u8>(header + offset++);
    }
    this.trimsOffset = offset;
    offset += TRIM_BYTES * popcnt(flags & (HAS_START_TRIM | HAS_END_TRIM));
    if (flags & HAS_EXTENSION) offset += 1 + (offset < availableBytes ? <i32>load<u8>(header + offset) : 0);
    return offset + this.packetBytes;
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    this.frameSizeAt(frame);
    const packetBytes = this.packetBytes;
    const frameCount = packetBytes ? opusFrames(frame + sizeBytes - packetBytes, packetBytes) : 0;
    if (frameCount <= 0) return;
    const flags = loadU16(frame);
    const trims = frame + this.trimsOffset;
    const startTrimBytes = flags & HAS_START_TRIM ? TRIM_BYTES : 0;
    if (!this.hasConfig) this.reportDelay(startTrimBytes ? loadU16(trims) & TRIM_MASK : 0);
    const endFrames = flags & HAS_END_TRIM ? min(loadU16(trims + startTrimBytes) & TRIM_MASK, frameCount) : 0;
    this.skip(sizeBytes - packetBytes);
    this.queue.trimEndFrames = endFrames;
    this.commitFrame(packetBytes, (frameCount - endFrames) / FRAMES_PER_US);
    this.queue.trimEndFrames = 0;
  }

  private reportDelay(delayFrames: i32): void {
    const bytes = memory.data(2 * 16); // with the padding that a copy may read
    store<u16>(bytes, bswap<u16>(<u16>delayFrames));
    this.hasConfig = this.reportConfig(bytes, TRIM_BYTES) > 0;
  }
}
