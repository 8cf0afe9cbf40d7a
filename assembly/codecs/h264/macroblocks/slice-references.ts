import { Picture } from '../stream/picture';
import { MAX_REFERENCES, Weighting } from '../stream/pps';
import { ReferenceList, Slice } from '../stream/slice';
import { NO_PICTURE } from './macroblock-table';

/** The implicit weight of each of two predictions that count alike. */
export const EQUAL_WEIGHT = 32;
/** The DistScaleFactor that leaves a vector as it is. */
const UNIT_SCALE = 256;

function clamp(value: i32, low: i32, high: i32): i32 {
  return min(max(value, low), high);
}

/** DistScaleFactor, clause 8.4.1.2.3. Precondition: the two references differ in their order count. */
function distanceScale(current: Picture, first: Picture, second: Picture): i32 {
  const toCurrent = clamp(current.poc - first.poc, -128, 127);
  const toSecond = clamp(second.poc - first.poc, -128, 127);
  const inverse = (16384 + (abs(toSecond) >> 1)) / toSecond;
  return clamp((toCurrent * inverse + 32) >> 6, -1024, 1023);
}

/** What follows from the reference lists of a slice. Precondition for all: an index is below its list's count. */
export class SliceReferences {
  slice: Slice = new Slice();
  /** For each list, `NO_PICTURE` for the index -1 and then the ids. */
  private readonly ids: StaticArray<i32> = new StaticArray<i32>(2 * (MAX_REFERENCES + 1));
  private readonly temporalScales: StaticArray<i16> = new StaticArray<i16>(MAX_REFERENCES);
  private readonly implicitWeights: StaticArray<i16> = new StaticArray<i16>(MAX_REFERENCES * MAX_REFERENCES);

  use(slice: Slice, picture: Picture): void {
    this.slice = slice;
    for (let list = 0; list < 2; list++) {
      const first = list * (MAX_REFERENCES + 1);
      this.ids[first] = NO_PICTURE;
      for (let i = 0; i < this.list(list).count; i++) this.ids[first + 1 + i] = this.list(list).at(i).id;
    }
    if (slice.list1.count == 0) return;
    if (!slice.usesSpatialDirect) this.findTemporalScales(picture);
    if (slice.weighting == Weighting.Implicit) this.findImplicitWeights(picture);
  }

  @inline list(list: i32): ReferenceList {
    return list ? this.slice.list1 : this.slice.list0;
  }

  /** `index` may also be -1. */
  @inline idOf(list: i32, index: i32): i32 {
    return unchecked(this.ids[list * (MAX_REFERENCES + 1) + 1 + index]);
  }

  /** The lowest index of a picture in list 0. One that is missing, as after a loss, is taken for the first. */
  indexOf(pictureId: i32): i32 {
    for (let index = 0; index < this.slice.list0.count; index++) if (this.idOf(0, index) == pictureId) return index;
    return 0;
  }

  /** In 256ths. */
  @inline temporalScale(index0: i32): i32 {
    return unchecked(this.temporalScales[index0]);
  }

  /** That of the second prediction, in 64ths. */
  @inline implicitWeight(index0: i32, index1: i32): i32 {
    return unchecked(this.implicitWeights[index0 * MAX_REFERENCES + index1]);
  }

  private findTemporalScales(picture: Picture): void {
    const list0 = this.slice.list0;
    const colocated = this.slice.list1.at(0);
    for (let i = 0; i < list0.count; i++) {
      const isScaled = !list0.isLongTerm(i) && list0.at(i).poc != colocated.poc;
      this.temporalScales[i] = i16(isScaled ? distanceScale(picture, list0.at(i), colocated) : UNIT_SCALE);
    }
  }

  /** Clause 8.4.3. */
  private findImplicitWeights(picture: Picture): void {
    const list0 = this.slice.list0;
    const list1 = this.slice.list1;
    for (let i = 0; i < list0.count; i++) {
      for (let j = 0; j < list1.count; j++) {
        const isScaled = !list0.isLongTerm(i) && !list1.isLongTerm(j) && list0.at(i).poc != list1.at(j).poc;
        const weight = isScaled ? distanceScale(picture, list0.at(i), list1.at(j)) >> 2 : EQUAL_WEIGHT;
        this.implicitWeights[i * MAX_REFERENCES + j] = i16(weight < -64 || weight > 128 ? EQUAL_WEIGHT : weight);
      }
    }
  }
}
