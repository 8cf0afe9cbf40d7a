// The slice header, ITU-T H.264 clause 7.3.3, as far as it takes to time a picture.
import { ParameterSets, Pps, Sps } from './h264-parameter-sets';
import { bits, NalType, readNumber, readSignedNumber, skipNumbers, SliceType, typeOf } from './h264-syntax';

const REFERENCE_BITS = 0x60;
const END_OF_MODIFICATIONS = 3;
const RESET_OPERATION = 5;
/** How many numbers follow each memory_management_control_operation. */
const OPERAND_COUNTS: StaticArray<i32> = [0, 1, 1, 2, 1, 0, 1];

export class SliceHeader {
  sps: Sps = new Sps();
  isIdr: bool = false;
  isReference: bool = false;
  frameNumber: i32 = 0;
  isField: bool = false;
  isBottomField: bool = false;

  /** These are set by `readRest`. The first is pic_order_cnt_lsb or delta_pic_order_cnt[0]. */
  orderValue: i32 = 0;
  bottomDelta: i32 = 0;
  /** Whether order counts start again with this picture, although it is not IDR. */
  resetsOrder: bool = false;

  private pps: Pps = new Pps();
  private type: i32 = 0;

  /** Reads the open unit up to the field flags. Returns false if its parameter sets are missing. */
  readStart(header: usize, sets: ParameterSets): bool {
    readNumber(); // first_mb_in_slice
    this.type = readNumber() % 5;
    const pps = sets.ppsOf(readNumber());
    if (!pps) return false;
    const sps = sets.spsOf(pps);
    if (!sps) return false;
    this.pps = pps;
    this.sps = sps;
    this.isIdr = typeOf(header) == NalType.IdrSlice;
    this.isReference = (load<u8>(header) & REFERENCE_BITS) != 0;
    if (sps.hasSeparatePlanes) bits.skip(2); // colour_plane_id
    this.frameNumber = bits.read(sps.frameNumberBits);
    this.isField = sps.mayHaveFields && bits.readFlag();
    this.isBottomField = this.isField && bits.readFlag();
    return true;
  }

  readRest(): void {
    const sps = this.sps;
    if (this.isIdr) readNumber(); // idr_pic_id
    this.orderValue = this.bottomDelta = 0;
    if (sps.orderType == 0 || (sps.orderType == 1 && sps.hasOrderDeltas)) {
      this.orderValue = sps.orderType == 0 ? bits.read(sps.orderCountBits) : readSignedNumber();
      if (this.pps.hasBottomFieldOrder && !this.isField) this.bottomDelta = readSignedNumber();
    }
    this.resetsOrder = false;
    if (this.isIdr || !this.isReference) return;
    if (this.pps.hasRedundantCount) readNumber();
    if (this.type != SliceType.I && this.type != SliceType.Si) this.skipPrediction(this.type == SliceType.B);
    this.resetsOrder = bits.readFlag() && hasResetOperation();
  }

  private skipPrediction(hasTwoLists: bool): void {
    const pps = this.pps;
    if (hasTwoLists) bits.skip(1); // direct_spatial_mv_pred_flag
    const hasOwnCounts = bits.readFlag();
    let referenceCount = hasOwnCounts ? readNumber() + 1 : pps.referenceCount0;
    if (hasTwoLists) referenceCount += hasOwnCounts ? readNumber() + 1 : pps.referenceCount1;
    skipListModifications();
    if (hasTwoLists) skipListModifications();
    if (hasTwoLists ? pps.hasBiWeights : pps.hasWeights) skipWeights(referenceCount, this.sps.hasChroma);
  }
}

/** Clause 7.3.3.1. */
function skipListModifications(): void {
  if (bits.readFlag()) while (readNumber() != END_OF_MODIFICATIONS && !bits.isOverrun) readNumber();
}

/** Clause 7.3.3.2. */
function skipWeights(referenceCount: i32, hasChroma: bool): void {
  skipNumbers(hasChroma ? 2 : 1);
  for (; referenceCount > 0 && !bits.isOverrun; referenceCount--) {
    if (bits.readFlag()) skipNumbers(2);
    if (hasChroma && bits.readFlag()) skipNumbers(4);
  }
}

/** Clause 7.3.3.3. */
function hasResetOperation(): bool {
  while (true) {
    const operation = readNumber();
    if (operation == 0 || operation >= OPERAND_COUNTS.length || bits.isOverrun) return false;
    if (operation == RESET_OPERATION) return true;
    skipNumbers(OPERAND_COUNTS[operation]);
  }
}
