// Clause numbers in this folder are those of ISO/IEC 11172-3, and of 13818-3 for the low rates.
import { KILOBITS, SAMPLE_RATES } from './tables.generated';

export const HEADER_BYTES = 4;
export const MAX_CHANNELS = 2;
export const MAX_FRAME_LENGTH = 1152;
export const LOWEST_MPEG_1_RATE = 32000;
/** The free format at 640 kbit/s and 8 kHz, with padding. */
export const MAX_FRAME_BYTES = 5761;

const SYNC: u32 = 0xffe00000;
const MPEG_1 = 3;
const MPEG_2 = 2;
const RESERVED_VERSION = 1;
const JOINT_STEREO = 1;
const SINGLE_CHANNEL = 3;

export function frameLengthOf(layer: i32, isLowRate: bool): i32 {
  return layer == 1 ? 384 : layer == 3 && isLowRate ? 576 : MAX_FRAME_LENGTH;
}

/** Clause 2.4.2.3. */
export class FrameHeader {
  layer: i32 = 0;
  /** MPEG-2 or 2.5. */
  isLowRate: bool = false;
  hasChecksum: bool = false;
  /** 0 in the free format. */
  kilobits: i32 = 0;
  rateIndex: i32 = 0;
  sampleRate: i32 = 0;
  channelCount: i32 = 0;
  isJointStereo: bool = false;
  /** 0 but in joint stereo. */
  modeExtension: i32 = 0;
  private paddingSlots: i32 = 0;

  /** Returns false, and changes nothing, if `word` is no header. */
  parse(word: u32): bool {
    const version = i32(word >> 19) & 3;
    const layer = 4 - (i32(word >> 17) & 3);
    const bitrateIndex = i32(word >> 12) & 15;
    const frequency = i32(word >> 10) & 3;
    if (word < SYNC || version == RESERVED_VERSION || layer > 3 || bitrateIndex == 15 || frequency == 3) return false;
    const mode = i32(word >> 6) & 3;
    this.layer = layer;
    this.isLowRate = version != MPEG_1;
    this.hasChecksum = (word & 0x10000) == 0;
    this.kilobits = KILOBITS[(this.isLowRate ? 3 : 0) + layer - 1][bitrateIndex];
    this.rateIndex = (version == MPEG_1 ? 0 : version == MPEG_2 ? 3 : 6) + frequency;
    this.sampleRate = SAMPLE_RATES[this.rateIndex];
    this.paddingSlots = (word >> 9) & 1;
    this.channelCount = mode == SINGLE_CHANNEL ? 1 : 2;
    this.isJointStereo = mode == JOINT_STEREO;
    this.modeExtension = this.isJointStereo ? (word >> 4) & 3 : 0;
    return true;
  }

  get frameLength(): i32 {
    return frameLengthOf(this.layer, this.isLowRate);
  }

  /** Precondition: it is not in the free format. */
  get frameBytes(): i32 {
    const slotBytes = this.layer == 1 ? 4 : 1;
    return ((this.frameLength * this.kilobits * 125) / (this.sampleRate * slotBytes) + this.paddingSlots) * slotBytes;
  }

  /** With the checksum. */
  get sizeBytes(): i32 {
    return HEADER_BYTES + (this.hasChecksum ? 2 : 0);
  }
}
