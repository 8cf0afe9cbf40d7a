/** A copy with `added` in place of the elements from `fromIndex` up to `toIndex`. */
export function replaceRange<T>(list: readonly T[], fromIndex: number, toIndex: number, added: readonly T[]): T[] {
  return list.slice(0, fromIndex).concat(added, list.slice(toIndex));
}

/** A copy in which the elements from `fromIndex` up to `toIndex` start at `newIndex`, or as near as they can. */
export function moveRange<T>(list: readonly T[], fromIndex: number, toIndex: number, newIndex: number): T[] {
  return replaceRange(replaceRange(list, fromIndex, toIndex, []), newIndex, newIndex, list.slice(fromIndex, toIndex));
}

/** The elements from `fromIndex` up to `oldToIndex` gave way to those from `fromIndex` up to `newToIndex`. */
export interface ListEdit {
  readonly fromIndex: number;
  readonly oldToIndex: number;
  readonly newToIndex: number;
}

/** The one replacement that leads from `old` to `list`, and leaves most alone at both ends. */
export function findEdit<T>(old: readonly T[], list: readonly T[]): ListEdit {
  let [fromIndex, oldToIndex, newToIndex] = [0, old.length, list.length];
  while (fromIndex < oldToIndex && fromIndex < newToIndex && old[fromIndex] === list[fromIndex]) fromIndex++;
  while (fromIndex < oldToIndex && fromIndex < newToIndex && old[oldToIndex - 1] === list[newToIndex - 1]) {
    oldToIndex--;
    newToIndex--;
  }
  return { fromIndex, oldToIndex, newToIndex };
}
