/** Choices that depend on a name and a seed alone. */
export class Dice {
  #state;

  constructor(name, seed) {
    this.#state = [...name].reduce((hash, letter) => mix(hash ^ letter.charCodeAt(0)), mix(seed));
  }

  /** From 0 up to 1. */
  fraction() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    return (mix(this.#state) >>> 0) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(limit * this.fraction());
  }

  /** Like `below`, with each order of magnitude as likely as the next. */
  smallBelow(limit) {
    return Math.floor((limit + 1) ** this.fraction()) - 1;
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(list) {
    return list[this.below(list.length)];
  }
}

/** MurmurHash3's finaliser, so that neighbouring seeds have nothing in common. */
function mix(value) {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
