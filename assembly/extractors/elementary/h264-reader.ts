// The byte stream format of ITU-T H.264, annex B.
import { BitReader } from '../../bits/bit-reader';
import { ByteBuffer } from '../../bits/byte-buffer';
import { StartCodeReader, UNIT_HEADER_BYTES } from './start-code-reader';

/** nal_unit_type, table 7-1. */
const SLICE = 1;
const PARTITION_A = 2;
const IDR_SLICE = 5;
const SEI = 6;
const SPS = 7;
const PPS = 8;
const DELIMITER = 9;

/** slice_type modulo 5, table 7-6. */
const I_SLICE = 2;
const SI_SLICE = 4;
const RECOVERY_POINT = 6;
const MAX_PARAMETER_SET_BYTES = 64 * 1024;

const bits = new BitReader();

/** A sample is an access unit. Its configuration is the parameter sets, each after its size in four bytes. */
export class H264Reader extends StartCodeReader {
  private isDelimited: bool = false;
  /** From a sequence parameter set on, until a picture uses them. */
  private readonly parameterSets: ByteBuffer = new ByteBuffer();
  private hasPps: bool = false;

  reset(): void {
    super.reset();
    this.clearParameterSets();
  }

  /** Clause 7.4.1.2.3. Where there are delimiters they decide, which keeps slices in any order together. */
  protected startsSample(header: usize, isStamped: bool): bool {
    const type = typeOf(header);
    if (type == DELIMITER) return this.hasPicture || !this.isInSample || isStamped;
    if (this.isInSample && (!this.hasPicture || (this.isDelimited && !isStamped))) return false;
    const isFirstSlice = isSlice(type) && (load<u8>(header, 1) & 0x80) != 0; // first_mb_in_slice is 0.
    return isFirstSlice || type == SEI || type == SPS || type == PPS;
  }

  protected startUnit(header: usize, isFirst: bool): void {
    const type = typeOf(header);
    if (isFirst) this.isDelimited = type == DELIMITER;
    if (this.hasPicture || !isSlice(type)) return;
    this.hasPicture = true;
    // An open GOP starts at an intra picture that is not IDR, and not every encoder gives it a recovery point.
    const isEntry = this.isRandomAccess || this.parameterSets.sizeBytes > 0;
    if (type == IDR_SLICE || (isEntry && isIntraSlice(header))) this.isKeyFrame = true;
    if (this.hasPps) this.reportConfig(this.parameterSets.start, this.parameterSets.sizeBytes);
    this.clearParameterSets();
  }

  protected endUnit(header: usize, sizeBytes: i32): void {
    const type = typeOf(header);
    if (type == SEI && hasRecoveryPoint(header + 1, header + sizeBytes)) this.isKeyFrame = true;
    else if (type == SPS || (type == PPS && this.parameterSets.sizeBytes > 0)) this.keepParameterSet(header, sizeBytes);
  }

  private keepParameterSet(header: usize, sizeBytes: i32): void {
    const sets = this.parameterSets;
    while (sizeBytes > 1 && load<u8>(header + sizeBytes - 1) == 0) sizeBytes--; // trailing_zero_8bits
    if (sets.sizeBytes + sizeBytes > MAX_PARAMETER_SET_BYTES) return;
    store<u32>(sets.reserve(sets.sizeBytes + sizeof<u32>()) + sets.sizeBytes, bswap<u32>(sizeBytes));
    sets.sizeBytes += sizeof<u32>();
    sets.append(header, sizeBytes);
    if (typeOf(header) == PPS) this.hasPps = true;
  }

  private clearParameterSets(): void {
    this.parameterSets.sizeBytes = 0;
    this.hasPps = false;
  }
}

function typeOf(header: usize): i32 {
  return load<u8>(header) & 0x1f;
}

function isSlice(type: i32): bool {
  return type == SLICE || type == PARTITION_A || type == IDR_SLICE;
}

/** Clause 7.3.3. */
function isIntraSlice(header: usize): bool {
  bits.reset(header + 1, UNIT_HEADER_BYTES - 1);
  readExpGolomb(); // first_mb_in_slice
  const sliceType = readExpGolomb() % 5;
  return sliceType == I_SLICE || sliceType == SI_SLICE;
}

function readExpGolomb(): u32 {
  const zeros = min<i32>(clz(bits.peekWord()), 24);
  bits.skip(zeros);
  return bits.read(zeros + 1) - 1;
}

/** Walks the messages of an SEI unit (clause 7.3.2.3). Precondition: two bytes before `at` may be read. */
function hasRecoveryPoint(at: usize, end: usize): bool {
  while (at < end) {
    let type = 0;
    do type += load<u8>(at);
    while (load<u8>(at++) == 0xff && at < end);
    if (type == RECOVERY_POINT) return true;
    let leftBytes = 0;
    do leftBytes += load<u8>(at);
    while (load<u8>(at++) == 0xff && at < end);
    for (; leftBytes > 0 && at < end; at++) {
      const isEmulationPrevention = load<u8>(at) == 3 && load<u16>(at - 2) == 0;
      if (!isEmulationPrevention) leftBytes--;
    }
  }
  return false;
}
