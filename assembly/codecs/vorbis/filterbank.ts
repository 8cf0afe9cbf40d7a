import { Imdct } from '../transforms/imdct';
import { overlapAdd } from '../transforms/windows';
import { MAX_LINES } from './limits';

/** The transform and window for blocks of one size. */
export class Filterbank {
  readonly imdct: Imdct;
  private readonly slope: StaticArray<f32>;

  constructor(readonly lineCount: i32) {
    this.imdct = new Imdct(lineCount, 1);
    // Section 4.3.1.
    this.slope = new StaticArray<f32>(lineCount);
    for (let n = 0; n < lineCount; n++) {
      const sine = Math.sin((Math.PI * (n + 0.5)) / (2 * lineCount));
      this.slope[n] = f32(Math.sin((Math.PI / 2) * sine * sine));
    }
  }

  /**
   * Writes the sound from the middle of the block before to the middle of one of this size, section 4.3.8. The shorter
   * block's slope joins them. A packet also states its neighbours' sizes, but those it really has are surer.
   */
  join(target: usize, previousBlock: usize, previous: Filterbank, block: usize): void {
    const slope = previous.lineCount < this.lineCount ? previous.slope : this.slope;
    const tailBytes = previous.lineCount << 1;
    const overlapBytes = slope.length << 1;
    const flatTailBytes = tailBytes - overlapBytes;
    const flatHeadBytes = (this.lineCount << 1) - overlapBytes;
    const tail = previousBlock + tailBytes;
    if (flatTailBytes > 0) memory.copy(target, tail, flatTailBytes);
    overlapAdd(target + flatTailBytes, tail + flatTailBytes, block, slope);
    if (flatHeadBytes > 0) memory.copy(target + tailBytes + overlapBytes, block + overlapBytes, flatHeadBytes);
  }
}

/** By the logarithm of their size. They outlive a stream, so that the next one starts sooner. */
const filterbanks = new StaticArray<Filterbank | null>(ctz(MAX_LINES) + 1);

/** Precondition: `lineCount` is a power of two from `MIN_LINES` to `MAX_LINES`. */
export function filterbankFor(lineCount: i32): Filterbank {
  const index = ctz(lineCount);
  if (!filterbanks[index]) filterbanks[index] = new Filterbank(lineCount);
  return filterbanks[index]!;
}
