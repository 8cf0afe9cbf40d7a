// The parameter sets of ITU-T H.264, as far as it takes to time a picture. The host makes formats of them.
import { bits, readNumber, readSignedNumber, skipNumbers } from './h264-syntax';

const SPS_COUNT = 32;
const PPS_COUNT = 256;
const MAX_COUNTER_BITS = 16;
const MAX_CYCLE_LENGTH = 255;
const MAX_SLICE_GROUPS = 8;
const YUV_444 = 3;
const PROFILES_WITH_CHROMA_FORMAT: StaticArray<i32> = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];

/** Clause 7.3.2.1.1. */
export class Sps {
  isValid: bool = false;
  hasChroma: bool = true;
  hasSeparatePlanes: bool = false;
  frameNumberBits: i32 = 0;
  orderType: i32 = 0;
  orderCountBits: i32 = 0;
  hasOrderDeltas: bool = false;
  nonReferenceOffset: i32 = 0;
  bottomFieldOffset: i32 = 0;
  /** The running sums of offset_for_ref_frame. */
  readonly cycleOffsets: i32[] = [];
  mayHaveFields: bool = false;

  /** From after the id. */
  read(profile: i32): void {
    this.hasChroma = true;
    this.hasSeparatePlanes = false;
    if (PROFILES_WITH_CHROMA_FORMAT.includes(profile)) this.readChromaFormat();
    this.frameNumberBits = min(readNumber(), MAX_COUNTER_BITS - 4) + 4;
    this.orderType = readNumber();
    if (this.orderType == 0) this.orderCountBits = min(readNumber(), MAX_COUNTER_BITS - 4) + 4;
    else if (this.orderType == 1) this.readOrderCycle();
    readNumber(); // max_num_ref_frames
    bits.skip(1); // gaps_in_frame_num_value_allowed_flag
    skipNumbers(2); // the size
    this.mayHaveFields = !bits.readFlag();
    this.isValid = !bits.isOverrun;
  }

  private readChromaFormat(): void {
    const chromaFormat = readNumber();
    this.hasSeparatePlanes = chromaFormat == YUV_444 && bits.readFlag();
    this.hasChroma = chromaFormat != 0 && !this.hasSeparatePlanes;
    skipNumbers(2); // bit depths
    bits.skip(1); // qpprime_y_zero_transform_bypass_flag
    if (!bits.readFlag()) return;
    for (let list = 0; list < (chromaFormat == YUV_444 ? 12 : 8); list++) {
      let leftCount = bits.readFlag() ? (list < 6 ? 16 : 64) : 0;
      for (let scale = 8; leftCount > 0 && scale != 0; leftCount--) scale = (scale + readSignedNumber()) & 0xff;
    }
  }

  private readOrderCycle(): void {
    this.hasOrderDeltas = !bits.readFlag();
    this.nonReferenceOffset = readSignedNumber();
    this.bottomFieldOffset = readSignedNumber();
    const offsets = this.cycleOffsets;
    offsets.length = min(readNumber(), MAX_CYCLE_LENGTH);
    for (let i = 0, sum = 0; i < offsets.length; i++) offsets[i] = sum += readSignedNumber();
  }
}

/** Clause 7.3.2.2. */
export class Pps {
  spsId: i32 = 0;
  hasBottomFieldOrder: bool = false;
  referenceCount0: i32 = 0;
  referenceCount1: i32 = 0;
  hasWeights: bool = false;
  hasBiWeights: bool = false;
  hasRedundantCount: bool = false;

  /** From after the id. */
  read(): void {
    this.spsId = readNumber() % SPS_COUNT;
    bits.skip(1); // entropy_coding_mode_flag
    this.hasBottomFieldOrder = bits.readFlag();
    skipSliceGroups(min(readNumber(), MAX_SLICE_GROUPS - 1) + 1);
    this.referenceCount0 = readNumber() + 1;
    this.referenceCount1 = readNumber() + 1;
    this.hasWeights = bits.readFlag();
    this.hasBiWeights = bits.read(2) == 1;
    skipNumbers(3); // quantisers
    bits.skip(2); // deblocking_filter_control_present_flag, constrained_intra_pred_flag
    this.hasRedundantCount = bits.readFlag();
  }
}

/** The last set of each id. */
export class ParameterSets {
  /** Whether any so far allows field pictures. */
  mayHaveFields: bool = false;
  private readonly spsById: StaticArray<Sps | null> = new StaticArray<Sps | null>(SPS_COUNT);
  private readonly ppsById: StaticArray<Pps | null> = new StaticArray<Pps | null>(PPS_COUNT);

  /** Of the open unit. */
  readSps(): void {
    const profile = bits.read(24) >> 16;
    const id = readNumber();
    if (id >= SPS_COUNT) return;
    let sps = this.spsById[id];
    if (!sps) this.spsById[id] = sps = new Sps();
    sps.read(profile);
    if (sps.mayHaveFields) this.mayHaveFields = true;
  }

  /** Of the open unit. */
  readPps(): void {
    const id = readNumber();
    if (id >= PPS_COUNT) return;
    let pps = this.ppsById[id];
    if (!pps) this.ppsById[id] = pps = new Pps();
    pps.read();
  }

  ppsOf(id: i32): Pps | null {
    return id < PPS_COUNT ? this.ppsById[id] : null;
  }

  spsOf(pps: Pps): Sps | null {
    const sps = this.spsById[pps.spsId];
    return sps && sps.isValid ? sps : null;
  }
}

function skipSliceGroups(count: i32): void {
  if (count == 1) return;
  const mapType = readNumber();
  if (mapType == 0) skipNumbers(count);
  else if (mapType == 2) skipNumbers(2 * (count - 1));
  else if (mapType == 6) bits.skip((min(readNumber(), bits.bitsLeft) + 1) * (32 - clz(count - 1)));
  else if (mapType != 1) {
    bits.skip(1); // slice_group_change_direction_flag
    readNumber(); // slice_group_change_rate_minus1
  }
}
