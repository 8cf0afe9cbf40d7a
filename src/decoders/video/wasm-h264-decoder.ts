import { type ColorInfo, ColorRange } from '../../model/color-info.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MAX_SAMPLE_BYTES, tooLarge } from '../../model/limits.js';
import type { Sample } from '../../model/sample.js';
import { type H264Exports, PictureNumber, PictureWord } from '../../wasm/bindings/h264.js';
import type { WasmMemory } from '../../wasm/memory.js';
import { type WasmInstance, WasmModule } from '../../wasm/module.js';
import { FAULT_WORDS } from './h264-faults.js';
import type { DecodedPicture, VideoDecoder, VideoDecoderListener } from './video-decoder.js';

const UNSPECIFIED_MATRIX = 2;

const h264Module = /* @__PURE__ */ new WasmModule<H264Exports>(() => import('../../wasm/generated/h264.js'));

/** Drives the H.264 module. It decodes within `read`, up to the next picture, which it lends without a copy. */
export class WasmH264Decoder implements VideoDecoder {
  readonly #instance: WasmInstance<H264Exports>;
  readonly #listener: VideoDecoderListener;
  /** It goes in ahead of the first sample. */
  #initializationData: readonly Uint8Array[];
  #timeUs = 0;
  #isDrained = true;
  #hasInputEnded = false;
  #isReleased = false;

  static async create(format: Format, listener: VideoDecoderListener): Promise<VideoDecoder> {
    const instance = await h264Module.acquire();
    try {
      instance.exports.startStream();
    } catch (thrown) {
      throw instance.explain(thrown, ErrorCode.DECODER_INIT_FAILED);
    }
    return new WasmH264Decoder(instance, format, listener);
  }

  private constructor(instance: WasmInstance<H264Exports>, format: Format, listener: VideoDecoderListener) {
    this.#instance = instance;
    this.#listener = listener;
    this.#initializationData = format.initializationData ?? [];
  }

  get wantsInput(): boolean {
    return this.#isDrained && !this.#hasInputEnded;
  }

  get isEnded(): boolean {
    return this.#isDrained && this.#hasInputEnded;
  }

  write({ data, timeUs }: Sample): void {
    if (!this.wantsInput) throw new PlaybackError(ErrorCode.FAILED_RUNTIME_CHECK, 'the decoder takes no input now');
    const parts = [...this.#initializationData, data];
    const sizeBytes = parts.reduce((sum, part) => sum + part.length, 0);
    if (sizeBytes > MAX_SAMPLE_BYTES) {
      const reason = tooLarge('a sample', MAX_SAMPLE_BYTES);
      throw new PlaybackError(ErrorCode.DECODING_FORMAT_EXCEEDS_CAPABILITIES, reason);
    }
    this.#call((exports) => {
      let pointer = exports.inputBuffer(sizeBytes);
      for (const part of parts) {
        this.#instance.memory.u8.set(part, pointer);
        pointer += part.length;
      }
      exports.startSample(sizeBytes, timeUs);
    });
    this.#initializationData = [];
    this.#timeUs = timeUs;
    this.#isDrained = false;
  }

  end(): void {
    if (this.#hasInputEnded) return;
    this.#call((exports) => exports.endStream());
    this.#hasInputEnded = true;
    this.#isDrained = false;
  }

  read(): DecodedPicture | undefined {
    if (this.#isDrained) return undefined;
    const pointer = this.#call((exports) => exports.nextPicture());
    if (pointer) return pictureAt(this.#instance.memory, pointer);
    const refusal = this.#instance.exports.refusal();
    if (refusal) {
      const reason = `this H.264 is beyond its decoder: ${FAULT_WORDS[refusal]}`;
      throw new PlaybackError(ErrorCode.DECODING_FORMAT_EXCEEDS_CAPABILITIES, reason);
    }
    this.#isDrained = true;
    this.#reportDamage();
    return undefined;
  }

  release(): void {
    if (this.#isReleased) return;
    // From here on nothing touches the instance, which may soon belong to another decoder.
    this.#isReleased = this.#hasInputEnded = this.#isDrained = true;
    this.#instance.release();
  }

  #reportDamage(): void {
    const damage = this.#instance.exports.takeDamage();
    if (!damage) return;
    const message = `the H.264 near ${(this.#timeUs / 1e6).toFixed(3)} s is corrupt: ${FAULT_WORDS[damage]}`;
    this.#listener.onCorruptSample(new PlaybackError(ErrorCode.DECODING_FAILED, message));
  }

  #call<Result>(action: (exports: H264Exports) => Result): Result {
    try {
      return action(this.#instance.exports);
    } catch (thrown) {
      throw this.#instance.explain(thrown, ErrorCode.DECODING_FAILED);
    }
  }
}

function pictureAt(memory: WasmMemory, pointer: number): DecodedPicture {
  const word = (index: number): number => memory.i32[(pointer >> 2) + index];
  const width = word(PictureWord.WIDTH);
  const height = word(PictureWord.HEIGHT);
  const lumaStride = word(PictureWord.LUMA_STRIDE);
  const chromaStride = word(PictureWord.CHROMA_STRIDE);
  const chromaBytes = (height / 2 - 1) * chromaStride + width / 2;
  const fullRangeFlag = word(PictureWord.FULL_RANGE_FLAG);
  return {
    timeUs: memory.f64[(pointer >> 3) + PictureNumber.TIME_US],
    width,
    height,
    planes: [
      memory.bytesAt(word(PictureWord.LUMA), (height - 1) * lumaStride + width),
      memory.bytesAt(word(PictureWord.CB), chromaBytes),
      memory.bytesAt(word(PictureWord.CR), chromaBytes),
    ],
    strides: [lumaStride, chromaStride, chromaStride],
    colorInfo: fullRangeFlag < 0 ? undefined : colorInfoOf(word(PictureWord.MATRIX_COEFFICIENTS), fullRangeFlag > 0),
    pixelWidthHeightRatio: memory.f64[(pointer >> 3) + PictureNumber.PIXEL_ASPECT] || undefined,
  };
}

/** What is not stated is left out, so that the container can supply it. */
function colorInfoOf(matrixCoefficients: number, isFullRange: boolean): ColorInfo {
  const colorRange = isFullRange ? ColorRange.FULL : ColorRange.LIMITED;
  return matrixCoefficients === UNSPECIFIED_MATRIX ? { colorRange } : { colorRange, matrixCoefficients };
}
