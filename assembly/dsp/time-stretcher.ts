import { fadeEqualGain } from './fades';
import { SAMPLE_BYTES, SoundBlock } from './sound-block';
import { WaveMatcher } from './wave-matcher';

const MAX_TEMPO = 16;

/**
 * Changes the tempo and keeps the pitch, by waveform-similarity overlap-add (WSOLA). Each hop of output fades from the
 * natural sequel of the last into the input that is most like it, near the place where the tempo says playback should
 * be. That place is computed from the count of hops, so it never drifts.
 */
export class TimeStretcher {
  readonly hopFrames: i32;
  private tempo: f64;
  private readonly matcher: WaveMatcher;
  private readonly history: SoundBlock;
  private hopCount: f64 = 0;
  /** Where `history` starts in the input, from where the tempo last changed. The frames below count from its start. */
  private droppedFrames: f64 = 0;
  private endFrame: i32 = 0;
  private sequelFrame: i32 = 0;
  private isFinished: bool = false;

  /** `tempo` is input frames per output frame. Precondition: it is within `MAX_TEMPO` either way. */
  constructor(sampleRate: i32, channelCount: i32, tempo: f64, maxPushFrames: i32) {
    const matcher = new WaveMatcher(sampleRate, channelCount);
    const hopFrames = matcher.matchFrames / 2;
    const searchFrames = matcher.matchFrames + 2 * matcher.reachFrames;
    this.hopFrames = hopFrames;
    this.tempo = tempo;
    this.matcher = matcher;
    // A hop's step and its search, a search before them and two of silence after the end, and a push.
    const capacityFrames = (MAX_TEMPO + 1) * hopFrames + 4 * searchFrames + maxPushFrames;
    this.history = new SoundBlock(channelCount, capacityFrames);
  }

  reset(): void {
    this.hopCount = this.droppedFrames = 0;
    this.endFrame = this.sequelFrame = 0;
    this.isFinished = false;
  }

  /** Holds from the next hop on. */
  scaleTempo(factor: f64): void {
    this.droppedFrames -= this.hopCount * this.hopFrames * this.tempo;
    this.hopCount = 0;
    this.tempo *= factor;
  }

  /** Precondition: `pull` has given all it can, it is not finished, and `frameCount` is at most `maxPushFrames`. */
  push(input: SoundBlock, frameCount: i32): void {
    const history = this.history;
    if (this.endFrame + frameCount + 2 * this.searchFrames > history.capacityFrames) this.dropUsedFrames();
    for (let channel = 0; channel < history.channelCount; channel++) {
      memory.copy(history.at(channel, this.endFrame), input.at(channel), <usize>frameCount * SAMPLE_BYTES);
    }
    this.endFrame += frameCount;
  }

  /** No input follows. From now on `pull` never runs out, and the caller takes what it is owed. */
  finish(): void {
    for (let channel = 0; channel < this.history.channelCount; channel++) {
      memory.fill(this.history.at(channel, this.endFrame), 0, <usize>(2 * this.searchFrames) * SAMPLE_BYTES);
    }
    this.isFinished = true;
  }

  /** Writes the whole hops that are ready and fit, and returns their frames. */
  pull(output: SoundBlock): i32 {
    const history = this.history;
    const hopFrames = this.hopFrames;
    let frameCount = 0;
    for (; frameCount + hopFrames <= output.capacityFrames && this.isHopReady; frameCount += hopFrames) {
      const start = this.chooseStart();
      for (let channel = 0; channel < history.channelCount; channel++) {
        const sequel = history.at(channel, this.sequelFrame);
        fadeEqualGain(output.at(channel, frameCount), sequel, history.at(channel, start), hopFrames);
      }
      this.sequelFrame = start + hopFrames;
      this.hopCount++;
    }
    return frameCount;
  }

  /** The input that one search looks at. */
  private get searchFrames(): i32 {
    return this.matcher.matchFrames + 2 * this.matcher.reachFrames;
  }

  /** Where the next piece would start for its middle, at which it is heard alone, to be exactly on time. */
  private get idealFrame(): i32 {
    const middle = <i32>Math.round((this.hopCount + 1) * this.hopFrames * this.tempo - this.droppedFrames);
    return max(0, (this.isFinished ? min(middle, this.endFrame) : middle) - this.hopFrames);
  }

  private get isHopReady(): bool {
    const lastStart = max(this.sequelFrame, this.idealFrame + this.matcher.reachFrames);
    return this.isFinished || lastStart + this.matcher.matchFrames <= this.endFrame;
  }

  private chooseStart(): i32 {
    const matcher = this.matcher;
    const ideal = this.idealFrame;
    // Nothing is more like the sequel than itself.
    if (abs(this.sequelFrame - ideal) <= matcher.reachFrames) return this.sequelFrame;
    const last = max(0, min(ideal + matcher.reachFrames, this.endFrame - matcher.matchFrames));
    const first = max(0, last - 2 * matcher.reachFrames);
    return matcher.find(this.history, this.sequelFrame, this.history, first, last, min(ideal, last));
  }

  private dropUsedFrames(): void {
    const history = this.history;
    // Near the end, a search moves back to stay within the input.
    const frameCount = max(0, min(this.sequelFrame, this.idealFrame) - this.searchFrames);
    this.droppedFrames += frameCount;
    this.sequelFrame -= frameCount;
    this.endFrame -= frameCount;
    for (let channel = 0; channel < history.channelCount; channel++) {
      memory.copy(history.at(channel), history.at(channel, frameCount), <usize>this.endFrame * SAMPLE_BYTES);
    }
  }
}
