/** A copy with `added` in place of the elements from `fromIndex` up to `toIndex`. */
export function replaceRange<T>(list: readonly T[], fromIndex: number, toIndex: number, added: readonly T[]): T[] {
  return list.slice(0, fromIndex).concat(added, list.slice(toIndex));
}

/** A copy in which the elements from `fromIndex` up to `toIndex` start at `newIndex`, or as near as they can. */
export function moveRange<T>(list: readonly T[], fromIndex: number, toIndex: number, newIndex: number): T[] {
  return replaceRange(replaceRange(list, fromIndex, toIndex, []), newIndex, newIndex, list.slice(fromIndex, toIndex));
}
