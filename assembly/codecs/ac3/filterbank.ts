// The inverse transforms, window and overlap, clause 7.9.4.
import { Lanes } from '../lanes';
import { Imdct } from '../transforms/imdct';
import { kaiserBesselSlope, overlapAdd } from '../transforms/windows';
import { BLOCK_BYTES, BLOCK_LINES, MAX_CHANNELS } from './syntax';

const HALF_BYTES = BLOCK_BYTES / 2;
const SCALE: f64 = -2;
const WINDOW_ALPHA: f64 = 5;

/** For each channel, the transforms of an even block and of an odd one. */
const HISTORY_BYTES = MAX_CHANNELS * 2 * BLOCK_BYTES;
const history = memory.data(HISTORY_BYTES, 64);

export class Filterbank {
  private readonly long: Imdct = new Imdct(BLOCK_LINES, SCALE);
  private readonly short: Imdct = new Imdct(BLOCK_LINES / 2, SCALE);
  private readonly slope: StaticArray<f32> = kaiserBesselSlope(BLOCK_LINES, WINDOW_ALPHA);

  reset(): void {
    memory.fill(history, 0, HISTORY_BYTES);
  }

  /** Writes a block of sound. Precondition: a channel's blocks come in order. */
  run(target: usize, lines: usize, channel: i32, blockIndex: i32, hasShortBlocks: bool): void {
    const current = history + (2 * channel + (blockIndex & 1)) * BLOCK_BYTES;
    const previous = history + (2 * channel + (~blockIndex & 1)) * BLOCK_BYTES;
    if (hasShortBlocks) this.transformPair(current, lines);
    else this.long.transform(current, lines);
    overlapAdd(target, previous + HALF_BYTES, current, this.slope);
  }

  /** Two short transforms interleave their lines. Their phases give them the symmetries of the halves of a long one. */
  private transformPair(target: usize, lines: usize): void {
    for (let at = 0; at < HALF_BYTES; at += 16) {
      const low = v128.load(lines + 2 * at);
      const high = v128.load(lines + 2 * at, 16);
      v128.store(target + at, Lanes.evens(low, high));
      v128.store(target + at, Lanes.odds(low, high), HALF_BYTES);
    }
    this.short.transform(target, target);
    this.short.transform(target + HALF_BYTES, target + HALF_BYTES);
  }
}
