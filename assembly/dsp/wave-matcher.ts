import { convolve } from './sinc-filter';
import { SAMPLE_BYTES, SoundBlock } from './sound-block';

/** The coarse search runs at about this rate, which keeps the partials that carry the pitch. */
const COARSE_RATE = 12000;
/** Long enough to hold a period of a bass note. */
const MATCH_SECONDS: f64 = 0.032;
/** Either way, so that the range holds a period of 42 Hz, and a match in phase is always in it. */
const REACH_SECONDS: f64 = 0.012;
/** What `convolve` takes a multiple of. */
const MATCH_GRAIN = 16;
/** Keeps silence from dividing by zero. */
const ENERGY_FLOOR: f64 = 1e-12;
/** A match must beat the preferred one by this share, so that rounding does not decide between equals. */
const MIN_IMPROVEMENT: f64 = 1e-5;

/**
 * Finds where a signal is most like a pattern, by normalised cross-correlation: first on decimated copies, then frame by
 * frame around the best. Products are summed over channels, since a mix to mono would cancel what is out of phase.
 */
export class WaveMatcher {
  /** The pattern's length. */
  readonly matchFrames: i32;
  /** A search covers at most twice this. */
  readonly reachFrames: i32;
  private readonly factor: i32;
  private readonly coarsePattern: SoundBlock;
  private readonly coarseSignal: SoundBlock;

  constructor(sampleRate: i32, channelCount: i32) {
    const factor = max(1, (sampleRate + COARSE_RATE / 2) / COARSE_RATE);
    const coarseFrames = <i32>Math.ceil((MATCH_SECONDS * sampleRate) / factor / MATCH_GRAIN) * MATCH_GRAIN;
    const coarseReach = <i32>Math.ceil((REACH_SECONDS * sampleRate) / factor);
    this.factor = factor;
    this.matchFrames = coarseFrames * factor;
    this.reachFrames = coarseReach * factor;
    this.coarsePattern = new SoundBlock(channelCount, coarseFrames);
    this.coarseSignal = new SoundBlock(channelCount, coarseFrames + 2 * coarseReach + 1);
  }

  /**
   * The best start from `first` to `last`, and `preferred` if none is better.
   *
   * Precondition: `last - first` is from 0 to twice `reachFrames`, and `matchFrames` follow `patternFrame` and `last`.
   */
  find(pattern: SoundBlock, patternFrame: i32, signal: SoundBlock, first: i32, last: i32, preferred: i32): i32 {
    const factor = this.factor;
    const lagCount = (last - first) / factor + 1;
    decimate(this.coarsePattern, pattern, patternFrame, this.coarsePattern.capacityFrames, factor);
    decimate(this.coarseSignal, signal, first, this.coarsePattern.capacityFrames + lagCount - 1, factor);
    const rough = first + this.findCoarseLag(lagCount) * factor;

    let best = preferred;
    let bestScore = this.score(pattern, patternFrame, signal, preferred);
    bestScore += Math.abs(bestScore) * MIN_IMPROVEMENT;
    for (let frame = max(first, rough - factor); frame <= min(last, rough + factor); frame++) {
      const score = this.score(pattern, patternFrame, signal, frame);
      if (score > bestScore) {
        best = frame;
        bestScore = score;
      }
    }
    return best;
  }

  private findCoarseLag(lagCount: i32): i32 {
    const pattern = this.coarsePattern;
    const signal = this.coarseSignal;
    const frameCount = pattern.capacityFrames;
    let energy = correlate(signal, 0, signal, 0, frameCount);
    let best = 0;
    let bestScore = -Infinity;
    for (let lag = 0; lag < lagCount; lag++) {
      const score = correlate(pattern, 0, signal, lag, frameCount) / Math.sqrt(max(energy, ENERGY_FLOOR));
      if (score > bestScore) {
        best = lag;
        bestScore = score;
      }
      for (let channel = 0; channel < signal.channelCount; channel++) {
        const leaving = <f64>load<f32>(signal.at(channel, lag));
        const entering = <f64>load<f32>(signal.at(channel, lag + frameCount));
        energy += entering * entering - leaving * leaving;
      }
    }
    return best;
  }

  private score(pattern: SoundBlock, patternFrame: i32, signal: SoundBlock, frame: i32): f64 {
    const energy = correlate(signal, frame, signal, frame, this.matchFrames);
    return correlate(pattern, patternFrame, signal, frame, this.matchFrames) / Math.sqrt(max(energy, ENERGY_FLOOR));
  }
}

function correlate(a: SoundBlock, aFrame: i32, b: SoundBlock, bFrame: i32, frameCount: i32): f64 {
  let sum: f64 = 0;
  for (let channel = 0; channel < a.channelCount; channel++) {
    sum += convolve(a.at(channel, aFrame), b.at(channel, bFrame), frameCount);
  }
  return sum;
}

/** Writes `frameCount` sums of `factor` frames each. */
function decimate(target: SoundBlock, source: SoundBlock, sourceFrame: i32, frameCount: i32, factor: i32): void {
  for (let channel = 0; channel < target.channelCount; channel++) {
    let from = source.at(channel, sourceFrame);
    for (let frame = 0; frame < frameCount; frame++) {
      let sum: f32 = 0;
      for (let i = 0; i < factor; i++, from += SAMPLE_BYTES) sum += load<f32>(from);
      store<f32>(target.at(channel, frame), sum);
    }
  }
}
