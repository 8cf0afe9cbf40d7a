import { areEqual } from '../model/equality.js';
import { ErrorCode, type PlaybackError, toPlaybackError } from '../model/errors.js';
import type { Format } from '../model/format.js';
import type { Sample } from '../model/sample.js';
import type { SampleStream } from '../queue/sample-stream.js';
import type { AudioDecoder, AudioDecoderListener, DecodedAudio } from './audio/audio-decoder.js';
import { chooseDecoder, type DecoderFactory, noDecoderError } from './decoder-choice.js';
import type { DecodedPicture, VideoDecoder } from './video/video-decoder.js';

const DECODER_FIELDS = [
  'drmInitData',
  'sampleMimeType',
  'initializationData',
  'sampleRate',
  'channelCount',
  'pcmEncoding',
  'linkIndex',
  'width',
  'height',
  'rotationDegrees',
  'pixelWidthHeightRatio',
] as const;

interface Outputs {
  audio: DecodedAudio;
  video: DecodedPicture;
}

export interface StreamDecoderOptions {
  stream: SampleStream;
  decoders: readonly DecoderFactory[];
  listener: AudioDecoderListener;
}

/** Feeds a stream to a decoder, and to another one when the format changes. Its output is untrimmed. */
export class StreamDecoder<Type extends keyof Outputs> {
  readonly #decoders: readonly DecoderFactory[];
  readonly #options: StreamDecoderOptions;
  readonly #onSample: (sample: Sample) => void;
  #decoder: AudioDecoder | VideoDecoder | undefined;
  #format: Format | undefined;
  #state: 'idle' | 'creating' | 'decoding' | 'draining' | 'ended' = 'idle';
  #needsSamples = false;
  #error: PlaybackError | undefined;

  /** `onSample` sees each sample as it goes in. */
  constructor(type: Type, options: StreamDecoderOptions, onSample: (sample: Sample) => void) {
    this.#decoders = options.decoders.filter((factory) => factory.type === type);
    this.#options = options;
    this.#onSample = onSample;
  }

  /** Whether the last `read` gave nothing for want of samples. Otherwise the listener will hear of progress. */
  get needsSamples(): boolean {
    return this.#needsSamples;
  }

  /** Of the decoder that is in use, or was last wanted. */
  get format(): Format | undefined {
    return this.#format;
  }

  get isEnded(): boolean {
    return this.#state === 'ended';
  }

  /** Once it has ended: the failure, of the stream or a decoder, that ended it early. */
  get error(): PlaybackError | undefined {
    return this.#error;
  }

  read(): Outputs[Type] | undefined {
    this.#needsSamples = false;
    try {
      for (;;) {
        const output = this.#decoder?.read();
        if (output) return output as Outputs[Type];
        if (!this.#feed()) return undefined;
      }
    } catch (thrown) {
      this.#end(toPlaybackError(thrown, ErrorCode.DECODING_FAILED));
      return undefined;
    }
  }

  release(): void {
    this.#end(undefined);
  }

  /** Returns whether anything changed. */
  #feed(): boolean {
    if (this.#state === 'creating' || this.#state === 'ended') return false;
    if (this.#state === 'draining') return this.#finishDraining();
    const { stream } = this.#options;
    const decoder = this.#decoder;
    if (decoder && !decoder.wantsInput) return false;
    const sample = stream.peek();
    if (!sample && !stream.isEnded) {
      this.#needsSamples = true;
      return false;
    }
    if (!decoder) {
      if (sample) void this.#create(sample.format);
      else this.#end(stream.error);
    } else if (sample && (sample.format === this.#format || this.#adopts(sample.format))) {
      this.#onSample(sample);
      decoder.write(sample);
      stream.advance();
    } else {
      decoder.end();
      this.#state = 'draining';
    }
    return true;
  }

  /** Whether the decoder can go on with a new format. */
  #adopts(format: Format): boolean {
    if (!DECODER_FIELDS.every((field) => areEqual(format[field], this.#format?.[field]))) return false;
    this.#format = format;
    return true;
  }

  #finishDraining(): boolean {
    if (!this.#decoder?.isEnded) return false;
    this.#decoder.release();
    this.#decoder = undefined;
    this.#state = 'idle';
    return true;
  }

  async #create(format: Format): Promise<void> {
    const { listener } = this.#options;
    this.#state = 'creating';
    this.#format = format;
    try {
      const { factory, support, refusal } = await chooseDecoder(this.#decoders, format);
      if (!factory) throw noDecoderError(format, support, refusal);
      const decoder = await factory.create(format, listener);
      if (this.isEnded) return decoder.release();
      this.#decoder = decoder;
      this.#state = 'decoding';
    } catch (thrown) {
      if (this.isEnded) return;
      this.#end(toPlaybackError(thrown, ErrorCode.DECODER_INIT_FAILED));
    }
    listener.onProgress();
  }

  #end(error: PlaybackError | undefined): void {
    this.#decoder?.release();
    this.#decoder = undefined;
    this.#error = error;
    this.#state = 'ended';
  }
}
