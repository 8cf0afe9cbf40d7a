import { joinBytes } from '../../model/bytes.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { type Sample, SampleFlag } from '../../model/sample.js';
import { HostCodec } from '../host-codec.js';
import { FrameCopier } from './frame-copier.js';
import type { DecodedPicture, VideoDecoder, VideoDecoderListener } from './video-decoder.js';
import { keyFramePrefixOf, videoDecoderConfigOf } from './web-codecs-video-config.js';

/** Samples and pictures on their way: enough to keep the host's decoding thread busy between our turns. */
const MAX_QUEUED = 4;
/** A decoder that fails on so many key frames before it has given any picture cannot decode the stream. */
const MAX_FAILURES_AT_START = 4;
/** More than any codec reorders, so that older samples are ones that never get a picture. */
const MAX_KEPT_SAMPLES = 64;

/** Drives the host's `VideoDecoder`, which is closed by any error and can only start at a key frame. */
export class WebCodecsVideoDecoder implements VideoDecoder {
  readonly #codec: HostCodec<VideoDecoderConfig, EncodedVideoChunk>;
  readonly #listener: VideoDecoderListener;
  readonly #keyFramePrefix: Uint8Array;
  readonly #copier: FrameCopier;
  /** The time of the key frame that the host's decoder started at. */
  #startUs: number | undefined;
  /** Samples that have no picture yet, to go on from after a failure. */
  #inputs: EncodedVideoChunk[] = [];
  /** Frames are copied one after another, so that they keep their order. */
  #copied = Promise.resolve();
  #copyingCount = 0;
  readonly #outputs: DecodedPicture[] = [];
  #lent: DecodedPicture | undefined;
  #hasDecoded = false;
  #failureCount = 0;
  #error: PlaybackError | undefined;

  constructor(format: Format, listener: VideoDecoderListener) {
    const config = videoDecoderConfigOf(format);
    if (!config) {
      throw new PlaybackError(ErrorCode.DECODER_INIT_FAILED, `WebCodecs cannot be told of ${format.sampleMimeType}`);
    }
    this.#codec = new HostCodec({
      config,
      create: (error) => new globalThis.VideoDecoder({ output: (frame) => this.#onOutput(frame), error }),
      onError: (cause) => this.#onError(cause),
      onProgress: () => listener.onProgress(),
    });
    this.#listener = listener;
    this.#keyFramePrefix = keyFramePrefixOf(format);
    this.#copier = new FrameCopier(format);
    this.#start();
  }

  get wantsInput(): boolean {
    return !this.#outputs.length && this.#codec.queuedCount + this.#copyingCount < MAX_QUEUED;
  }

  get isEnded(): boolean {
    return this.#codec.state === 'ended' && !this.#copyingCount && !this.#outputs.length;
  }

  write({ timeUs, flags, data }: Sample): void {
    if (!data.length) return;
    const isKeyFrame = (flags & SampleFlag.KEY_FRAME) !== 0;
    this.#submit(
      new globalThis.EncodedVideoChunk({
        type: isKeyFrame ? 'key' : 'delta',
        timestamp: timeUs,
        data: isKeyFrame && this.#keyFramePrefix.length ? joinBytes([this.#keyFramePrefix, data]) : data,
      }),
    );
  }

  end(): void {
    this.#codec.end();
  }

  read(): DecodedPicture | undefined {
    if (this.#lent) this.#copier.recycle(this.#lent);
    this.#lent = this.#outputs.shift();
    if (this.#error && !this.#lent && !this.#copyingCount) throw this.#error;
    return this.#lent;
  }

  release(): void {
    this.#codec.release();
  }

  #start(): void {
    this.#codec.start();
    this.#startUs = undefined;
  }

  #submit(chunk: EncodedVideoChunk): void {
    if (chunk.type === 'key') this.#startUs ??= chunk.timestamp;
    // The leading pictures of an open group refer to ones from before the start.
    if (chunk.timestamp < (this.#startUs ?? Infinity)) return;
    if (this.#inputs.push(chunk) > MAX_KEPT_SAMPLES) this.#inputs.shift();
    try {
      this.#codec.decode(chunk);
    } catch (thrown) {
      this.#onError(thrown as Error); // The host does not agree that this is a key frame.
    }
  }

  #onOutput(frame: VideoFrame): void {
    this.#hasDecoded = true;
    this.#inputs = this.#inputs.filter(({ timestamp }) => timestamp > frame.timestamp);
    this.#copyingCount++;
    this.#copied = this.#copied.then(() => this.#copy(frame));
  }

  async #copy(frame: VideoFrame): Promise<void> {
    try {
      if (this.#codec.state !== 'released') this.#outputs.push(await this.#copier.copy(frame));
    } catch (thrown) {
      this.#error ??= this.#codec.describe(thrown as Error);
      this.#codec.close();
    }
    frame.close();
    this.#copyingCount--;
    if (this.#codec.state !== 'released') this.#listener.onProgress();
  }

  /** The oldest sample without a picture is taken to be the corrupt one. Decoding goes on at the next key frame. */
  #onError(cause: Error): void {
    const error = this.#codec.describe(cause);
    const inputs = this.#inputs.splice(0).slice(1);
    const isSetUpFailure = cause.name === 'NotSupportedError';
    this.#codec.close();
    if (!this.#hasDecoded && (isSetUpFailure || ++this.#failureCount >= MAX_FAILURES_AT_START)) this.#error = error;
    else {
      // Hosts take back a decoder that has been idle for long, which says nothing of the stream.
      if (cause.name !== 'QuotaExceededError') this.#listener.onCorruptSample(error);
      if (this.#codec.state === 'released') return;
      this.#start();
      for (const chunk of inputs) this.#submit(chunk);
      if (this.#codec.state === 'ending') this.end();
    }
    this.#listener.onProgress();
  }
}
