import { type AudioChunk, type AudioFormat, type Planes, slicePlanes } from '../../model/audio.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Handle } from '../../wasm/bindings/types.js';
import { type DspInstance, dspModule } from '../../wasm/dsp.js';
import { PlaneViews } from '../../wasm/plane-views.js';
import type { AudioSink } from './audio-processor.js';
import { channelGains } from './channel-gains.js';
import { findSoundFault } from './format-limits.js';

/** The most that passes into or out of WASM at once. Decoders' chunks fit, so they need no slicing. */
const BLOCK_FRAMES = 8192;
const STRIDE_BYTES = BLOCK_FRAMES * 4;

/**
 * Brings sound to one sample rate and channel count. Chunks of one format are one unbroken signal, so gapless joins
 * stay gapless. When the format changes, it drains and starts anew.
 */
export class FormatConverter {
  readonly #output: AudioFormat;
  readonly #dsp: DspInstance;
  readonly #inputViews: PlaneViews;
  readonly #outputViews: PlaneViews;
  #input: AudioFormat;
  /** Absent while the input is in the output's format. */
  #conversion: Handle | undefined;
  #isReleased = false;

  private constructor({ sampleRate, channelCount }: AudioFormat, dsp: DspInstance) {
    this.#input = this.#output = { sampleRate, channelCount };
    this.#dsp = dsp;
    this.#inputViews = new PlaneViews(dsp.memory);
    this.#outputViews = new PlaneViews(dsp.memory);
  }

  static async create(output: AudioFormat): Promise<FormatConverter> {
    checkFormat(output, "the output's format");
    return new FormatConverter(output, await dspModule.acquire());
  }

  /** Output frames owed for the input already taken. With those written, they make the exact output position. */
  get heldFrames(): number {
    return this.#conversion === undefined ? 0 : this.#dsp.exports.conversionHeldFrames(this.#conversion);
  }

  /** Whether it has trapped, and must be replaced. */
  get isPoisoned(): boolean {
    return this.#dsp.isPoisoned;
  }

  convert({ sampleRate, planes }: AudioChunk, sink: AudioSink): void {
    if (this.#isReleased) throw new Error('the converter has been released');
    if (sampleRate !== this.#input.sampleRate || planes.length !== this.#input.channelCount) {
      this.drain(sink);
      this.#configure({ sampleRate, channelCount: planes.length });
    }
    if (this.#conversion === undefined) return sink.write(planes);
    const frameCount = planes[0].length;
    for (let start = 0; start < frameCount && this.#conversion !== undefined; start += BLOCK_FRAMES) {
      this.#push(this.#conversion, slicePlanes(planes, start, Math.min(frameCount, start + BLOCK_FRAMES)));
      this.#pullAll(sink);
    }
  }

  /** Writes out the held frames, as if silence followed. More sound may come. */
  drain(sink: AudioSink): void {
    if (this.#conversion === undefined) return;
    this.#dsp.exports.conversionFinish(this.#conversion);
    try {
      this.#pullAll(sink);
    } finally {
      this.flush();
    }
  }

  /** Forgets the held frames. */
  flush(): void {
    if (this.#conversion !== undefined) this.#dsp.exports.conversionReset(this.#conversion);
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#conversion = undefined;
    this.#dsp.release();
  }

  #configure(input: AudioFormat): void {
    checkFormat(input, 'the sound');
    const { exports, memory } = this.#dsp;
    const output = this.#output;
    exports.disposeAll();
    this.#input = input;
    this.#conversion = undefined;
    if (input.sampleRate === output.sampleRate && input.channelCount === output.channelCount) return;
    this.#conversion = exports.conversionCreate(
      Math.round(input.sampleRate),
      input.channelCount,
      Math.round(output.sampleRate),
      output.channelCount,
      BLOCK_FRAMES,
    );
    const gains = channelGains(input.channelCount, output.channelCount);
    new Float32Array(memory.buffer, exports.conversionGains(this.#conversion), gains.length).set(gains);
  }

  #push(conversion: Handle, planes: Planes): void {
    const { exports } = this.#dsp;
    const frameCount = planes[0].length;
    const views = this.#inputViews.at(exports.conversionInput(conversion), STRIDE_BYTES, planes.length, BLOCK_FRAMES);
    for (let channel = 0; channel < planes.length; channel++) views[channel].set(planes[channel]);
    exports.conversionPush(conversion, frameCount);
  }

  /** The sink may release this converter, so the handle is looked up at each turn. */
  #pullAll(sink: AudioSink): void {
    const { exports } = this.#dsp;
    while (this.#conversion !== undefined) {
      const frameCount = exports.conversionPull(this.#conversion);
      if (frameCount === 0) return;
      const pointer = exports.conversionOutput(this.#conversion);
      sink.write(this.#outputViews.at(pointer, STRIDE_BYTES, this.#output.channelCount, frameCount));
    }
  }
}

function checkFormat(format: AudioFormat, subject: string): void {
  const fault = findSoundFault(format);
  if (fault) throw new PlaybackError(ErrorCode.AUDIO_TRACK_INIT_FAILED, `${subject} cannot be played: ${fault}`);
}
