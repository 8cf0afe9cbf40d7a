// MPEG audio: ISO/IEC 11172-3 and 13818-3 clause 2.4.1.3, and the lower rates of MPEG-2.5.
import { loadU32 } from '../../../bits/big-endian';
import { SampleQueue } from '../../../queue/sample-queue';
import { SyncFrameReader } from './sync-frame-reader';

const HEADER_BYTES = 4;
const SYNC: u32 = 0xffe00000;
/** The sync word, version, layer and sample rate. */
const STREAM_MASK: u32 = 0xfffe0c00;
const BITRATE_MASK: u32 = 0xf000;
const PADDING_BIT: u32 = 0x200;
/** Both bits are set for a single channel. */
const MODE_MASK: u32 = 0xc0;
const MPEG_1 = 3;
const MPEG_2 = 2;
const RESERVED_VERSION = 1;
/** As in src/extractors/frame-file/frame-syntaxes.ts. The most is 640 kbit/s at 32 kHz. */
const MIN_FREE_FRAME_BYTES = 24;
const MAX_FREE_FRAME_BYTES = 2880;
const XING: u32 = 0x58696e67;
const INFO: u32 = 0x496e666f;
const VBRI: u32 = 0x56425249;
const VBRI_OFFSET = 36;

const MPEG_1_SAMPLE_RATES: StaticArray<i32> = [44100, 48000, 32000];
const BITRATES_PER_ROW = 15;
// prettier-ignore
const KILOBITS: StaticArray<u16> = [
  0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448, // MPEG-1 layer I
  0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, // MPEG-1 layer II
  0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, // MPEG-1 layer III
  0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256, // MPEG-2 layer I
  0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, // MPEG-2 layers II and III
];

/** A sample is a whole frame. Its configuration is a header without what changes from frame to frame. */
export class MpegAudioReader extends SyncFrameReader {
  private lastConfig: u32 = 0;
  /** The free format states no size: it is measured once, without padding, for frames of this signature. */
  private freeSignature: u32 = 0;
  private freeFrameBytes: i32 = 0;
  private hasStatedSizes: bool = false;

  constructor(queue: SampleQueue) {
    super(queue);
    this.headerBytes = HEADER_BYTES;
  }

  protected prepareFor(start: usize, pendingBytes: i32, isEnd: bool): bool {
    const header = loadU32(start);
    if (header & BITRATE_MASK || !isHeader(header)) return true;
    // Binary junk is full of what looks like a free format header.
    if (this.hasStatedSizes && !this.isInSync) return true;
    const signature = header & STREAM_MASK;
    if (signature == this.freeSignature && this.isInSync) return true;
    for (let sizeBytes = MIN_FREE_FRAME_BYTES; sizeBytes <= MAX_FREE_FRAME_BYTES; sizeBytes += slotBytesOf(header)) {
      const second = sizeBytes + paddingBytesOf(header);
      if (second + HEADER_BYTES > pendingBytes) return isEnd;
      if (!isFreeHeaderAt(start + second, signature)) continue;
      const third = second + sizeBytes + paddingBytesOf(loadU32(start + second));
      if (third + HEADER_BYTES > pendingBytes) {
        if (!isEnd) return false;
        if (third != pendingBytes) continue;
      } else if (!isFreeHeaderAt(start + third, signature)) continue;
      this.freeSignature = signature;
      this.freeFrameBytes = sizeBytes;
      break;
    }
    return true;
  }

  protected frameSizeAt(at: usize): i32 {
    const header = loadU32(at);
    if (!isHeader(header)) return 0;
    if (header & BITRATE_MASK) return statedSizeOf(header);
    return (header & STREAM_MASK) == this.freeSignature ? this.freeFrameBytes + paddingBytesOf(header) : 0;
  }

  protected signatureAt(at: usize): i32 {
    return loadU32(at) & STREAM_MASK;
  }

  protected readFrame(frame: usize, sizeBytes: i32): void {
    const header = loadU32(frame);
    this.hasStatedSizes = (header & BITRATE_MASK) != 0;
    if (isInfoFrame(frame, sizeBytes)) {
      this.totalFrameBytes -= sizeBytes;
      return;
    }
    const config = (header & STREAM_MASK) | (isMono(header) ? MODE_MASK : 0);
    if (config != this.lastConfig) {
      this.lastConfig = config;
      const bytes = memory.data(2 * 16); // with the padding that a copy may read
      store<u32>(bytes, bswap<u32>(config));
      this.reportConfig(bytes, HEADER_BYTES);
    }
    this.commitFrame(sizeBytes, this.frameDurationUs);
  }
}

function versionOf(header: u32): i32 {
  return (header >> 19) & 3;
}

/** 4 is reserved. */
function layerOf(header: u32): i32 {
  return 4 - ((header >> 17) & 3);
}

function sampleRateIndexOf(header: u32): i32 {
  return (header >> 10) & 3;
}

function isMono(header: u32): bool {
  return (header & MODE_MASK) == MODE_MASK;
}

function slotBytesOf(header: u32): i32 {
  return layerOf(header) == 1 ? 4 : 1;
}

function paddingBytesOf(header: u32): i32 {
  return header & PADDING_BIT ? slotBytesOf(header) : 0;
}

function isHeader(header: u32): bool {
  if (header < SYNC || versionOf(header) == RESERVED_VERSION || layerOf(header) > 3) return false;
  return (header & BITRATE_MASK) != BITRATE_MASK && sampleRateIndexOf(header) < MPEG_1_SAMPLE_RATES.length;
}

function isFreeHeaderAt(at: usize, signature: u32): bool {
  return (loadU32(at) & (STREAM_MASK | BITRATE_MASK)) == signature;
}

/** Precondition: `isHeader(header)`. */
function statedSizeOf(header: u32): i32 {
  const version = versionOf(header);
  const layer = layerOf(header);
  const row = version == MPEG_1 ? layer - 1 : layer == 1 ? 3 : 4;
  const bitrate = 1000 * <i32>unchecked(KILOBITS[row * BITRATES_PER_ROW + <i32>((header & BITRATE_MASK) >> 12)]);
  const halvings = version == MPEG_1 ? 0 : version == MPEG_2 ? 1 : 2;
  const sampleRate = unchecked(MPEG_1_SAMPLE_RATES[sampleRateIndexOf(header)]) >> halvings;
  const slotsPerBit = layer == 1 ? 12 : layer == 3 && version != MPEG_1 ? 72 : 144;
  return ((slotsPerBit * bitrate) / sampleRate) * slotBytesOf(header) + paddingBytesOf(header);
}

/**
 * Whether the frame describes a file and holds no sound, as in src/extractors/mp3/info-frame.ts. Joined files have
 * several. The zeros beside the name keep sound from passing for one.
 */
function isInfoFrame(frame: usize, sizeBytes: i32): bool {
  const header = loadU32(frame);
  if (layerOf(header) != 3) return false;
  const sideInfoBytes = versionOf(header) == MPEG_1 ? (isMono(header) ? 17 : 32) : isMono(header) ? 9 : 17;
  const offset = HEADER_BYTES + sideInfoBytes;
  if (offset + 8 > sizeBytes) return false;
  const name = loadU32(frame + offset);
  if (name == XING || name == INFO) return load<u16>(frame + offset, 4) == 0;
  if (VBRI_OFFSET + 8 > sizeBytes) return false;
  return loadU32(frame + VBRI_OFFSET) == VBRI && load<u8>(frame + VBRI_OFFSET, 4) == 0;
}
