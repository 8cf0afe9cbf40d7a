// The shape of a CELT frame. Bit budgets are in eighths of a bit throughout.
import { BAND_EDGES } from './tables.generated';

export const BAND_COUNT = 21;
/** In a hybrid frame SILK codes the bands below this one. */
export const HYBRID_START_BAND = 17;
/** The length of a short block and of the overlap between blocks: 2.5 ms. */
export const SHORT_FRAMES = 120;
export const MAX_SIZE_SHIFT = 3;
export const MAX_FRAMES = SHORT_FRAMES << MAX_SIZE_SHIFT;
export const MAX_BAND_LINES = 176;
/** From one channel's lines to the next channel's. */
export const SPECTRUM_BYTES = MAX_FRAMES * 4;
export const ONE_BIT = 8;

export class FrameLayout {
  /** The frame lasts 2.5 ms times 2 to this power. The standard calls it LM. */
  sizeShift: i32 = 0;
  /** As coded, which need not be as played. */
  channelCount: i32 = 1;
  startBand: i32 = 0;
  endBand: i32 = BAND_COUNT;
  /** The frame is coded as blocks of 2.5 ms, whose lines alternate. */
  isTransient: bool = false;

  @inline get frameCount(): i32 {
    return SHORT_FRAMES << this.sizeShift;
  }

  @inline get blockCount(): i32 {
    return this.isTransient ? 1 << this.sizeShift : 1;
  }

  @inline firstLine(band: i32): i32 {
    return bandEdge(band) << this.sizeShift;
  }

  @inline lineCount(band: i32): i32 {
    return bandWidth(band) << this.sizeShift;
  }
}

/** In a short block. Precondition: `band` is from 0 to `BAND_COUNT`. */
export function bandEdge(band: i32): i32 {
  return unchecked(BAND_EDGES[band]);
}

export function bandWidth(band: i32): i32 {
  return i32(unchecked(BAND_EDGES[band + 1])) - i32(unchecked(BAND_EDGES[band]));
}
