import type { AudioDecoderListener, DecodedAudio } from '../../decoders/audio/audio-decoder.js';
import { AudioTrackDecoder } from '../../decoders/audio/audio-track-decoder.js';
import type { DecoderFactory } from '../../decoders/decoder-choice.js';
import { type AudioChunk, type AudioFormat, slicePlanes } from '../../model/audio.js';
import { type PlaybackError, unsupportedContainer } from '../../model/errors.js';
import { overLimit } from '../../model/limits.js';
import { framesToUs, US_PER_SECOND, usToFrames } from '../../model/time.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { ReadAheadStream } from '../read-ahead-stream.js';

const SILENCE = /* @__PURE__ */ new Float32Array(4096);
/** One damaged time stamp could otherwise keep an offline output writing silence for years. */
const MAX_GAP_HOURS = 12;
const MAX_GAP_US = MAX_GAP_HOURS * 3600 * US_PER_SECOND;

/** A stretch of one period, to be played from `startUs` to its end. */
export interface AudioItem {
  readonly startUs: number;
  readonly audioStream: SampleStream | undefined;
  /** A track that it lasts at least as long as: its pictures, or any where it has no sound and no known end. */
  readonly pacingStream: ReadAheadStream | undefined;
  /** Where it ends if it has neither stream. */
  readonly endUs: number | undefined;
}

/** The unbroken sound of an item. */
export interface ItemSound {
  /** Where the last chunk ended. */
  readonly positionUs: number;
  /** Whether the last `read` gave nothing for want of samples. Otherwise the decoder's listener will hear of progress. */
  readonly needsSamples: boolean;
  readonly isEnded: boolean;
  /** Once it has ended: the failure that ended it early. */
  readonly error: PlaybackError | undefined;
  read(): AudioChunk | undefined;
  release?(): void;
}

/** A track's sound, with silence where it starts late or has a gap. */
export class TrackSound implements ItemSound {
  /** A field that starts as a number is changed in place. One that starts undefined takes a new number each time. */
  positionUs = 0;
  readonly #decoder: AudioTrackDecoder;
  /** Waits until the silence before it has been given. */
  #next: DecodedAudio | undefined;
  #gapError: PlaybackError | undefined;
  readonly #stream: SampleStream;
  readonly #silenceFormat: AudioFormat;
  /** Whether silence has been given since the last chunk, on the word of the stream that none was coming. */
  #hasGoneOn = false;

  constructor(options: {
    stream: SampleStream;
    startUs: number;
    decoders: readonly DecoderFactory[];
    listener: AudioDecoderListener;
    silenceFormat: AudioFormat;
  }) {
    this.#stream = options.stream;
    this.#silenceFormat = options.silenceFormat;
    this.positionUs = options.startUs;
    this.#decoder = new AudioTrackDecoder(options);
  }

  get needsSamples(): boolean {
    return this.#decoder.needsSamples;
  }

  get isEnded(): boolean {
    return this.#gapError !== undefined || (this.#decoder.isEnded && !this.#next);
  }

  get error(): PlaybackError | undefined {
    return this.#gapError ?? this.#decoder.error;
  }

  read(): AudioChunk | undefined {
    const chunk = (this.#next ??= this.#hasGoneOn ? this.#readPastSilence() : this.#decoder.read());
    if (!chunk) return this.needsSamples ? this.#goOnInSilence() : undefined;
    const { timeUs, sampleRate, planes } = chunk;
    const gapFrames = usToFrames(timeUs - this.positionUs, sampleRate);
    if (gapFrames > 0) {
      if ((this.#gapError ??= findGapError(timeUs - this.positionUs))) return undefined;
      const silence = silenceOf({ sampleRate, channelCount: planes.length }, gapFrames);
      this.positionUs += framesToUs(silence.planes[0].length, sampleRate);
      return silence;
    }
    this.positionUs = timeUs + framesToUs(planes[0].length, sampleRate);
    this.#next = undefined;
    return chunk;
  }

  release(): void {
    this.#decoder.release();
  }

  #goOnInSilence(): AudioChunk | undefined {
    const { quietUntilUs = -Infinity, endTimeUs = Infinity } = this.#stream;
    const { sampleRate } = this.#silenceFormat;
    const frameCount = usToFrames(Math.min(quietUntilUs, endTimeUs) - this.positionUs, sampleRate);
    if (!(frameCount > 0)) return undefined;
    if (frameCount < Infinity && (this.#gapError ??= findGapError(framesToUs(frameCount, sampleRate))))
      return undefined;
    const silence = silenceOf(this.#silenceFormat, frameCount);
    this.positionUs += framesToUs(silence.planes[0].length, sampleRate);
    this.#hasGoneOn = true;
    return silence;
  }

  /** Sound whose time has passed in silence is dropped, so that the rest stays in step with the pictures. */
  #readPastSilence(): DecodedAudio | undefined {
    for (let chunk; (chunk = this.#decoder.read());) {
      const { timeUs, sampleRate, planes } = chunk;
      const lateFrames = usToFrames(this.positionUs - timeUs, sampleRate);
      if (lateFrames >= planes[0].length) continue;
      this.#hasGoneOn = false;
      if (lateFrames <= 0) return chunk;
      return { timeUs: this.positionUs, sampleRate, planes: slicePlanes(planes, lateFrames, planes[0].length) };
    }
    return undefined;
  }
}

/** Silence for as long as an item without sound lasts, so that the clock runs. */
export class ItemSilence implements ItemSound {
  positionUs = 0;
  readonly #item: AudioItem;
  readonly #format: AudioFormat;
  #isExhausted = false;
  #gapError: PlaybackError | undefined;

  constructor(item: AudioItem, format: AudioFormat, startUs = item.startUs) {
    this.positionUs = startUs;
    this.#item = item;
    this.#format = format;
  }

  get needsSamples(): boolean {
    return this.#isExhausted && !this.isEnded;
  }

  get isEnded(): boolean {
    return this.#gapError !== undefined || (this.#isExhausted && (this.#item.pacingStream?.isEndKnown ?? true));
  }

  get error(): PlaybackError | undefined {
    return this.#gapError ?? this.#item.pacingStream?.error;
  }

  read(): AudioChunk | undefined {
    const { sampleRate } = this.#format;
    const gapUs = this.#knownEndUs() - this.positionUs;
    const frameCount = usToFrames(gapUs, sampleRate);
    if (this.#item.pacingStream) this.#gapError ??= findGapError(gapUs);
    this.#isExhausted = this.#gapError !== undefined || !(frameCount > 0);
    if (this.#isExhausted) return undefined;
    const silence = silenceOf(this.#format, frameCount);
    this.positionUs += framesToUs(silence.planes[0].length, sampleRate);
    return silence;
  }

  #knownEndUs(): number {
    const { pacingStream: stream, endUs = this.positionUs } = this.#item;
    if (!stream) return endUs;
    return stream.lookAheadTo(this.positionUs + framesToUs(SILENCE.length, this.#format.sampleRate));
  }
}

/** An item's sound, and then silence for as long as its pictures go on. */
export class PaddedSound implements ItemSound {
  readonly #item: AudioItem;
  readonly #format: AudioFormat;
  #current: ItemSound;

  constructor(sound: TrackSound, item: AudioItem, format: AudioFormat) {
    this.#current = sound;
    this.#item = item;
    this.#format = format;
  }

  get positionUs(): number {
    return this.#current.positionUs;
  }

  get needsSamples(): boolean {
    return this.#current.needsSamples;
  }

  get isEnded(): boolean {
    return this.#current.isEnded;
  }

  get error(): PlaybackError | undefined {
    return this.#current.error;
  }

  read(): AudioChunk | undefined {
    const sound = this.#current;
    const chunk = sound.read();
    if (chunk || !sound.isEnded || sound.error || sound instanceof ItemSilence) return chunk;
    sound.release?.();
    this.#current = new ItemSilence(this.#item, this.#format, sound.positionUs);
    return this.#current.read();
  }

  release(): void {
    this.#current.release?.();
  }
}

function findGapError(gapUs: number): PlaybackError | undefined {
  return gapUs > MAX_GAP_US
    ? unsupportedContainer(overLimit('a gap between samples', `${MAX_GAP_HOURS} hours`))
    : undefined;
}

/** Up to `frameCount` frames. */
function silenceOf({ sampleRate, channelCount }: AudioFormat, frameCount: number): AudioChunk {
  const planes = new Array<Float32Array>(channelCount).fill(SILENCE);
  return { sampleRate, planes: slicePlanes(planes, 0, Math.min(frameCount, SILENCE.length)) };
}
