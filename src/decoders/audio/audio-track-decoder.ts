import { slicePlanes } from '../../model/audio.js';
import type { PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import { StreamDecoder, type StreamDecoderOptions } from '../stream-decoder.js';
import type { DecodedAudio } from './audio-decoder.js';
import { AudioTiming } from './audio-timing.js';
import { HeldAudio } from './held-audio.js';

export interface AudioTrackDecoderOptions extends StreamDecoderOptions {
  /** The first frame to give. The stream starts earlier, with the pre-roll. */
  startUs: number;
}

/** Turns a stream into exactly the frames that are heard: no delay, padding or pre-roll, and nothing past a clip. */
export class AudioTrackDecoder {
  readonly #stream: SampleStream;
  readonly #startUs: number;
  readonly #decoder: StreamDecoder<'audio'>;
  readonly #timing = new AudioTiming();
  readonly #held = new HeldAudio();
  readonly #output: { -readonly [Key in keyof DecodedAudio]: DecodedAudio[Key] } = {
    timeUs: 0,
    sampleRate: 0,
    planes: [],
  };
  #format: Format | undefined;
  #paddingFrames = 0;
  #skewUs = 0;
  #isDecoded = false;

  constructor(options: AudioTrackDecoderOptions) {
    this.#stream = options.stream;
    this.#startUs = options.startUs;
    this.#decoder = new StreamDecoder('audio', options, (sample) => {
      this.#format = sample.format;
      this.#timing.noteSample(sample);
    });
  }

  /** Whether the last `read` gave nothing for want of samples. Otherwise the listener will hear of progress. */
  get needsSamples(): boolean {
    return !this.#isDecoded && this.#decoder.needsSamples;
  }

  get isEnded(): boolean {
    return this.#isDecoded && this.#held.isEmpty;
  }

  /** Once it has ended: the failure that ended it early. */
  get error(): PlaybackError | undefined {
    return this.#decoder.error;
  }

  /** The next chunk, borrowed until the next call. It starts where the last one ended, or later after a gap. */
  read(): DecodedAudio | undefined {
    for (let chunk; (chunk = this.#readUnpadded());) {
      const heard = this.#cut(chunk);
      if (heard) return heard;
    }
    return undefined;
  }

  release(): void {
    this.#decoder.release();
  }

  #readUnpadded(): DecodedAudio | undefined {
    while (!this.#isDecoded) {
      const held = this.#held.shift(this.#paddingFrames);
      if (held) return held;
      const decoded = this.#decoder.read();
      if (!decoded && !this.#decoder.isEnded) return undefined;
      if (!decoded) {
        if (!this.error) this.#held.dropLast(this.#paddingFrames);
        this.#isDecoded = true;
        break;
      }
      this.#paddingFrames = paddingFramesAt(decoded.sampleRate, this.#format);
      const chunk = this.#timing.place(decoded);
      this.#isDecoded = this.#hasPassedClipEnd(decoded.sampleRate);
      if (chunk && this.#paddingFrames === 0 && this.#held.isEmpty) return chunk;
      if (chunk) this.#held.push(chunk);
    }
    return this.#held.shift(0);
  }

  /** The end of a clip is known not to be padding only once that many frames have followed it. */
  #hasPassedClipEnd(sampleRate: number): boolean {
    const { endTimeUs } = this.#stream;
    return endTimeUs !== undefined && framesBetween(endTimeUs, this.#timing.endUs, sampleRate) >= this.#paddingFrames;
  }

  /** Times are passed to no function in the usual case, since each would be a number on the heap. */
  #cut({ timeUs, sampleRate, planes }: DecodedAudio): DecodedAudio | undefined {
    const { endTimeUs } = this.#stream;
    const frameCount = planes[0].length;
    const start = timeUs < this.#startUs ? framesBetween(timeUs, this.#startUs, sampleRate) : 0;
    const end =
      endTimeUs === undefined ? frameCount : Math.min(frameCount, framesBetween(timeUs, endTimeUs, sampleRate));
    if (start >= end) return undefined;
    const output = this.#output;
    // A start between two frames moves all chunks alike, or half a frame would seem to be missing after the first.
    if (sampleRate !== output.sampleRate) {
      this.#skewUs = this.#startUs - framesToUs(usToFrames(this.#startUs, sampleRate), sampleRate);
    }
    output.timeUs = start ? this.#startUs : timeUs + this.#skewUs;
    output.sampleRate = sampleRate;
    output.planes = slicePlanes(planes, start, end);
    return output;
  }
}

/** A format counts at its own rate, which is half the decoded one in HE-AAC that is not signalled. */
function paddingFramesAt(sampleRate: number, format: Format | undefined): number {
  return Math.round(((format?.encoderPadding ?? 0) * sampleRate) / (format?.sampleRate || sampleRate));
}

/** Each time is rounded by itself, so that one half-way between frames is the same frame as an end and as a start. */
function framesBetween(fromUs: number, toUs: number, sampleRate: number): number {
  return usToFrames(toUs, sampleRate) - usToFrames(fromUs, sampleRate);
}
