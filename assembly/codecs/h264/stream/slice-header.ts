import { BitReader } from '../../../bits/bit-reader';
import { NalType } from '../../../extractors/elementary/video/h264-syntax';
import { ListModification, MarkingCommands } from './commands';
import { ParameterSets } from './parameter-sets';
import { MAX_QP, MAX_REFERENCES, Weighting } from './pps';
import { COMPONENT_COUNT, FilterMode, ReferenceList, Slice, SliceType } from './slice';
import { BASELINE_PROFILE, EXTENDED_PROFILE } from './sps';
import { Fault, isWithin, readSigned, readUnsigned, stopBitOf } from './syntax';

const SLICE_TYPE_COUNT = 5;
const MAX_CABAC_INIT_INDEX = 2;
const MAX_FILTER_OFFSET = 6;
const MAX_WEIGHT_SHIFT = 7;

/** Reads slice_header(), ITU-T H.264 clause 7.3.3. */
export class SliceHeader {
  readonly slice: Slice = new Slice();
  readonly modification0: ListModification = new ListModification();
  readonly modification1: ListModification = new ListModification();
  private marking: MarkingCommands = new MarkingCommands();
  private takenMarking: MarkingCommands = new MarkingCommands();

  /** Leaves `bits` at the slice's data. The reference lists get their lengths and weights, but no pictures. */
  read(bits: BitReader, unitType: i32, isReference: bool, sets: ParameterSets): Fault {
    const slice = this.slice;
    slice.isIdr = unitType == NalType.IdrSlice;
    slice.isReference = isReference;
    slice.firstMacroblock = readUnsigned(bits);
    const type = readUnsigned(bits);
    slice.type = type % SLICE_TYPE_COUNT;
    const pps = sets.ppsOf(readUnsigned(bits));
    if (bits.isOverrun || type >= 2 * SLICE_TYPE_COUNT) return Fault.SliceHeader;
    if (!pps) return Fault.MissingParameterSet;
    const sps = sets.spsOf(pps);
    if (!sps) return Fault.MissingParameterSet;
    if (sps.refusal) return sps.refusal;

    // A tool that the profile does not have is a sign of damage, and no reason to give up.
    const isExtended = sps.profile == EXTENDED_PROFILE;
    if (pps.refusal) return isExtended || sps.profile == BASELINE_PROFILE ? pps.refusal : Fault.ParameterSet;
    if (unitType == NalType.PartitionA) return isExtended ? Fault.DataPartitioning : Fault.SliceHeader;
    if (slice.type > SliceType.I) return isExtended ? Fault.SwitchingSlices : Fault.SliceHeader;
    if (slice.firstMacroblock >= sps.widthInMbs * sps.heightInMbs) return Fault.SliceHeader;
    if (slice.isIdr && (slice.type != SliceType.I || !isReference)) return Fault.SliceHeader;

    pps.activate(sps);
    slice.sps = sps;
    slice.pps = pps;
    slice.endBits = stopBitOf(bits);
    this.readPictureIdentity(bits);
    const isSound = this.readReferences(bits) && this.readCoding(bits) && !bits.isOverrun;
    return isSound ? Fault.None : Fault.SliceHeader;
  }

  /** The last header's marking. It holds until the next call, whatever headers are read. */
  takeMarking(): MarkingCommands {
    const marking = this.marking;
    this.marking = this.takenMarking;
    this.takenMarking = marking;
    return marking;
  }

  private readPictureIdentity(bits: BitReader): void {
    const slice = this.slice;
    const sps = slice.sps;
    slice.frameNumber = bits.read(sps.frameNumberBits);
    slice.idrId = slice.isIdr ? readUnsigned(bits) : 0;
    slice.orderValue = slice.bottomDelta = 0;
    if (sps.orderType == 0 || (sps.orderType == 1 && sps.hasOrderDeltas)) {
      slice.orderValue = sps.orderType == 0 ? bits.read(sps.orderCountBits) : readSigned(bits);
      if (slice.pps.hasBottomFieldOrder) slice.bottomDelta = readSigned(bits);
    }
    slice.isRedundant = slice.pps.hasRedundantCount && readUnsigned(bits) > 0;
  }

  private readReferences(bits: BitReader): bool {
    const slice = this.slice;
    const pps = slice.pps;
    const isB = slice.type == SliceType.B;
    const isInter = slice.type != SliceType.I;
    slice.usesSpatialDirect = isB && bits.readFlag();
    const overrides = isInter && bits.readFlag();
    const count0 = !isInter ? 0 : overrides ? min(readUnsigned(bits), MAX_REFERENCES) + 1 : pps.referenceCount0;
    const count1 = !isB ? 0 : overrides ? min(readUnsigned(bits), MAX_REFERENCES) + 1 : pps.referenceCount1;
    if (max(count0, count1) > MAX_REFERENCES) return false;
    slice.list0.count = count0;
    slice.list1.count = count1;
    if (!this.modification0.read(bits, count0) || !this.modification1.read(bits, count1)) return false;
    slice.weighting = isB ? pps.biWeighting : isInter ? pps.weighting : Weighting.Default;
    if (slice.weighting == Weighting.Explicit && !this.readWeights(bits)) return false;
    return this.marking.read(bits, slice.isReference, slice.isIdr);
  }

  /** Clause 7.3.3.2. */
  private readWeights(bits: BitReader): bool {
    const slice = this.slice;
    slice.lumaWeightShift = readUnsigned(bits);
    slice.chromaWeightShift = readUnsigned(bits);
    if (max(slice.lumaWeightShift, slice.chromaWeightShift) > MAX_WEIGHT_SHIFT) return false;
    return this.readListWeights(bits, slice.list0) && this.readListWeights(bits, slice.list1);
  }

  private readListWeights(bits: BitReader, list: ReferenceList): bool {
    list.lumaWeightMask = list.chromaWeightMask = 0;
    for (let index = 0; index < list.count; index++) {
      let isSent = false;
      for (let component = 0; component < COMPONENT_COUNT; component++) {
        if (component < 2) isSent = bits.readFlag();
        const shift = component ? this.slice.chromaWeightShift : this.slice.lumaWeightShift;
        const weight = isSent ? readSigned(bits) : 1 << shift;
        const offset = isSent ? readSigned(bits) : 0;
        if (!isWithin(weight, -128, 128) || !isWithin(offset, -128, 127)) return false;
        list.weights[COMPONENT_COUNT * index + component] = i16(weight);
        list.offsets[COMPONENT_COUNT * index + component] = i16(offset);
        if (component) list.chromaWeightMask |= i32(isSent) << index;
        else list.lumaWeightMask |= i32(isSent) << index;
      }
    }
    return true;
  }

  private readCoding(bits: BitReader): bool {
    const slice = this.slice;
    const pps = slice.pps;
    slice.cabacInitIndex = pps.usesCabac && slice.type != SliceType.I ? readUnsigned(bits) : 0;
    slice.qp = pps.initialQp + readSigned(bits);
    slice.filterMode = pps.hasFilterControl ? readUnsigned(bits) : FilterMode.Everywhere;
    const hasOffsets = pps.hasFilterControl && slice.filterMode != FilterMode.Off;
    const offsetA = hasOffsets ? readSigned(bits) : 0;
    const offsetB = hasOffsets ? readSigned(bits) : 0;
    slice.filterOffsetA = 2 * offsetA;
    slice.filterOffsetB = 2 * offsetB;
    return (
      slice.cabacInitIndex <= MAX_CABAC_INIT_INDEX &&
      isWithin(slice.qp, 0, MAX_QP) &&
      slice.filterMode <= FilterMode.WithinSlice &&
      max(abs(offsetA), abs(offsetB)) <= MAX_FILTER_OFFSET
    );
  }
}
