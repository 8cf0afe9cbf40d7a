import { ErrorCode, type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { Sample } from '../../model/sample.js';
import { QueuedSample } from '../../queue/queued-sample.js';
import type { AudioDecoder, AudioDecoderListener, DecodedAudio } from './audio-decoder.js';

type CreateDecoder = (listener: AudioDecoderListener) => Promise<AudioDecoder>;

export interface UpgradingDecoderOptions {
  /** Both decode within `write`. The small one calls a sample corrupt if it cannot decode it as the full one would. */
  createSmall: CreateDecoder;
  createFull: CreateDecoder;
  listener: AudioDecoderListener;
}

/**
 * Decodes with a small module until a sample is beyond it, and only then loads the full one. That gets the sample
 * before once more, so the sound is as if it had decoded all along, for a codec whose state reaches back one sample.
 */
export class UpgradingDecoder implements AudioDecoder {
  readonly #options: UpgradingDecoderOptions;
  /** Absent while the full one loads. */
  #decoder: AudioDecoder | undefined;
  #isSmall = true;
  #hasSmallFailed = false;
  #previous = new Uint8Array(0);
  #previousBytes = 0;
  #error: PlaybackError | undefined;
  #isReleased = false;

  static async create(options: UpgradingDecoderOptions): Promise<AudioDecoder> {
    const decoder = new UpgradingDecoder(options);
    const onCorruptSample = (): void => void (decoder.#hasSmallFailed = true);
    decoder.#decoder = await options.createSmall({ onProgress() {}, onCorruptSample });
    return decoder;
  }

  private constructor(options: UpgradingDecoderOptions) {
    this.#options = options;
  }

  get wantsInput(): boolean {
    return this.#decoder?.wantsInput ?? false;
  }

  get isEnded(): boolean {
    return this.#decoder?.isEnded ?? false;
  }

  write(sample: Sample): void {
    this.#decoder?.write(sample);
    if (!this.#isSmall) return;
    if (this.#hasSmallFailed) void this.#upgrade({ ...sample, data: sample.data.slice() });
    else this.#keep(sample);
  }

  end(): void {
    this.#decoder?.end();
  }

  read(): DecodedAudio | undefined {
    if (this.#error) throw this.#error;
    return this.#decoder?.read();
  }

  release(): void {
    this.#isReleased = true;
    this.#decoder?.release();
  }

  #keep(sample: Sample): void {
    const sizeBytes = QueuedSample.sizeBytesOf(sample);
    if (sizeBytes === 0) return;
    if (sizeBytes > this.#previous.length) this.#previous = new Uint8Array(2 * sizeBytes);
    QueuedSample.copyDataOf(sample, this.#previous, 0);
    this.#previousBytes = sizeBytes;
  }

  async #upgrade(sample: Sample): Promise<void> {
    const { createFull, listener } = this.#options;
    this.#isSmall = false;
    this.#decoder?.release();
    this.#decoder = undefined;
    try {
      const decoder = (this.#decoder = await createFull(listener));
      if (this.#isReleased) return decoder.release();
      decoder.write({ ...sample, data: this.#previous.subarray(0, this.#previousBytes) });
      decoder.read();
      decoder.write(sample);
    } catch (thrown) {
      this.#error = toPlaybackError(thrown, ErrorCode.DECODER_INIT_FAILED);
    }
    if (!this.#isReleased) listener.onProgress();
  }
}
