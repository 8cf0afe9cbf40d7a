import { Borders } from './borders';
import { SbrHeader } from './header';
import { buildMasterTable, nearest } from './master-table';
import { CORE_BANDS } from './subbands';
import { LIMITER_BANDS_PER_OCTAVE } from './tables.generated';

export const MAX_NOISE_BANDS = 5;
/** The standard allows five, but some of its own test streams have six. */
const MAX_PATCHES = 6;
const MIN_PATCH_BANDS = 3;
/** Over the sample rate, this is the QMF band of 16 kHz, where a patch should end. */
const PATCH_GOAL = 2.048e6;
const MIN_LIMITER_WIDTH = 0.49;

/** All that a header says of frequency, in QMF bands. Clauses 4.6.18.3.2 and 4.6.18.6.3. */
export class FrequencyBands {
  /** For envelopes of high and low resolution. They span the whole range that SBR makes. */
  readonly high: Borders = new Borders();
  readonly low: Borders = new Borders();
  readonly noise: Borders = new Borders();
  readonly limiter: Borders = new Borders();
  /** They may stop short of the range's end. */
  readonly patches: Borders = new Borders();
  /** The first band that each patch copies. */
  readonly patchSources: StaticArray<i32> = new StaticArray<i32>(MAX_PATCHES);
  readonly master: Borders = new Borders();

  /** All but the limiter's. Returns false if the header is invalid. `sampleRate` is twice the core's. */
  build(header: SbrHeader, sampleRate: i32): bool {
    const master = this.master;
    if (!buildMasterTable(master, header, sampleRate) || header.crossoverBand >= master.count) return false;
    const high = this.high;
    high.start(master.at(header.crossoverBand));
    for (let i = header.crossoverBand + 1; i <= master.count; i++) high.add(master.at(i));
    this.low.start(high.first);
    for (let i = 2 - (high.count & 1); i <= high.count; i += 2) this.low.add(high.at(i));
    return high.first <= CORE_BANDS && this.buildNoise(header) && this.buildPatches(sampleRate);
  }

  /** Merges the low table with the patches, dropping edges that are too close, but never a patch's. */
  buildLimiter(bandsIndex: i32): void {
    const limiter = this.limiter;
    const patches = this.patches;
    limiter.start(this.low.first);
    if (bandsIndex == 0) {
      limiter.add(this.low.last);
      return;
    }
    for (let edge = this.low.first + 1; edge <= this.low.last; edge++) {
      const isPatchEdge = patches.has(edge);
      if (!this.low.has(edge) && !(isPatchEdge && edge != patches.last)) continue;
      if (Math.log2(f64(edge) / limiter.last) * LIMITER_BANDS_PER_OCTAVE[bandsIndex - 1] < MIN_LIMITER_WIDTH) {
        if (!isPatchEdge) continue;
        if (!patches.has(limiter.last)) limiter.count--;
      }
      limiter.add(edge);
    }
  }

  private buildNoise(header: SbrHeader): bool {
    const low = this.low;
    const count = max(1, nearest(header.noiseBandsPerOctave * Math.log2(f64(low.last) / low.first)));
    if (count > MAX_NOISE_BANDS) return false;
    this.noise.start(low.first);
    for (let left = count, index = 0; left > 0; left--) {
      index += (low.count - index) / left;
      this.noise.add(low.at(index));
    }
    return true;
  }

  private buildPatches(sampleRate: i32): bool {
    const master = this.master;
    const patches = this.patches;
    const goalBand = nearest(PATCH_GOAL / sampleRate);
    let goal = 0;
    while (goal < master.count && master.at(goal) < goalBand) goal++;
    patches.start(this.high.first);
    // A round that adds no patch only changes `reach` or `goal`, so this many are enough for any valid header.
    for (let round = 0, reach = master.first; round < 3 * MAX_PATCHES && patches.last != master.last; round++) {
      let index = goal;
      while (index > 0 && master.at(index) + this.parity(index) >= master.first + reach) index--;
      const end = master.at(index);
      const width = end - patches.last;
      reach = width > 0 ? end : patches.first;
      if (width > 0) {
        const source = master.first - this.parity(index) - width;
        if (source < 0 || patches.count == MAX_PATCHES) return false;
        this.patchSources[patches.count] = source;
        patches.add(end);
      }
      if (master.at(goal) - end < MIN_PATCH_BANDS) goal = master.count;
    }
    if (patches.last != master.last) return false;
    if (patches.count > 1 && patches.last - patches.at(patches.count - 1) < MIN_PATCH_BANDS) patches.count--;
    return true;
  }

  /** A patch must move bands by an even number, or it would mirror them. */
  private parity(masterIndex: i32): i32 {
    return (this.master.at(masterIndex) + this.master.first) & 1;
  }
}
