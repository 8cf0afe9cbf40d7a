import { BitReader } from '../../../bits/bit-reader';
import { ScalingLists } from './scaling-lists';
import { Fault, readSigned, readUnsigned } from './syntax';
import { LEVEL_BUFFER_MACROBLOCKS, LEVELS } from './tables.generated';
import { Vui } from './vui';

export const SPS_COUNT = 32;
export const MAX_REFERENCE_FRAMES = 16;
/** MaxFS of level 5.2, which holds 4096×2304. */
export const MAX_MACROBLOCKS = 36864;
export const MAX_SIDE_MACROBLOCKS = 512;
export const BASELINE_PROFILE = 66;
export const EXTENDED_PROFILE = 88;

const MAX_COUNTER_BITS = 16;
const MAX_CYCLE_LENGTH = 255;
const CONSTRAINT_SET_3 = 0x10;
const PROFILES_WITH_CHROMA_FORMAT: StaticArray<i32> = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
const FAULTS_BY_CHROMA_FORMAT: StaticArray<i32> = [Fault.Monochrome, Fault.None, Fault.Chroma422, Fault.Chroma444];

/** A sequence parameter set, ITU-T H.264 clause 7.3.2.1.1. */
export class Sps {
  id: i32 = 0;
  profile: i32 = 0;
  /** Why its pictures cannot be decoded. If there is a reason, the other fields are not to be used. */
  refusal: Fault = Fault.None;
  widthInMbs: i32 = 0;
  heightInMbs: i32 = 0;
  hasDirect8x8Inference: bool = false;
  frameNumberBits: i32 = 0;
  orderType: i32 = 0;
  orderCountBits: i32 = 0;
  hasOrderDeltas: bool = false;
  nonReferenceOffset: i32 = 0;
  bottomFieldOffset: i32 = 0;
  cycleLength: i32 = 0;
  /** The running sums of offset_for_ref_frame. */
  readonly cycleOffsets: StaticArray<i32> = new StaticArray<i32>(MAX_CYCLE_LENGTH);
  /** At least 1. */
  maxReferenceCount: i32 = 0;
  allowsFrameNumberGaps: bool = false;
  /** In luma samples. */
  cropLeft: i32 = 0;
  cropTop: i32 = 0;
  visibleWidth: i32 = 0;
  visibleHeight: i32 = 0;
  /** The most frames that may come before one in decoding order and after it in output order. */
  reorderCount: i32 = 0;
  readonly scalingLists: ScalingLists = new ScalingLists();
  readonly vui: Vui = new Vui();

  /** Returns whether it is well formed, which one that is refused can be. */
  read(bits: BitReader): bool {
    this.profile = bits.read(8);
    const constraints = bits.read(8);
    const level = bits.read(8);
    this.id = readUnsigned(bits);
    this.refusal = Fault.None;
    this.scalingLists.isPresent = false;
    if (this.id >= SPS_COUNT) return false;
    const isHigh = PROFILES_WITH_CHROMA_FORMAT.includes(this.profile);
    if (isHigh && !this.readSampleFormat(bits)) return false;
    if (this.refusal) return !bits.isOverrun;

    if (!this.readCounters(bits)) return false;
    this.maxReferenceCount = max(readUnsigned(bits), 1);
    this.allowsFrameNumberGaps = bits.readFlag();
    this.readSize(bits);
    if (bits.isOverrun || this.maxReferenceCount > MAX_REFERENCE_FRAMES) return false;
    if (this.refusal) return true;

    this.hasDirect8x8Inference = bits.readFlag();
    this.readCropping(bits);
    if (bits.isOverrun) return false;
    this.vui.read(bits);
    const isIntraOnly = isHigh && (constraints & CONSTRAINT_SET_3) != 0;
    if (this.orderType == 2 || isIntraOnly) this.reorderCount = 0;
    else if (this.vui.hasReorderCount) this.reorderCount = min(this.vui.reorderCount, MAX_REFERENCE_FRAMES);
    else this.reorderCount = this.bufferFramesOf(level);
    return true;
  }

  private readSampleFormat(bits: BitReader): bool {
    const chromaFormat = readUnsigned(bits);
    if (chromaFormat >= FAULTS_BY_CHROMA_FORMAT.length) return false;
    this.refusal = FAULTS_BY_CHROMA_FORMAT[chromaFormat];
    if (this.refusal) return true;
    if (readUnsigned(bits) | readUnsigned(bits)) this.refusal = Fault.BitDepth;
    else if (bits.readFlag()) this.refusal = Fault.Lossless;
    else this.scalingLists.read(bits, true);
    return true;
  }

  private readCounters(bits: BitReader): bool {
    this.frameNumberBits = min(readUnsigned(bits), MAX_COUNTER_BITS) + 4;
    this.orderType = readUnsigned(bits);
    this.orderCountBits = this.orderType == 0 ? min(readUnsigned(bits), MAX_COUNTER_BITS) + 4 : 0;
    if (this.orderType == 1) {
      this.hasOrderDeltas = !bits.readFlag();
      this.nonReferenceOffset = readSigned(bits);
      this.bottomFieldOffset = readSigned(bits);
      this.cycleLength = readUnsigned(bits);
      if (this.cycleLength > MAX_CYCLE_LENGTH) return false;
      for (let i = 0, sum = 0; i < this.cycleLength; i++) this.cycleOffsets[i] = sum += readSigned(bits);
    }
    return this.orderType <= 2 && max(this.frameNumberBits, this.orderCountBits) <= MAX_COUNTER_BITS;
  }

  private readSize(bits: BitReader): void {
    const width = (this.widthInMbs = min(readUnsigned(bits), MAX_SIDE_MACROBLOCKS) + 1);
    const height = (this.heightInMbs = min(readUnsigned(bits), MAX_SIDE_MACROBLOCKS) + 1);
    if (!bits.readFlag()) this.refusal = Fault.Interlaced;
    else if (max(width, height) > MAX_SIDE_MACROBLOCKS || width * height > MAX_MACROBLOCKS) {
      this.refusal = Fault.TooLarge;
    }
  }

  /** Cropping that would leave nothing is ignored. */
  private readCropping(bits: BitReader): void {
    this.cropLeft = this.cropTop = 0;
    this.visibleWidth = this.widthInMbs << 4;
    this.visibleHeight = this.heightInMbs << 4;
    if (!bits.readFlag()) return;
    const left = 2 * min(readUnsigned(bits), this.visibleWidth);
    const right = 2 * min(readUnsigned(bits), this.visibleWidth);
    const top = 2 * min(readUnsigned(bits), this.visibleHeight);
    const bottom = 2 * min(readUnsigned(bits), this.visibleHeight);
    if (left + right >= this.visibleWidth || top + bottom >= this.visibleHeight) return;
    this.cropLeft = left;
    this.cropTop = top;
    this.visibleWidth -= left + right;
    this.visibleHeight -= top + bottom;
  }

  /** MaxDpbFrames, clause A.3.1, but no less than the references need, since encoders understate the level. */
  private bufferFramesOf(level: i32): i32 {
    const index = LEVELS.indexOf(level);
    if (index < 0) return MAX_REFERENCE_FRAMES;
    const count = LEVEL_BUFFER_MACROBLOCKS[index] / (this.widthInMbs * this.heightInMbs);
    return min(max(count, this.maxReferenceCount), MAX_REFERENCE_FRAMES);
  }
}
