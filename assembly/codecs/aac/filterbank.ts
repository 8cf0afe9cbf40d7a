import { Imdct } from '../transforms/imdct';
import { kaiserBesselSlope, overlapAdd, sineSlope } from '../transforms/windows';
import { IcsInfo } from './ics-info';
import { FRAME_BYTES, FRAME_LINES, SHORT_BYTES, SHORT_LINES, WindowSequence } from './syntax';

/** The standard's samples are 16-bit integers. */
const FULL_SCALE: f64 = 32768;
const HALF_FRAME_BYTES = FRAME_BYTES / 2;

const longImdct = new Imdct(FRAME_LINES, 1 / (FULL_SCALE * FRAME_LINES));
const shortImdct = new Imdct(SHORT_LINES, 1 / (FULL_SCALE * SHORT_LINES));
/** By window shape. */
const LONG_SLOPES: StaticArray<StaticArray<f32>> = [sineSlope(FRAME_LINES), kaiserBesselSlope(FRAME_LINES, 4)];
const SHORT_SLOPES: StaticArray<StaticArray<f32>> = [sineSlope(SHORT_LINES), kaiserBesselSlope(SHORT_LINES, 6)];

/**
 * Turns one channel's spectra into sound, clause 4.6.11.
 *
 * Once eight short blocks are joined to each other, they are like one long block with a short slope at each end. So a
 * frame's sound is always the second half of the last block and the first half of this one, joined by one slope.
 */
export class Filterbank {
  private readonly tail: StaticArray<f32> = new StaticArray<f32>(FRAME_LINES / 2);
  private tailShape: i32 = 0;
  private isTailShort: bool = false;

  reset(): void {
    memory.fill(changetype<usize>(this.tail), 0, HALF_FRAME_BYTES);
    this.tailShape = 0;
    this.isTailShort = false;
  }

  /** Writes a frame to `target`, and overwrites `spectrum`. */
  synthesise(target: usize, spectrum: usize, info: IcsInfo): void {
    if (info.isShort) transformShortBlocks(spectrum, SHORT_SLOPES[info.shape]);
    else longImdct.transform(spectrum, spectrum);

    // Where the two windows disagree, which some encoders allow, the short slope serves both.
    const isJoinShort = this.isTailShort || info.isShort || info.sequence == WindowSequence.LONG_STOP;
    const slope = (isJoinShort ? SHORT_SLOPES : LONG_SLOPES)[this.tailShape];
    const tail = changetype<usize>(this.tail);
    const flatBytes = HALF_FRAME_BYTES - 2 * slope.length;
    overlapAdd(target + flatBytes, tail + flatBytes, spectrum, slope);
    if (isJoinShort) {
      memory.copy(target, tail, flatBytes);
      memory.copy(target + FRAME_BYTES - flatBytes, spectrum + HALF_FRAME_BYTES - flatBytes, flatBytes);
    }

    memory.copy(tail, spectrum + HALF_FRAME_BYTES, HALF_FRAME_BYTES);
    this.tailShape = info.shape;
    this.isTailShort = info.isShort || info.sequence == WindowSequence.LONG_START;
  }
}

function transformShortBlocks(spectrum: usize, slope: StaticArray<f32>): void {
  for (let block = spectrum; block < spectrum + FRAME_BYTES; block += SHORT_BYTES) {
    shortImdct.transform(block, block);
    if (block != spectrum) overlapAdd(block - SHORT_BYTES / 2, block - SHORT_BYTES / 2, block, slope);
  }
}
