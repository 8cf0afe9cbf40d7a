import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import type { Sample } from '../../model/sample.js';
import { framesToUs } from '../../model/time.js';
import { HostCodec } from '../host-codec.js';
import type { AudioDecoder, AudioDecoderListener, DecodedAudio } from './audio-decoder.js';
import { audioDecoderConfigOf } from './web-codecs-audio-config.js';

/** Enough to keep the host's decoding thread busy between our turns. */
const MAX_QUEUED_SAMPLES = 16;
/** A decoder that fails on so many samples before it has given any sound cannot decode the stream. */
const MAX_FAILURES_AT_START = 8;

/** Drives the host's `AudioDecoder`, which works in the background and is closed by any error. */
export class WebCodecsAudioDecoder implements AudioDecoder {
  readonly #codec: HostCodec<AudioDecoderConfig, EncodedAudioChunk>;
  readonly #listener: AudioDecoderListener;
  /** Whether a fresh decoder gives nothing for its first sample. */
  readonly #swallowsFirst: boolean;
  #isFresh = true;
  /** Samples that have no output yet. Their times are kept, since hosts count their own. */
  readonly #inputs: { timeUs: number; chunk: EncodedAudioChunk }[] = [];
  readonly #outputs: DecodedAudio[] = [];
  #last: DecodedAudio | undefined;
  #failureCount = 0;
  #error: PlaybackError | undefined;

  constructor(format: Format, listener: AudioDecoderListener) {
    const config = audioDecoderConfigOf(format);
    if (!config)
      throw new PlaybackError(ErrorCode.DECODER_INIT_FAILED, `WebCodecs cannot be told of ${format.sampleMimeType}`);
    this.#codec = new HostCodec({
      config,
      create: (error) => new globalThis.AudioDecoder({ output: (data) => this.#onOutput(data), error }),
      onError: (cause) => this.#onError(cause),
      onProgress: () => listener.onProgress(),
    });
    this.#listener = listener;
    this.#swallowsFirst = format.sampleMimeType === MimeType.AUDIO_VORBIS;
    this.#start();
  }

  get wantsInput(): boolean {
    return !this.#outputs.length && this.#codec.queuedCount < MAX_QUEUED_SAMPLES;
  }

  get isEnded(): boolean {
    return this.#codec.state === 'ended' && !this.#outputs.length;
  }

  write({ timeUs, data }: Sample): void {
    // Hosts drop what lies before zero, as pre-roll does, and the time that comes back is not used.
    this.#submit(timeUs, new globalThis.EncodedAudioChunk({ type: 'key', timestamp: 0, data }));
  }

  end(): void {
    this.#codec.end();
  }

  read(): DecodedAudio | undefined {
    if (this.#error && !this.#outputs.length) throw this.#error;
    return this.#outputs.shift();
  }

  release(): void {
    this.#codec.release();
  }

  #start(): void {
    this.#codec.start();
    this.#isFresh = true;
  }

  #submit(timeUs: number, chunk: EncodedAudioChunk): void {
    if (!(this.#isFresh && this.#swallowsFirst)) this.#inputs.push({ timeUs, chunk });
    this.#isFresh = false;
    this.#codec.decode(chunk);
  }

  #onOutput(data: AudioData): void {
    const planes = Array.from({ length: data.numberOfChannels }, (_, planeIndex) => {
      const plane = new Float32Array(data.numberOfFrames);
      data.copyTo(plane, { planeIndex, format: 'f32-planar' });
      return plane;
    });
    const { sampleRate } = data;
    data.close();
    if (planes[0]?.length) this.#give(sampleRate, planes);
    this.#listener.onProgress();
  }

  #give(sampleRate: number, planes: Float32Array[]): void {
    const last = this.#last;
    const followingUs = last ? last.timeUs + framesToUs(last.planes[0].length, last.sampleRate) : 0;
    this.#last = { timeUs: this.#inputs.shift()?.timeUs ?? followingUs, sampleRate, planes };
    this.#outputs.push(this.#last);
  }

  /** The oldest sample without output is taken to be the corrupt one, and to be as long as the one before. */
  #onError(cause: DOMException): void {
    const error = this.#codec.describe(cause);
    this.#codec.close();
    if (!this.#inputs.length || (!this.#last && ++this.#failureCount >= MAX_FAILURES_AT_START)) this.#error = error;
    else {
      const last = this.#last;
      if (last)
        this.#give(
          last.sampleRate,
          last.planes.map(({ length }) => new Float32Array(length)),
        );
      else this.#inputs.shift();
      this.#listener.onCorruptSample(error);
      if (this.#codec.state === 'released') return;
      this.#start();
      for (const { timeUs, chunk } of this.#inputs.splice(0)) this.#submit(timeUs, chunk);
      if (this.#codec.state === 'ending') this.end();
    }
    this.#listener.onProgress();
  }
}
