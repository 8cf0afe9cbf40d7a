import { ErrorCode, PlaybackError } from '../../../model/errors.js';
import { listenTo, postTo } from '../../../player/remote/endpoint.js';
import { startScript } from '../../worker/script-worker.js';
import script from '../../worker/generated/h264-script.js';
import type { Addressed, DecoderReply, DecoderRequest } from './messages.js';

/** A seek replaces a decoder, and should not have to wait for a new Worker. */
const IDLE_MS = 5000;

export interface DecoderClient {
  onReply(reply: DecoderReply): void;
  onLost(error: PlaybackError): void;
}

/** The page's one Worker for H.264, which lives while it has clients. */
export class DecoderWorker {
  static #shared: DecoderWorker | undefined;
  readonly #worker = startScript(script, 'exowasm H.264');
  readonly #clients = new Map<number, DecoderClient>();
  #lastId = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  static get shared(): DecoderWorker {
    return (DecoderWorker.#shared ??= new DecoderWorker());
  }

  private constructor() {
    listenTo<Addressed<DecoderReply>>(this.#worker, {
      onMessage: (reply) => this.#clients.get(reply.decoderId)?.onReply(reply),
      onLost: (reason, cause) => {
        this.#stop();
        const error = new PlaybackError(ErrorCode.DECODING_FAILED, `the decoder's Worker ${reason}`, { cause });
        for (const client of this.#clients.values()) client.onLost(error);
      },
    });
  }

  /** Returns the way to make requests, the last of which must be `release`. */
  connect(client: DecoderClient): (request: DecoderRequest) => void {
    const decoderId = ++this.#lastId;
    clearTimeout(this.#idleTimer);
    this.#clients.set(decoderId, client);
    return (request) => {
      postTo(this.#worker, { ...request, decoderId }, request.type === 'write' ? [request.data.buffer] : []);
      if (request.type !== 'release' || !this.#clients.delete(decoderId)) return;
      if (!this.#clients.size) this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS);
    };
  }

  #stop(): void {
    this.#worker.terminate();
    if (DecoderWorker.#shared === this) DecoderWorker.#shared = undefined;
  }
}
