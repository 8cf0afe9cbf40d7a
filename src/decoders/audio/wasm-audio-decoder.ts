import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MIB, tooLarge } from '../../model/limits.js';
import type { Sample } from '../../model/sample.js';
import { QueuedSample } from '../../queue/queued-sample.js';
import { type AudioCodecExports, FailureKind, StatusWord } from '../../wasm/bindings/audio-codec.js';
import type { WasmInstance, WasmModule } from '../../wasm/module.js';
import { PlaneViews } from '../../wasm/plane-views.js';
import type { AudioDecoder, AudioDecoderListener, DecodedAudio } from './audio-decoder.js';

const MAX_INPUT_BYTES = 32 * MIB;

const CONFIGURE_ERROR_CODES: Readonly<Record<number, number>> = {
  [FailureKind.MALFORMED]: ErrorCode.DECODER_INIT_FAILED,
  [FailureKind.UNSUPPORTED]: ErrorCode.DECODING_FORMAT_UNSUPPORTED,
  [FailureKind.OVER_LIMIT]: ErrorCode.DECODING_FORMAT_EXCEEDS_CAPABILITIES,
};

export interface WasmAudioDecoderOptions {
  /** For messages, such as `AAC`. */
  codecName: string;
  module: WasmModule<AudioCodecExports>;
  /** Bytes for the module's `configure`. Each codec says what they are. */
  config: Uint8Array;
  format: Format;
  listener: AudioDecoderListener;
}

/** Drives any audio codec module. It decodes within `write`, and holds one pooled instance until it is released. */
export class WasmAudioDecoder implements AudioDecoder {
  readonly #codecName: string;
  readonly #listener: AudioDecoderListener;
  readonly #instance: WasmInstance<AudioCodecExports>;
  readonly #views: PlaneViews;
  readonly #statusIndex: number;
  readonly #output: { -readonly [Key in keyof DecodedAudio]: DecodedAudio[Key] } = {
    timeUs: 0,
    sampleRate: 0,
    planes: [],
  };
  #hasOutput = false;
  #hasInputEnded = false;
  #isReleased = false;

  static async create(options: WasmAudioDecoderOptions): Promise<AudioDecoder> {
    const instance = await options.module.acquire();
    try {
      const decoder = new WasmAudioDecoder(instance, options);
      decoder.#configure(options);
      return decoder;
    } catch (thrown) {
      const error = instance.explain(thrown, ErrorCode.DECODER_INIT_FAILED);
      instance.release();
      throw error;
    }
  }

  private constructor(instance: WasmInstance<AudioCodecExports>, { codecName, listener }: WasmAudioDecoderOptions) {
    this.#codecName = codecName;
    this.#listener = listener;
    this.#instance = instance;
    this.#views = new PlaneViews(instance.memory);
    this.#statusIndex = instance.exports.codecStatus() >> 2;
  }

  get wantsInput(): boolean {
    return !this.#hasOutput && !this.#hasInputEnded;
  }

  get isEnded(): boolean {
    return this.#hasInputEnded && !this.#hasOutput;
  }

  write(sample: Sample): void {
    // The instance may belong to another decoder by now.
    if (this.#isReleased) throw new PlaybackError(ErrorCode.FAILED_RUNTIME_CHECK, 'the decoder was released');
    let isIntact: number;
    try {
      const sizeBytes = QueuedSample.sizeBytesOf(sample);
      const pointer = this.#reserveInput(sizeBytes);
      QueuedSample.copyDataOf(sample, this.#instance.memory.u8, pointer);
      isIntact = this.#instance.exports.decode(sizeBytes);
    } catch (thrown) {
      throw this.#instance.explain(thrown, ErrorCode.DECODING_FAILED);
    }
    const { timeUs } = sample;
    this.#output.timeUs = timeUs;
    this.#hasOutput = this.#status(StatusWord.FRAME_COUNT) > 0;
    if (isIntact) return;
    const message = `the ${this.#codecName} sample at ${(timeUs / 1e6).toFixed(3)} s is corrupt: ${this.#reason()}`;
    this.#listener.onCorruptSample(new PlaybackError(ErrorCode.DECODING_FAILED, message));
  }

  end(): void {
    this.#hasInputEnded = true;
  }

  read(): DecodedAudio | undefined {
    if (!this.#hasOutput) return undefined;
    this.#hasOutput = false;
    this.#output.sampleRate = this.#status(StatusWord.SAMPLE_RATE);
    this.#output.planes = this.#views.at(
      this.#status(StatusWord.PLANES),
      this.#status(StatusWord.STRIDE_BYTES),
      this.#status(StatusWord.CHANNEL_COUNT),
      this.#status(StatusWord.FRAME_COUNT),
    );
    return this.#output;
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = this.#hasInputEnded = true;
    this.#hasOutput = false;
    this.#instance.release();
  }

  #configure({ config, format }: WasmAudioDecoderOptions): void {
    const pointer = this.#reserveInput(config.length);
    this.#instance.memory.u8.set(config, pointer);
    if (this.#instance.exports.configure(config.length, format.sampleRate ?? 0, format.channelCount ?? 0)) return;
    const errorCode = CONFIGURE_ERROR_CODES[this.#status(StatusWord.FAILURE_KIND)];
    throw new PlaybackError(errorCode, `cannot decode this ${this.#codecName}: ${this.#reason()}`);
  }

  #reserveInput(sizeBytes: number): number {
    if (sizeBytes > MAX_INPUT_BYTES) {
      const reason = `${this.#codecName}: ${tooLarge('a sample of sound', MAX_INPUT_BYTES)}`;
      throw new PlaybackError(ErrorCode.DECODING_FORMAT_EXCEEDS_CAPABILITIES, reason);
    }
    return this.#instance.exports.inputBuffer(sizeBytes);
  }

  #status(word: number): number {
    return this.#instance.memory.i32[this.#statusIndex + word];
  }

  /** An AssemblyScript string is UTF-16, and its size in bytes is the word before it. */
  #reason(): string {
    const { buffer, i32 } = this.#instance.memory;
    const pointer = this.#status(StatusWord.REASON);
    return String.fromCharCode(...new Uint16Array(buffer, pointer, i32[(pointer >> 2) - 1] >> 1));
  }
}
