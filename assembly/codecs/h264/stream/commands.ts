// What a slice header asks to be done with reference pictures.
import { BitReader } from '../../../bits/bit-reader';
import { MAX_REFERENCES } from './pps';
import { readUnsigned } from './syntax';

/** modification_of_pic_nums_idc, ITU-T H.264 table 7-7. */
export const enum Move {
  Subtract,
  Add,
  LongTerm,
  End,
}

/** memory_management_control_operation, table 7-9. */
export const enum Operation {
  End,
  DropShortTerm,
  DropLongTerm,
  MakeLongTerm,
  LimitLongTerm,
  DropAll,
  KeepAsLongTerm,
}

/** Enough to turn 32 references into long-term ones and drop them, with the three operations that come once. */
const MAX_OPERATIONS = 67;

/** ref_pic_list_modification() for one list, clause 7.3.3.1. */
export class ListModification {
  count: i32 = 0;
  readonly moves: StaticArray<i32> = new StaticArray<i32>(MAX_REFERENCES);
  readonly values: StaticArray<i32> = new StaticArray<i32>(MAX_REFERENCES);

  /** Returns whether it is well formed. A list of no length has none. */
  read(bits: BitReader, listLength: i32): bool {
    this.count = 0;
    if (!listLength || !bits.readFlag()) return true;
    for (let move = readUnsigned(bits); move != Move.End; move = readUnsigned(bits)) {
      if (move > Move.End || this.count == listLength) return false;
      this.moves[this.count] = move;
      this.values[this.count++] = readUnsigned(bits);
    }
    return true;
  }
}

/** dec_ref_pic_marking(), clause 7.3.3.3. That of an IDR picture is put as operations. */
export class MarkingCommands {
  count: i32 = 0;
  dropsAll: bool = false;
  readonly operations: StaticArray<i32> = new StaticArray<i32>(MAX_OPERATIONS);
  /** difference_of_pic_nums_minus1. */
  readonly distances: StaticArray<i32> = new StaticArray<i32>(MAX_OPERATIONS);
  /** The long-term index, or one more than the highest that is allowed. */
  readonly indices: StaticArray<i32> = new StaticArray<i32>(MAX_OPERATIONS);

  /** Returns whether it is well formed. */
  read(bits: BitReader, isReference: bool, isIdr: bool): bool {
    this.count = 0;
    this.dropsAll = false;
    if (!isReference) return true;
    if (isIdr) {
      bits.skip(1); // no_output_of_prior_pics_flag: a player shows them all the same
      if (bits.readFlag()) this.add(Operation.KeepAsLongTerm, 0, 0);
      return true;
    }
    if (!bits.readFlag()) return true;
    for (let operation = readUnsigned(bits); operation != Operation.End; operation = readUnsigned(bits)) {
      if (operation > Operation.KeepAsLongTerm || this.count == MAX_OPERATIONS) return false;
      const hasDistance = operation == Operation.DropShortTerm || operation == Operation.MakeLongTerm;
      const hasIndex = operation != Operation.DropShortTerm && operation != Operation.DropAll;
      const distance = hasDistance ? readUnsigned(bits) : 0;
      this.add(operation, distance, hasIndex ? readUnsigned(bits) : 0);
      if (operation == Operation.DropAll) this.dropsAll = true;
    }
    return true;
  }

  private add(operation: i32, distance: i32, index: i32): void {
    this.operations[this.count] = operation;
    this.distances[this.count] = distance;
    this.indices[this.count++] = index;
  }
}
