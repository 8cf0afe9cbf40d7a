import { Picture } from './picture';
import { MAX_REFERENCES, Pps, Weighting } from './pps';
import { Sps } from './sps';

/** slice_type modulo 5, ITU-T H.264 table 7-6. */
export const enum SliceType {
  P,
  B,
  I,
}

/** disable_deblocking_filter_idc. */
export const enum FilterMode {
  Everywhere,
  Off,
  WithinSlice,
}

/** Luma, Cb and Cr. */
export const COMPONENT_COUNT = 3;

/** RefPicList0 or RefPicList1. */
export class ReferenceList {
  /** num_ref_idx_active, up to `MAX_REFERENCES`. It is 0 if the slice's type has no such list. */
  count: i32 = 0;
  /** Below `count`, none is null, and all have the size of the present picture. The last place is working room. */
  readonly pictures: StaticArray<Picture | null> = new StaticArray<Picture | null>(MAX_REFERENCES + 1);
  /** A bit for each index. */
  longTermMask: i32 = 0;
  /** With `Weighting.Explicit`, a bit for each index whose weights were sent. The others have neutral ones. */
  lumaWeightMask: i32 = 0;
  chromaWeightMask: i32 = 0;
  /** By `COMPONENT_COUNT * index + component`. */
  readonly weights: StaticArray<i16> = new StaticArray<i16>(COMPONENT_COUNT * MAX_REFERENCES);
  readonly offsets: StaticArray<i16> = new StaticArray<i16>(COMPONENT_COUNT * MAX_REFERENCES);

  /** Precondition: `index` is below `count`. */
  @inline at(index: i32): Picture {
    return changetype<Picture>(unchecked(this.pictures[index]));
  }

  @inline isLongTerm(index: i32): bool {
    return ((this.longTermMask >> index) & 1) != 0;
  }
}

/** A slice's header, clause 7.3.3, with every field within its range. One object serves all slices in turn. */
export class Slice {
  sps: Sps = new Sps();
  pps: Pps = new Pps();
  type: SliceType = SliceType.I;
  firstMacroblock: i32 = 0;
  /** SliceQPY. */
  qp: i32 = 0;
  cabacInitIndex: i32 = 0;
  usesSpatialDirect: bool = false;
  filterMode: FilterMode = FilterMode.Everywhere;
  /** FilterOffsetA and FilterOffsetB, from -12 to 12. */
  filterOffsetA: i32 = 0;
  filterOffsetB: i32 = 0;
  readonly list0: ReferenceList = new ReferenceList();
  readonly list1: ReferenceList = new ReferenceList();
  /** What the picture parameter set says for this type of slice. */
  weighting: Weighting = Weighting.Default;
  /** logWD of explicit weights, up to 7. */
  lumaWeightShift: i32 = 0;
  chromaWeightShift: i32 = 0;
  /** The position of rbsp_stop_one_bit: more_rbsp_data() is true before it. */
  endBits: i32 = 0;

  isIdr: bool = false;
  isReference: bool = false;
  isRedundant: bool = false;
  frameNumber: i32 = 0;
  idrId: i32 = 0;
  /** pic_order_cnt_lsb, or delta_pic_order_cnt[0]. */
  orderValue: i32 = 0;
  /** delta_pic_order_cnt_bottom, or delta_pic_order_cnt[1]. */
  bottomDelta: i32 = 0;
}
