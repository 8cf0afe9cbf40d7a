import type { DecodedPicture, VideoDecoder, VideoDecoderListener } from '../../../decoders/video/video-decoder.js';
import type { PlaybackError } from '../../../model/errors.js';
import type { Format } from '../../../model/format.js';
import type { Sample } from '../../../model/sample.js';
import { errorFromData } from '../../../player/remote/error-data.js';
import { DecoderWorker } from './decoder-worker.js';
import type { DecoderReply, DecoderRequest } from './messages.js';

/** Enough to even out pictures that take longer than they last. */
const MAX_OPEN_REQUESTS = 4;

/** Stands on the page for a decoder in the Worker. */
export class RemoteVideoDecoder implements VideoDecoder {
  readonly #send: (request: DecoderRequest) => void;
  readonly #pictures: DecodedPicture[] = [];
  #listener: VideoDecoderListener;
  #openCount = 0;
  #isEnding = false;
  #error: PlaybackError | undefined;

  /** Rejects if the Worker or its decoder does not start. */
  static async create(format: Format, listener: VideoDecoderListener): Promise<RemoteVideoDecoder> {
    const decoder = await new Promise<RemoteVideoDecoder>((resolve) => {
      const starting = new RemoteVideoDecoder({ ...listener, onProgress: () => resolve(starting) });
      starting.#request({ type: 'create', format });
    });
    decoder.#listener = listener;
    if (!decoder.#error) return decoder;
    decoder.release();
    throw decoder.#error;
  }

  private constructor(listener: VideoDecoderListener) {
    this.#listener = listener;
    this.#send = DecoderWorker.shared.connect({
      onReply: (reply) => this.#onReply(reply),
      onLost: (error) => {
        this.#error ??= error;
        this.#listener.onProgress();
      },
    });
  }

  get wantsInput(): boolean {
    return !this.#isEnding && !this.#error && this.#openCount < MAX_OPEN_REQUESTS;
  }

  get isEnded(): boolean {
    return this.#isEnding && !this.#error && !this.#openCount && !this.#pictures.length;
  }

  write({ timeUs, flags, data }: Sample): void {
    this.#request({ type: 'write', timeUs, flags, data: new Uint8Array(data) });
  }

  end(): void {
    this.#isEnding = true;
    this.#request({ type: 'end' });
  }

  read(): DecodedPicture | undefined {
    if (this.#error && !this.#pictures.length) throw this.#error;
    return this.#pictures.shift();
  }

  release(): void {
    this.#send({ type: 'release' });
  }

  #request(request: DecoderRequest): void {
    this.#openCount++;
    this.#send(request);
  }

  #onReply({ pictures, corruptSamples, error }: DecoderReply): void {
    this.#openCount--;
    this.#pictures.push(...pictures);
    if (error) this.#error ??= errorFromData(error);
    for (const corruption of corruptSamples) this.#listener.onCorruptSample(errorFromData(corruption));
    this.#listener.onProgress();
  }
}
