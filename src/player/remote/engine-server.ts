import type { Clock } from '../../model/clock.js';
import { areEqual } from '../../model/equality.js';
import type { PlaybackError } from '../../model/errors.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import { completeParts, type HostParts, type PipelineParts } from '../../source/pipeline-parts.js';
import type { EngineParts } from '../engine/engine-context.js';
import { PlaybackEngine } from '../engine/playback-engine.js';
import type { EngineCommand, EngineUpdate } from '../engine/protocol.js';
import { completeEngineParts } from '../player-options.js';
import { cloneable } from './cloneable.js';
import { commandFromData } from './command-data.js';
import { checkEndpoint, type Endpoint, listenTo, postTo } from './endpoint.js';
import { errorFromData, errorToData } from './error-data.js';
import type { PageMessage, Post, ProgressReport, UpdateData, WorkerMessage } from './messages.js';
import { ProxyOutput } from './proxy-output.js';
import { StreamReceiver } from './stream-pipe.js';
import { timelineToData } from './timeline-data.js';

/** The parts that `createPlayer` takes, but for the output, which stays with the page. */
export interface ServeEngineOptions extends Partial<Omit<EngineParts, 'audioOutput'>> {
  /** The other end of the player's `worker`. Default: the worker that this runs in. */
  readonly port?: Endpoint;
}

/** Serves one player, until it is released. */
export function serveOn(
  endpoint: Endpoint | undefined,
  options: ServeEngineOptions,
  createHostParts: (clock?: Clock) => HostParts,
): void {
  const port = checkEndpoint('outside a worker, port', endpoint);
  const parts = completeParts(options, createHostParts);
  const post: Post<WorkerMessage> = (message, transfer) => postTo(port, message, transfer);
  let server: EngineServer | undefined;
  const end = (farewell: WorkerMessage): void => {
    stopListening();
    server?.release();
    post(farewell);
  };
  const obey = (message: PageMessage): void => {
    if (message.type === 'ping') post({ type: 'alive' });
    else if (message.type === 'command' && message.command.type === 'release') end({ type: 'released' });
    else if (message.type !== 'start') server?.receive(message);
    else if (server) throw new Error('a worker serves one player');
    else server = new EngineServer(message, { options, parts, post });
  };
  const stopListening = listenTo<PageMessage>(port, {
    onMessage(message) {
      try {
        obey(message);
      } catch (thrown) {
        end({ type: 'failed', error: errorToData(thrown) });
      }
    },
    onLost: (reason, cause) => end({ type: 'failed', error: errorToData(cause instanceof Error ? cause : reason) }),
  });
  post({ type: 'alive' });
}

/** Runs an engine for a Player on another thread. */
class EngineServer {
  readonly #post: Post<WorkerMessage>;
  readonly #clock: Clock;
  readonly #output: ProxyOutput;
  readonly #streams: StreamReceiver;
  readonly #engine: PlaybackEngine;
  #commandCount = 0;
  #toldError: PlaybackError | undefined;
  #toldMetadata: MediaMetadata | undefined;
  #toldReport: ProgressReport | undefined;
  #cancelReport: (() => void) | undefined;

  constructor(
    { settings, output: facts }: PageMessage & { type: 'start' },
    { options, parts, post }: { options: ServeEngineOptions; parts: PipelineParts; post: Post<WorkerMessage> },
  ) {
    this.#post = post;
    this.#clock = parts.clock;
    this.#streams = new StreamReceiver(post);
    this.#output = new ProxyOutput({
      facts,
      postToPage: post,
      getCommandCount: () => this.#commandCount,
      onTurn: () => (this.#cancelReport ??= this.#clock.schedule(0, () => this.#tellProgress())),
    });
    const engineParts = completeEngineParts(options, parts, this.#output);
    this.#engine = new PlaybackEngine(engineParts, settings, (update) => this.#tellUpdate(update));
  }

  receive(message: PageMessage): void {
    switch (message.type) {
      case 'command':
        return this.#send(commandFromData(message.command, this.#streams));
      case 'attached':
        this.#output.route(message.port);
        return this.#output.onSuspended(message.isSuspended);
      case 'suspended':
        return this.#output.onSuspended(message.isSuspended);
      case 'heard':
        return this.#output.onHeard(message);
      case 'outputError':
        return this.#output.onError(errorFromData(message.error));
      case 'chunk':
        return this.#streams.receive(message);
    }
  }

  release(): void {
    this.#send({ type: 'release' });
    this.#output.route(undefined);
    this.#cancelReport?.();
  }

  #send(command: EngineCommand): void {
    this.#commandCount++;
    this.#engine.send(command);
  }

  #takeReport(): ProgressReport {
    return (this.#toldReport = { progress: this.#engine.getProgress(), ...this.#output.position });
  }

  #tellProgress(): void {
    this.#cancelReport = undefined;
    const [told, report] = [this.#toldReport, this.#takeReport()];
    if (!areEqual(told, report)) this.#post({ type: 'progress', report });
  }

  #tellUpdate({ status: fullStatus, timelines, corruptSamples, rendered = [], ...rest }: EngineUpdate): void {
    const { playerError, sourceMetadata, ...status } = fullStatus;
    const update: UpdateData = {
      ...cloneable({ ...rest, status }),
      sourceMetadata: sourceMetadata === this.#toldMetadata ? undefined : cloneable(sourceMetadata),
      playerError: playerError === this.#toldError ? 'same' : playerError && errorToData(playerError),
      timelines: [...timelines].map(([key, timeline]) => [key, timelineToData(timeline, this.#clock)]),
      corruptSamples: corruptSamples.map((error) => errorToData(error)),
      rendered: rendered.map((event) =>
        'error' in event ? { ...event, error: errorToData(event.error) } : cloneable(event),
      ),
      sentAtUs: this.#clock.nowUs(),
    };
    this.#toldError = playerError;
    this.#toldMetadata = sourceMetadata;
    this.#post({ type: 'update', update, report: this.#takeReport() });
  }
}
