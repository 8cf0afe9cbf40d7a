import { BitReader } from '../../../bits/bit-reader';
import { FLAT_WEIGHT, offsetOfList, SCALING_LISTS_BYTES, ScalingLists } from './scaling-lists';
import { Sps, SPS_COUNT } from './sps';
import { Fault, isWithin, readSigned, readUnsigned, stopBitOf } from './syntax';
import { DEFAULT_SCALING_LISTS } from './tables.generated';

export const PPS_COUNT = 256;
/** The length of a reference list. */
export const MAX_REFERENCES = 32;
export const MAX_QP = 51;
const MAX_CHROMA_QP_OFFSET = 12;
const MAX_SLICE_GROUPS = 8;

/** weighted_bipred_idc. */
export const enum Weighting {
  Default,
  Explicit,
  Implicit,
}

let lastRevision = 0;

/** A picture parameter set, ITU-T H.264 clause 7.3.2.2. */
export class Pps {
  id: i32 = 0;
  spsId: i32 = 0;
  /** Why its pictures cannot be decoded. If there is a reason, the fields below are not to be used. */
  refusal: Fault = Fault.None;
  usesCabac: bool = false;
  hasBottomFieldOrder: bool = false;
  referenceCount0: i32 = 0;
  referenceCount1: i32 = 0;
  weighting: Weighting = Weighting.Default;
  biWeighting: Weighting = Weighting.Default;
  initialQp: i32 = 0;
  /** From -12 to 12. */
  cbQpOffset: i32 = 0;
  crQpOffset: i32 = 0;
  hasFilterControl: bool = false;
  hasConstrainedIntra: bool = false;
  hasRedundantCount: bool = false;
  hasTransform8x8: bool = false;
  /** Equal revisions mean equal scaling lists, so tables made of them can be kept. The object is used again. */
  revision: i32 = 0;
  private readonly sentLists: ScalingLists = new ScalingLists();
  private readonly weights: StaticArray<u8> = new StaticArray<u8>(SCALING_LISTS_BYTES);

  /** The bytes of a list, in raster order. 0 to 5 are 4×4 (intra Y, Cb, Cr, inter Y, Cb, Cr), 6 and 7 8×8 (intra, inter). */
  scalingList(list: i32): usize {
    return changetype<usize>(this.weights) + offsetOfList(list);
  }

  /** Returns whether it is well formed, which one that is refused can be. */
  read(bits: BitReader): bool {
    this.revision = 0;
    this.id = readUnsigned(bits);
    this.spsId = readUnsigned(bits);
    this.usesCabac = bits.readFlag();
    this.hasBottomFieldOrder = bits.readFlag();
    const extraGroupCount = readUnsigned(bits);
    if (this.id >= PPS_COUNT || this.spsId >= SPS_COUNT || extraGroupCount >= MAX_SLICE_GROUPS) return false;
    this.refusal = extraGroupCount ? Fault.SliceGroups : Fault.None;
    if (this.refusal) return !bits.isOverrun;

    this.referenceCount0 = min(readUnsigned(bits), MAX_REFERENCES) + 1;
    this.referenceCount1 = min(readUnsigned(bits), MAX_REFERENCES) + 1;
    this.weighting = bits.read(1);
    this.biWeighting = bits.read(2);
    this.initialQp = 26 + readSigned(bits);
    readSigned(bits); // pic_init_qs_minus26
    this.cbQpOffset = this.crQpOffset = readSigned(bits);
    this.hasFilterControl = bits.readFlag();
    this.hasConstrainedIntra = bits.readFlag();
    this.hasRedundantCount = bits.readFlag();
    this.hasTransform8x8 = this.sentLists.isPresent = false;
    if (bits.positionBits < stopBitOf(bits)) {
      this.hasTransform8x8 = bits.readFlag();
      this.sentLists.read(bits, this.hasTransform8x8);
      this.crQpOffset = readSigned(bits);
    }
    return (
      !bits.isOverrun &&
      max(this.referenceCount0, this.referenceCount1) <= MAX_REFERENCES &&
      this.biWeighting <= Weighting.Implicit &&
      isWithin(this.cbQpOffset, -MAX_CHROMA_QP_OFFSET, MAX_CHROMA_QP_OFFSET) &&
      isWithin(this.crQpOffset, -MAX_CHROMA_QP_OFFSET, MAX_CHROMA_QP_OFFSET)
    );
  }

  /** Works out the scaling lists, which also depend on the sequence's, unless `revision` says that it is done. */
  activate(sps: Sps): void {
    if (this.revision) return;
    this.revision = ++lastRevision;
    const weights = changetype<usize>(this.weights);
    const defaults = changetype<usize>(DEFAULT_SCALING_LISTS);
    if (sps.scalingLists.isPresent) sps.scalingLists.resolve(weights, defaults);
    else memory.fill(weights, FLAT_WEIGHT, SCALING_LISTS_BYTES);
    if (this.sentLists.isPresent) this.sentLists.resolve(weights, sps.scalingLists.isPresent ? weights : defaults);
  }
}
