export type Range = readonly [startSeconds: number, endSeconds: number];

/** Shaped like `TimeRanges`, which scripts cannot construct. Ranges are sorted, and joined where they touch. */
export class RangeList implements TimeRanges {
  readonly ranges: readonly Range[];

  constructor(ranges: readonly Range[] = []) {
    const joined: [number, number][] = [];
    for (const [start, end] of [...ranges].sort((a, b) => a[0] - b[0])) {
      const last = joined.at(-1);
      if (last && start <= last[1]) last[1] = Math.max(last[1], end);
      else joined.push([start, end]);
    }
    this.ranges = joined;
  }

  get length(): number {
    return this.ranges.length;
  }

  start(index: number): number {
    return this.#at(index)[0];
  }

  end(index: number): number {
    return this.#at(index)[1];
  }

  #at(index: number): Range {
    const range = this.ranges[index];
    if (!range) throw new DOMException(`there is no range ${index} among ${this.length}`, 'IndexSizeError');
    return range;
  }
}
