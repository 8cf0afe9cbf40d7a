import type { ListEdit } from '../list-edits.js';

type Ranked = readonly { readonly shuffleRank: number }[];

/** The indices of a timeline's children by rising rank, and by index where ranks are equal. It never changes. */
export class ShuffleOrder {
  readonly #children: Ranked;
  readonly #order: Int32Array;

  private constructor(children: Ranked, order: Int32Array) {
    this.#children = children;
    this.#order = order;
  }

  static of(children: Ranked): ShuffleOrder {
    return new ShuffleOrder([], new Int32Array(0)).edited(children, {
      fromIndex: 0,
      oldToIndex: 0,
      newToIndex: children.length,
    });
  }

  childAt(place: number): number {
    return this.#order[place];
  }

  placeOf(child: number): number {
    return countBefore(this.#children, this.#order, child);
  }

  /** Sorts only what was added, and merges it in. */
  edited(children: Ranked, { fromIndex, oldToIndex, newToIndex }: ListEdit): ShuffleOrder {
    const order = new Int32Array(children.length);
    let keptCount = 0;
    for (let place = 0; place < this.#order.length; place++) {
      const child = this.#order[place];
      if (child < fromIndex) order[keptCount++] = child;
      else if (child >= oldToIndex) order[keptCount++] = child - oldToIndex + newToIndex;
    }
    const added = Array.from({ length: newToIndex - fromIndex }, (_, i) => fromIndex + i);
    added.sort((a, b) => compare(children, a, b));
    for (let i = added.length - 1; i >= 0; i--) {
      const place = countBefore(children, order.subarray(0, keptCount), added[i]);
      order.copyWithin(place + i + 1, place, keptCount);
      order[place + i] = added[i];
      keptCount = place;
    }
    return new ShuffleOrder(children, order);
  }
}

function compare(children: Ranked, a: number, b: number): number {
  return children[a].shuffleRank - children[b].shuffleRank || a - b;
}

function countBefore(children: Ranked, order: Int32Array, child: number): number {
  let [low, high] = [0, order.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(children, order[middle], child) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
