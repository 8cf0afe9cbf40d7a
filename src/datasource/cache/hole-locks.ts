import type { ByteRange } from './cached-resource.js';

export interface HoleLock {
  /** The bytes before `position` are on their way to the store. */
  advanceTo(position: number): void;
  release(): void;
}

interface Holder {
  readonly key: string;
  start: number;
  readonly end: number;
  readonly waiters: Set<() => void>;
}

/** Who is filling which hole. It only saves fetching bytes twice: overlapping spans do no harm. */
export class HoleLocks {
  readonly #holders = new Set<Holder>();

  isLocked(key: string, position: number): boolean {
    return this.#holderOf(key, position) !== undefined;
  }

  lock(key: string, hole: ByteRange): HoleLock {
    const holder: Holder = { key, ...hole, waiters: new Set() };
    this.#holders.add(holder);
    const advanceTo = (position: number): void => {
      holder.start = position;
      for (const wake of [...holder.waiters]) wake();
    };
    return { advanceTo, release: () => void (this.#holders.delete(holder) && advanceTo(holder.end)) };
  }

  /** Calls back when the holder of a locked position moves on. Returns a function that takes the callback back. */
  onProgress(key: string, position: number, callback: () => void): () => void {
    const waiters = this.#holderOf(key, position)?.waiters.add(callback);
    return () => waiters?.delete(callback);
  }

  #holderOf(key: string, position: number): Holder | undefined {
    return [...this.#holders].find((holder) => holder.key === key && holder.start <= position && position < holder.end);
  }
}
