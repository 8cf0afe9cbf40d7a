import type { Clock } from '../../model/clock.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../../model/errors.js';
import { US_PER_SECOND } from '../../model/time.js';
import { type Endpoint, listenTo, postTo } from './endpoint.js';
import { errorFromData } from './error-data.js';
import type { PageMessage, WorkerMessage } from './messages.js';

const PING_SECONDS = 2;
/** Pings are counted, not time, so that a page that was blocked or asleep does not blame its worker. */
const MAX_UNANSWERED_PINGS = 5;
const MAX_PINGS_WHILE_LOADING = 30;
/** The time that an engine gets to close its files before its worker is ended. */
const RELEASE_US = US_PER_SECOND;

export interface WorkerLineOptions {
  worker: Endpoint | Promise<Endpoint>;
  clock: Clock;
  onMessage(message: WorkerMessage): void;
  onLost(error: PlaybackError): void;
}

/** The page's line to its worker. It keeps messages until the worker listens, and notices when it is gone. */
export class WorkerLine {
  readonly #options: WorkerLineOptions;
  #worker: Endpoint | undefined;
  #stopListening: (() => void) | undefined;
  /** Until the worker first speaks. A script that awaits something before it listens would miss them. */
  #unsent: Parameters<WorkerLine['post']>[] | undefined = [];
  #cancelTimer: (() => void) | undefined;
  #unansweredPings = 0;
  #phase: 'open' | 'closing' | 'closed' = 'open';

  constructor(options: WorkerLineOptions) {
    this.#options = options;
    const { worker } = options;
    if ('postMessage' in worker) this.#connect(worker);
    else {
      worker.then(
        (started) => this.#connect(started),
        (cause: unknown) => this.#lose(`did not load: ${toPlaybackError(cause).message}`, cause),
      );
    }
  }

  readonly post = (message: PageMessage, transfer?: object[]): void => {
    if (this.#phase !== 'open') return;
    if (this.#unsent) return void this.#unsent.push([message, transfer]);
    try {
      postTo(this.#worker!, message, transfer);
    } catch (cause) {
      this.#lose(`could not be sent a message: ${toPlaybackError(cause).message}`, cause);
    }
  };

  /** A worker that hangs or is terminated raises no event, so it is asked for signs of life while they matter. */
  setWatching(isWatching: boolean): void {
    if (this.#phase !== 'open' || isWatching === (this.#cancelTimer !== undefined)) return;
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    this.#unansweredPings = 0;
    if (isWatching) this.#pingLater();
  }

  /** Ends the worker, once its engine has answered the `release` that was sent. */
  close(): void {
    if (this.#phase !== 'open' || this.#unsent) return this.#end();
    this.#phase = 'closing';
    this.#cancelTimer?.();
    this.#cancelTimer = this.#options.clock.schedule(RELEASE_US, () => this.#end());
  }

  #connect(worker: Endpoint): void {
    this.#worker = worker;
    if (this.#phase === 'closed') return this.#end();
    this.#stopListening = listenTo<WorkerMessage>(worker, {
      onMessage: (message) => this.#receive(message),
      onLost: (reason, cause) => this.#lose(reason, cause),
    });
    // It may have spoken before we listened.
    postTo(worker, { type: 'ping' });
  }

  #receive(message: WorkerMessage): void {
    this.#unansweredPings = 0;
    if (message.type === 'released') return this.#lose('let go of its engine');
    if (this.#phase !== 'open') return;
    if (message.type === 'failed') {
      const error = errorFromData(message.error);
      return this.#lose(`threw: ${error.message}`, error.cause ?? error);
    }
    if (message.type !== 'alive') return this.#options.onMessage(message);
    const unsent = this.#unsent ?? [];
    this.#unsent = undefined;
    for (const parts of unsent) this.post(...parts);
  }

  #pingLater(): void {
    this.#cancelTimer = this.#options.clock.schedule(PING_SECONDS * US_PER_SECOND, () => {
      const limit = this.#unsent ? MAX_PINGS_WHILE_LOADING : MAX_UNANSWERED_PINGS;
      const hint = this.#unsent ? '; its script must call serveEngine' : '';
      if (++this.#unansweredPings > limit) return this.#lose(`has not answered for ${limit * PING_SECONDS} s${hint}`);
      this.#pingLater();
      if (this.#worker) postTo(this.#worker, { type: 'ping' });
    });
  }

  #lose(reason: string, cause?: unknown): void {
    const wasOpen = this.#phase === 'open';
    this.#end();
    if (wasOpen) this.#options.onLost(new PlaybackError(ErrorCode.REMOTE_ERROR, `the worker ${reason}`, { cause }));
  }

  #end(): void {
    const worker = this.#worker;
    this.#phase = 'closed';
    this.#cancelTimer?.();
    this.#stopListening?.();
    this.#worker = this.#unsent = this.#cancelTimer = this.#stopListening = undefined;
    // Node throws an error that nobody listens for, and one may still come.
    worker?.on?.('error', () => {});
    if (worker?.terminate) worker.terminate();
    else worker?.close?.();
  }
}
