import { slicePlanes } from '../../model/audio.js';
import type { Sample } from '../../model/sample.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import type { DecodedAudio } from './audio-decoder.js';

/** Time stamps that stray from the count of frames by less than this are jitter. Media3 has the same figure. */
const MAX_JITTER_US = 200_000;

interface Trim {
  readonly timeUs: number;
  readonly startFrames: number;
  readonly endFrames: number;
}

/** Gives decoded chunks exact times by counting frames from the first one, and applies the trims that samples carry. */
export class AudioTiming {
  readonly #trims: Trim[] = [];
  /** What is left of a trim at the start, which may outlast its sample. */
  #skipFrames = 0;
  #sampleRate = 0;
  #anchorUs = 0;
  #framesSinceAnchor = 0;
  /** How far time stamps are rightly ahead of our count, through trims and clocks that jumped back. */
  #stampLeadUs = 0;
  #lastStampUs = -Infinity;
  readonly #output: { -readonly [Key in keyof DecodedAudio]: DecodedAudio[Key] } = {
    timeUs: 0,
    sampleRate: 0,
    planes: [],
  };

  /** Where the last chunk ended. */
  get endUs(): number {
    return this.#sampleRate ? this.#anchorUs + framesToUs(this.#framesSinceAnchor, this.#sampleRate) : -Infinity;
  }

  noteSample({ timeUs, trimStartFrames, trimEndFrames }: Sample): void {
    if (trimStartFrames || trimEndFrames)
      this.#trims.push({ timeUs, startFrames: trimStartFrames, endFrames: trimEndFrames });
  }

  /** The chunk as it is heard, or `undefined` if none of it is. */
  place({ timeUs, sampleRate, planes }: DecodedAudio): DecodedAudio | undefined {
    this.#follow(timeUs, sampleRate);
    const frameCount = planes[0].length;
    const end = frameCount - this.#takeTrims(timeUs);
    const start = Math.min(this.#skipFrames, frameCount);
    this.#skipFrames -= start;
    const keptFrames = Math.max(0, end - start);
    const output = this.#output;
    output.timeUs = this.endUs;
    output.sampleRate = sampleRate;
    this.#framesSinceAnchor += keptFrames;
    this.#stampLeadUs += framesToUs(frameCount - keptFrames, sampleRate);
    if (!keptFrames) return undefined;
    output.planes = slicePlanes(planes, start, end);
    return output;
  }

  /** Returns the frames to cut from the end of the chunk at `timeUs`. */
  #takeTrims(timeUs: number): number {
    let endFrames = 0;
    while (this.#trims.length && this.#trims[0].timeUs <= timeUs) {
      const [trim] = this.#trims.splice(0, 1);
      this.#skipFrames += trim.startFrames;
      endFrames = trim.timeUs === timeUs ? trim.endFrames : 0;
    }
    return endFrames;
  }

  #follow(stampUs: number, sampleRate: number): void {
    const driftUs = stampUs - this.#stampLeadUs - this.endUs;
    const hasGoneBack = stampUs < this.#lastStampUs;
    this.#lastStampUs = stampUs;
    if (driftUs > MAX_JITTER_US) {
      this.#anchor(framesToUs(usToFrames(stampUs - this.#stampLeadUs, sampleRate), sampleRate), sampleRate);
      return;
    }
    // Stamps that only lag, as those of LATM with SBR do within a PES packet, catch up without a gap.
    if (driftUs < -MAX_JITTER_US && hasGoneBack) this.#stampLeadUs += driftUs;
    if (sampleRate !== this.#sampleRate) this.#anchor(this.endUs, sampleRate);
  }

  #anchor(timeUs: number, sampleRate: number): void {
    this.#anchorUs = timeUs;
    this.#sampleRate = sampleRate;
    this.#framesSinceAnchor = 0;
  }
}
