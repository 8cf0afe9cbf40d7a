import { Lanes } from '../lanes';

/** Four rows of four floats. */
export class Tile {
  @inline static transpose(target: usize, targetStrideBytes: usize, source: usize, sourceStrideBytes: usize): void {
    const a = v128.load(source);
    const b = v128.load(source + sourceStrideBytes);
    const c = v128.load(source + 2 * sourceStrideBytes);
    const d = v128.load(source + 3 * sourceStrideBytes);
    Lanes.storeTransposed(target, targetStrideBytes, a, b, c, d);
  }
}
