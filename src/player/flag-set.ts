/** A set of `Player.COMMAND_*` or `Player.EVENT_*` values, in rising order. It never changes. */
export class FlagSet implements Iterable<number> {
  readonly #flags: readonly number[];

  constructor(flags: Iterable<number>) {
    this.#flags = [...new Set(flags)].sort((a, b) => a - b);
  }

  get size(): number {
    return this.#flags.length;
  }

  contains(flag: number): boolean {
    return this.#flags.includes(flag);
  }

  containsAny(...flags: number[]): boolean {
    return flags.some((flag) => this.contains(flag));
  }

  equals(other: FlagSet): boolean {
    return this.size === other.size && this.#flags.every((flag) => other.contains(flag));
  }

  [Symbol.iterator](): Iterator<number> {
    return this.#flags[Symbol.iterator]();
  }
}
