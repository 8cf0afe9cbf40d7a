import { BitReader } from '../../../bits/bit-reader';
import { Slice, SliceType } from '../stream/slice';
import { CavlcCoefficients, CHROMA_DC_CONTEXT } from './cavlc-coefficients';
import { ABSENT_COUNT, Neighbourhood } from './neighbourhood';
import { SCALING_ENTRY_BYTES, Scaling } from './scaling';
import {
  CHROMA_DC,
  FIRST_B_SUB_TYPE,
  FIRST_B_TYPE,
  FIRST_P_TYPE,
  I_PCM,
  LUMA_8X8,
  LUMA_DC,
  PCM_BYTES,
  SyntaxReader,
} from './syntax-reader';
import { PATTERNS } from './tables.generated';
import { packVector } from './vector-prediction';

const P_TYPE_COUNT = 5;
const B_TYPE_COUNT = 23;
const B_SUB_TYPE_COUNT = 13;
const PATTERN_COUNT = 48;
const CHROMA_MODE_COUNT = 4;
const QP_DELTA_CODE_COUNT = 53;
/** Beyond any run of macroblocks and any vector difference, yet short enough for one look at the bits. */
const CODE_LIMIT = 1 << 24;

function signedOf(code: i32): i32 {
  return select((code + 1) >> 1, -(code >> 1), code & 1);
}

/** The syntax elements in the codes of clauses 9.1 and 9.2. */
export class CavlcReader implements SyntaxReader {
  private readonly bits: BitReader = new BitReader();
  private readonly coefficients: CavlcCoefficients = new CavlcCoefficients();
  /** Where rbsp_stop_one_bit is. */
  private endBits: i32 = 0;
  private isB: bool = false;
  private interTypeCount: i32 = 0;
  /** What is left of mb_skip_run. Negative when the next one is due. */
  private skipsLeft: i32 = 0;

  constructor(private readonly around: Neighbourhood) {}

  start(slice: Slice, bits: BitReader): void {
    this.endBits = slice.endBits;
    this.bits.reset(bits.start, bits.sizeBytes);
    this.bits.skip(bits.positionBits);
    this.isB = slice.type == SliceType.B;
    this.interTypeCount = slice.type == SliceType.I ? 0 : slice.type == SliceType.B ? B_TYPE_COUNT : P_TYPE_COUNT;
    this.skipsLeft = -1;
    this.coefficients.hasFault = false;
  }

  @inline isBroken(): bool {
    return this.coefficients.hasFault || this.bits.isOverrun;
  }

  @inline readIsSkipped(): bool {
    if (this.skipsLeft < 0) this.skipsLeft = this.readBelow(CODE_LIMIT);
    return this.skipsLeft-- > 0;
  }

  @inline readIsLast(): bool {
    return this.skipsLeft <= 0 && this.bits.positionBits >= this.endBits;
  }

  readType(): i32 {
    const type = this.readBelow(this.interTypeCount + I_PCM + 1);
    if (type >= this.interTypeCount) return type - this.interTypeCount;
    return type + (this.isB ? FIRST_B_TYPE : FIRST_P_TYPE);
  }

  readSubType(): i32 {
    return this.isB ? FIRST_B_SUB_TYPE + this.readBelow(B_SUB_TYPE_COUNT) : this.readBelow(FIRST_B_SUB_TYPE);
  }

  readPcm(): usize {
    const bits = this.bits;
    bits.alignToByte();
    const samples = bits.start + (bits.positionBits >> 3);
    bits.skip(8 * PCM_BYTES);
    return bits.isOverrun ? 0 : samples;
  }

  readHasTransform8x8(): bool {
    return this.bits.readFlag();
  }

  readIntraMode(predicted: i32): i32 {
    const code = this.bits.peek(4);
    const isPredicted = code >= 8;
    this.bits.skip(select(1, 4, isPredicted));
    return select(predicted, code + i32(code >= predicted), isPredicted);
  }

  readChromaMode(): i32 {
    return this.readBelow(CHROMA_MODE_COUNT);
  }

  readReference(_list: i32, _quarters: i32, count: i32): i32 {
    return count == 2 ? i32(!this.bits.readFlag()) : this.readBelow(count);
  }

  readDifference(_list: i32, _block: i32, _width: i32, _height: i32): i32 {
    const x = signedOf(this.readBelow(CODE_LIMIT));
    return packVector(x, signedOf(this.readBelow(CODE_LIMIT)));
  }

  readPattern(isIntra: bool): i32 {
    return unchecked(PATTERNS[2 * this.readBelow(PATTERN_COUNT) + i32(!isIntra)]);
  }

  readQpDelta(): i32 {
    return signedOf(this.readBelow(QP_DELTA_CODE_COUNT));
  }

  @inline omitQpDelta(): void {
    // No code depends on the last delta.
  }

  @inline readBlock(category: i32, block: i32, target: usize, row: usize, shift: i32): i32 {
    if (category == LUMA_8X8) return this.readBlock8x8(block, target, row, shift);
    const context = category == CHROMA_DC ? CHROMA_DC_CONTEXT : this.contextOf(block);
    const size = Scaling.sizeOf(category);
    const count = this.coefficients.read(this.bits, context, size, target, Scaling.skipDc(row, category), shift, 1);
    if (category != LUMA_DC && category != CHROMA_DC) store<u8>(this.around.current.counts + block, count);
    return count;
  }

  private readBlock8x8(firstBlock: i32, target: usize, row: usize, shift: i32): i32 {
    let total = 0;
    for (let part = 0; part < 4; part++, row += SCALING_ENTRY_BYTES) {
      const block = firstBlock + (part & 1) + 2 * (part & 2);
      const count = this.coefficients.read(this.bits, this.contextOf(block), 16, target, row, shift, 4);
      store<u8>(this.around.current.counts + block, count);
      total += count;
    }
    return total;
  }

  /** nC, clause 9.2.1: the mean of two neighbours, or the one that is available. */
  @inline private contextOf(block: i32): i32 {
    const sum = this.around.countLeftOf(block) + this.around.countAbove(block);
    return select((sum + 1) >> 1, sum & (ABSENT_COUNT - 1), sum < ABSENT_COUNT);
  }

  /** ue(v). A value that is not below `limit` breaks the slice, and reads as 0. */
  private readBelow(limit: i32): i32 {
    const word = this.bits.peekLongWord();
    const length = 2 * min(i32(clz(word)), 28) + 1;
    const value = u32(word >> u64(64 - length)) - 1;
    this.bits.skip(length);
    if (value < u32(limit)) return value;
    this.coefficients.hasFault = true;
    return 0;
  }
}
