// Reference picture lists of frames, ITU-T H.264 clause 8.2.4.
import { ListModification, Move } from './commands';
import { Marking, Picture } from './picture';
import { References } from './references';
import { ReferenceList, SliceType } from './slice';
import { SliceHeader } from './slice-header';

/** The orders of clause 8.2.4.2. */
const enum Order {
  NewestFirst,
  PastFirst,
  FutureFirst,
}

/** Sets apart the groups of a list: wider than any distance within one. */
const GROUP: i64 = 0x400000000;

/** Fills the lists of a P or B slice. `standIn` takes the place of pictures that are named and missing. */
export function buildLists(header: SliceHeader, references: References, poc: i32, standIn: Picture): void {
  const slice = header.slice;
  if (slice.type == SliceType.B) {
    sortInto(slice.list0, references, Order.PastFirst, poc);
    sortInto(slice.list1, references, Order.FutureFirst, poc);
    makeDistinct(slice.list1, slice.list0, references.count);
    modify(slice.list1, header.modification1, references, standIn);
  } else {
    sortInto(slice.list0, references, Order.NewestFirst, poc);
  }
  modify(slice.list0, header.modification0, references, standIn);
}

function rankOf(picture: Picture, references: References, order: Order, poc: i32): i64 {
  if (picture.marking == Marking.LongTerm) return 2 * GROUP + picture.longTermIndex;
  if (order == Order.NewestFirst) return references.ageOf(picture);
  const distance = i64(picture.poc) - poc;
  const isFuture = distance > 0;
  return abs(distance) + (isFuture == (order == Order.FutureFirst) ? 0 : GROUP);
}

function sortInto(list: ReferenceList, references: References, order: Order, poc: i32): void {
  for (let i = 0; i < references.count; i++) {
    const picture = references.at(i);
    const rank = rankOf(picture, references, order, poc);
    let place = i;
    for (; place > 0 && rankOf(list.at(place - 1), references, order, poc) > rank; place--) {
      list.pictures[place] = list.at(place - 1);
    }
    list.pictures[place] = picture;
  }
  list.pictures.fill(null, references.count);
}

/** The last step of clause 8.2.4.2.3. */
function makeDistinct(list1: ReferenceList, list0: ReferenceList, length: i32): void {
  if (length < 2) return;
  for (let i = 0; i < length; i++) if (list0.at(i) != list1.at(i)) return;
  list1.pictures[0] = list0.at(1);
  list1.pictures[1] = list0.at(0);
}

/** Clause 8.2.4.3. */
function modify(list: ReferenceList, modification: ListModification, references: References, standIn: Picture): void {
  let frameNumber = references.frameNumber;
  for (let index = 0; index < modification.count; index++) {
    const move = modification.moves[index];
    const value = modification.values[index];
    if (move != Move.LongTerm) frameNumber += move == Move.Add ? value + 1 : -value - 1;
    moveTo(list, index, move == Move.LongTerm ? references.longTerm(value) : references.shortTerm(frameNumber));
  }
  list.longTermMask = 0;
  for (let index = 0; index < list.count; index++) {
    if (!list.pictures[index]) list.pictures[index] = standIn;
    if (list.at(index).marking == Marking.LongTerm) list.longTermMask |= 1 << index;
  }
}

/** Puts `picture` at `index`, and pushes back what lies between there and its next place in the list. */
function moveTo(list: ReferenceList, index: i32, picture: Picture | null): void {
  let carried = picture;
  for (; index < list.count; index++) {
    const displaced = list.pictures[index];
    list.pictures[index] = carried;
    if (displaced == picture) return;
    carried = displaced;
  }
}
