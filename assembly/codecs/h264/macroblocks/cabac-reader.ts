import { BitReader } from '../../../bits/bit-reader';
import { HAS_LEFT, HAS_TOP } from '../pixels/intra-neighbours';
import { Slice, SliceType } from '../stream/slice';
import { CabacCoefficients, CODED_FLAG, firstContext } from './cabac-coefficients';
import { CabacEngine } from './cabac-engine';
import { DIRECT, INTRA_NXN, Macroblock, SKIPPED } from './macroblock-table';
import { ABSENT_COUNT, Neighbourhood } from './neighbourhood';
import {
  B_DIRECT_16X16,
  CHROMA_DC,
  FIRST_B_SUB_TYPE,
  FIRST_B_TYPE,
  FIRST_P_TYPE,
  I_NXN,
  I_PCM,
  LUMA_8X8,
  LUMA_DC,
  PCM_BYTES,
  SyntaxReader,
} from './syntax-reader';
import { packVector } from './vector-prediction';

// ctxIdxOffset, table 9-34.
const I_TYPE = 3;
const P_SKIP = 11;
const P_TYPE = 14;
const P_INTRA_TYPE = 17;
const P_SUB_TYPE = 21;
const B_SKIP = 24;
const B_TYPE = 27;
const B_INTRA_TYPE = 32;
const B_SUB_TYPE = 36;
const DIFFERENCE_X = 40;
const DIFFERENCE_Y = 47;
const REFERENCE = 54;
const QP_DELTA = 60;
const CHROMA_MODE = 64;
const IS_MODE_PREDICTED = 68;
const OTHER_MODE = 69;
const LUMA_PATTERN = 73;
const CHROMA_PATTERN = 77;
const TRANSFORM_SIZE = 399;

/** The size at which the unary prefix of a vector difference ends. */
const ESCAPE_DIFFERENCE = 9;
/** Contexts only ask whether a sum of two differences is above 32, so this much can stand for more. */
const LARGE_DIFFERENCE = 33;
const MAX_QP_DELTA_CODE = 52;

/** The binarizations of clause 9.3.2, with the contexts of clause 9.3.3.1. */
export class CabacReader implements SyntaxReader {
  private readonly engine: CabacEngine = new CabacEngine();
  private end: usize = 0;
  private isI: bool = false;
  private isB: bool = false;
  private hadQpDelta: bool = false;
  private hasFault: bool = false;

  constructor(private readonly around: Neighbourhood) {}

  start(slice: Slice, bits: BitReader): void {
    this.isI = slice.type == SliceType.I;
    this.isB = slice.type == SliceType.B;
    this.hadQpDelta = false;
    this.hasFault = false;
    this.end = bits.start + bits.sizeBytes;
    this.engine.resetContexts(this.isI ? 0 : 1 + slice.cabacInitIndex, slice.qp);
    this.startEngine(bits.start + ((bits.positionBits + 7) >> 3));
  }

  @inline isBroken(): bool {
    return this.hasFault || this.engine.isOverrun;
  }

  @inline readIsSkipped(): bool {
    const increment = i32(this.around.left.kind != SKIPPED) + i32(this.around.top.kind != SKIPPED);
    return this.engine.decideInline(select(B_SKIP, P_SKIP, this.isB) + increment) != 0;
  }

  @inline readIsLast(): bool {
    return this.engine.terminate();
  }

  readType(): i32 {
    if (this.isB) return this.readBType();
    if (!this.isI) return this.readPType();
    const increment = i32(this.around.left.kind > INTRA_NXN) + i32(this.around.top.kind > INTRA_NXN);
    return this.engine.decide(I_TYPE + increment) ? this.readWholeIntraType(I_TYPE + 3, 1) : I_NXN;
  }

  /** Table 9-38. */
  readSubType(): i32 {
    const engine = this.engine;
    if (this.isB) return FIRST_B_SUB_TYPE + this.readBSubType();
    if (engine.decide(P_SUB_TYPE)) return 0;
    return engine.decide(P_SUB_TYPE + 1) ? 3 - engine.decide(P_SUB_TYPE + 2) : 1;
  }

  readPcm(): usize {
    const samples = this.engine.position;
    if (samples + PCM_BYTES > this.end) return 0;
    this.startEngine(samples + PCM_BYTES);
    return samples;
  }

  readHasTransform8x8(): bool {
    const increment = i32(this.around.left.hasTransform8x8) + i32(this.around.top.hasTransform8x8);
    return this.engine.decide(TRANSFORM_SIZE + increment) != 0;
  }

  readIntraMode(predicted: i32): i32 {
    if (this.engine.decideInline(IS_MODE_PREDICTED)) return predicted;
    let mode = 0;
    for (let bit = 0; bit < 3; bit++) mode |= this.engine.decideInline(OTHER_MODE) << bit;
    return mode + i32(mode >= predicted);
  }

  readChromaMode(): i32 {
    const engine = this.engine;
    const increment = i32(this.around.left.chromaMode != 0) + i32(this.around.top.chromaMode != 0);
    if (!engine.decide(CHROMA_MODE + increment)) return 0;
    return engine.decide(CHROMA_MODE + 3) ? 2 + engine.decide(CHROMA_MODE + 3) : 1;
  }

  readReference(list: i32, quarters: i32, count: i32): i32 {
    const around = this.around;
    const own = i32(around.current.laterReferences);
    const bit = 4 * list + ctz(quarters);
    const left = select(own >> (bit - 1), i32(around.left.laterReferences) >> (bit + 1), bit & 1) & 1;
    const above = select(own >> (bit - 2), i32(around.top.laterReferences) >> (bit + 2), bit & 2) & 1;
    if (!this.engine.decide(REFERENCE + left + 2 * above)) return 0;
    around.current.laterReferences = u8(own | (quarters << (4 * list)));
    for (let index = 1; index < count; index++) {
      if (!this.engine.decide(REFERENCE + min(3 + index, 5))) return index;
    }
    this.hasFault = true;
    return 0;
  }

  readDifference(list: i32, block: i32, width: i32, height: i32): i32 {
    const around = this.around;
    let own = around.current.differences(list) + 2 * block;
    const left = select(own - 2, around.left.differences(list) + 2 * (block + 3), block & 3);
    const above = select(own - 8, around.top.differences(list) + 2 * (block + 12), block & 12);
    const sums = i32(load<u16>(left)) + i32(load<u16>(above));
    const x = this.readComponent(DIFFERENCE_X, sums & 255);
    const y = this.readComponent(DIFFERENCE_Y, sums >> 8);
    const sizes = u64(min(abs(x), LARGE_DIFFERENCE) | (min(abs(y), LARGE_DIFFERENCE) << 8)) * 0x0001000100010001;
    for (const end = own + 8 * height; own < end; own += 8) {
      if (width == 4) store<u64>(own, sizes);
      else if (width == 2) store<u32>(own, u32(sizes));
      else store<u16>(own, u16(sizes));
    }
    return packVector(x, y);
  }

  /** Clause 9.3.3.1.1.4. */
  readPattern(_isIntra: bool): i32 {
    const engine = this.engine;
    const left = i32(this.around.left.pattern);
    const top = i32(this.around.top.pattern);
    let luma = engine.decideInline(LUMA_PATTERN + ((~left >> 1) & 1) + ((~top >> 1) & 2));
    luma |= engine.decideInline(LUMA_PATTERN + (~luma & 1) + ((~top >> 2) & 2)) << 1;
    luma |= engine.decideInline(LUMA_PATTERN + ((~left >> 3) & 1) + ((~luma << 1) & 2)) << 2;
    luma |= engine.decideInline(LUMA_PATTERN + ((~luma >> 2) & 1) + (~luma & 2)) << 3;
    if (!engine.decideInline(CHROMA_PATTERN + i32(left >= 16) + 2 * i32(top >= 16))) return luma;
    return luma | (16 << engine.decideInline(CHROMA_PATTERN + 4 + (left >> 5) + 2 * (top >> 5)));
  }

  readQpDelta(): i32 {
    this.hadQpDelta = this.engine.decide(QP_DELTA + i32(this.hadQpDelta)) != 0;
    if (!this.hadQpDelta) return 0;
    for (let code = 1; code <= MAX_QP_DELTA_CODE; code++) {
      if (!this.engine.decide(QP_DELTA + min(1 + code, 3))) return code & 1 ? (code + 1) >> 1 : -(code >> 1);
    }
    this.hasFault = true;
    return 0;
  }

  @inline omitQpDelta(): void {
    this.hadQpDelta = false;
  }

  @inline readBlock(category: i32, block: i32, target: usize, row: usize, shift: i32): i32 {
    const current = this.around.current;
    const isDc = category == LUMA_DC || category == CHROMA_DC;
    if (category != LUMA_8X8) {
      const increment = isDc ? this.dcIncrement(block) : this.blockIncrement(block);
      if (!this.engine.decideInline(firstContext(category, CODED_FLAG) + increment)) return 0;
    }
    const count = CabacCoefficients.read(this.engine, category, target, row, shift);
    if (isDc) {
      current.codedDcBlocks |= u8(1) << u8(block);
    } else if (category == LUMA_8X8) {
      // Contexts only ask whether a block has any.
      store<u16>(current.counts + block, 0x0101);
      store<u16>(current.counts + block, 0x0101, 4);
    } else {
      store<u8>(current.counts + block, count);
    }
    return count;
  }

  /** Clause 9.3.3.1.1.9: a block that is not available counts as coded only around an intra macroblock. */
  @inline private blockIncrement(block: i32): i32 {
    const around = this.around;
    const mask = select(-1, ABSENT_COUNT - 1, around.current.isIntra);
    return i32((around.countLeftOf(block) & mask) != 0) + 2 * i32((around.countAbove(block) & mask) != 0);
  }

  @inline private dcIncrement(plane: i32): i32 {
    const around = this.around;
    const absent = select(~around.available & (HAS_LEFT | HAS_TOP), 0, around.current.isIntra);
    return (
      absent | ((i32(around.left.codedDcBlocks) >> plane) & 1) | (((i32(around.top.codedDcBlocks) >> plane) & 1) << 1)
    );
  }

  private startEngine(at: usize): void {
    this.engine.start(at, this.end);
    if (this.engine.offset >= this.engine.range) this.hasFault = true;
  }

  /** Table 9-37. */
  private readPType(): i32 {
    const engine = this.engine;
    if (engine.decide(P_TYPE)) return this.readIntraSuffix(P_INTRA_TYPE);
    return FIRST_P_TYPE + (engine.decide(P_TYPE + 1) ? 2 - engine.decide(P_TYPE + 3) : 3 * engine.decide(P_TYPE + 2));
  }

  /** Table 9-37. */
  private readBType(): i32 {
    const engine = this.engine;
    if (!engine.decide(B_TYPE + hasOwnMotion(this.around.left) + hasOwnMotion(this.around.top))) return B_DIRECT_16X16;
    if (!engine.decide(B_TYPE + 3)) return FIRST_B_TYPE + 1 + engine.decide(B_TYPE + 5);
    const code = this.appendBins(engine.decide(B_TYPE + 4), B_TYPE + 5, 3);
    if (code < 0b1000) return FIRST_B_TYPE + 3 + code;
    if (code == 0b1101) return this.readIntraSuffix(B_INTRA_TYPE);
    if (code == 0b1110) return FIRST_B_TYPE + 11;
    if (code == 0b1111) return FIRST_B_TYPE + 22;
    return FIRST_B_TYPE + 12 + this.appendBins(code - 0b1000, B_TYPE + 5, 1);
  }

  private readBSubType(): i32 {
    const engine = this.engine;
    if (!engine.decide(B_SUB_TYPE)) return 0;
    if (!engine.decide(B_SUB_TYPE + 1)) return 1 + engine.decide(B_SUB_TYPE + 3);
    if (!engine.decide(B_SUB_TYPE + 2)) return 3 + this.appendBins(0, B_SUB_TYPE + 3, 2);
    if (!engine.decide(B_SUB_TYPE + 3)) return 7 + this.appendBins(0, B_SUB_TYPE + 3, 2);
    return 11 + engine.decide(B_SUB_TYPE + 3);
  }

  private readIntraSuffix(context: i32): i32 {
    return this.engine.decide(context) ? this.readWholeIntraType(context + 1, 0) : I_NXN;
  }

  /** Table 9-36, after the first bin. In I slices `step` is 1: pairs of bins that elsewhere share a context do not. */
  private readWholeIntraType(context: i32, step: i32): i32 {
    const engine = this.engine;
    if (engine.terminate()) return I_PCM;
    let type = 1 + 12 * engine.decide(context);
    if (engine.decide(context + 1)) type += 4 << engine.decide(context + 1 + step);
    type += 2 * engine.decide(context + 2 + step);
    return type + engine.decide(context + 2 + 2 * step);
  }

  private appendBins(code: i32, context: i32, count: i32): i32 {
    while (count-- > 0) code = (code << 1) | this.engine.decideInline(context);
    return code;
  }

  /** Clause 9.3.3.1.1.7. `sum` is that of the sizes of the two neighbours' differences. */
  @inline private readComponent(context: i32, sum: i32): i32 {
    const engine = this.engine;
    if (!engine.decideInline(context + i32(sum > 2) + i32(sum > 32))) return 0;
    let size = 1;
    while (size < ESCAPE_DIFFERENCE && engine.decideInline(context + min(2 + size, 6))) size++;
    if (size == ESCAPE_DIFFERENCE) size += engine.bypassExpGolomb(3);
    return select(-size, size, engine.bypass());
  }
}

function hasOwnMotion(macroblock: Macroblock): i32 {
  return i32(macroblock.kind != SKIPPED) & i32(macroblock.kind != DIRECT);
}
