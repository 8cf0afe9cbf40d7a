import type { Clock } from '../../model/clock.js';
import { type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import { usToMs } from '../../model/time.js';
import { NO_TRACKS } from '../../model/tracks.js';
import type { AudioOutput } from '../../renderers/audio/audio-output.js';
import { Constants } from '../constants.js';
import type {
  EngineCommand,
  EngineConnection,
  EngineSettings,
  EngineStatus,
  EngineUpdate,
  Progress,
} from '../engine/protocol.js';
import { commandToData } from './command-data.js';
import type { Endpoint } from './endpoint.js';
import { errorFromData } from './error-data.js';
import type { UpdateData, WorkerMessage } from './messages.js';
import { PageOutput } from './page-output.js';
import { ProgressEstimate } from './progress-estimate.js';
import { StreamSender } from './stream-pipe.js';
import { TabulatedTimeline } from './timeline-data.js';
import { WorkerLine } from './worker-line.js';

export interface RemoteEngineOptions {
  worker: Endpoint | Promise<Endpoint>;
  audioOutput: AudioOutput;
  clock: Clock;
  settings: EngineSettings;
  onUpdate(update: EngineUpdate): void;
}

/** An engine on another thread, as the Player sees it. What must be heard at once, it does to the output itself. */
export class RemoteEngine implements EngineConnection {
  readonly #options: RemoteEngineOptions;
  readonly #line: WorkerLine;
  readonly #output: PageOutput;
  readonly #streams: StreamSender;
  readonly #estimate: ProgressEstimate;
  #speed: number;
  /** How far our clock is ahead of the engine's, by the message that came fastest. */
  #clockLeadUs = Infinity;
  #commandCount = 0;
  #playerError: PlaybackError | undefined;
  #sourceMetadata: MediaMetadata = {};
  /** Why the worker is gone. */
  #loss: PlaybackError | undefined;
  #cancelLossReport: (() => void) | undefined;

  constructor(options: RemoteEngineOptions) {
    const { worker, audioOutput, clock, settings } = options;
    const { sampleRate, channelCount, bufferFrames, isSuspended } = audioOutput;
    this.#options = options;
    this.#speed = settings.playbackParameters.speed;
    this.#line = new WorkerLine({
      worker,
      clock,
      onMessage: (message) => this.#receive(message),
      onLost: (error) => this.#onLost(error),
    });
    this.#output = new PageOutput(audioOutput, this.#line.post, clock);
    this.#streams = new StreamSender(this.#line.post);
    this.#estimate = new ProgressEstimate(sampleRate);
    this.#line.post({ type: 'start', settings, output: { sampleRate, channelCount, bufferFrames, isSuspended } });
  }

  send(command: EngineCommand): void {
    if (command.type === 'setVideoOutput' && command.output) {
      throw new TypeError('a videoOutput cannot cross to a worker; give it to serveEngine there');
    }
    const data = commandToData(command, this.#streams);
    this.#commandCount++;
    this.#output.tellPosition();
    // The port that `attach` opens must be there before the engine prepares.
    const failure = this.#tryToAnticipate(command);
    this.#line.post({ type: 'command', command: data });
    if (failure) this.#output.tellError(failure);
    if (command.type === 'release') this.#line.close();
    else this.#line.setWatching(this.#output.isAttached);
  }

  interrupt(): void {
    this.#output.hold(this.#commandCount);
    if (this.#output.isAttached) this.#options.audioOutput.setOutcome?.('active');
  }

  getProgress(): Progress {
    return this.#estimate.at(this.#output.position, this.#speed);
  }

  /** An output that throws is the player's error, as it is beside a local engine. */
  #tryToAnticipate(command: EngineCommand): PlaybackError | undefined {
    try {
      return void this.#anticipate(command);
    } catch (thrown) {
      return toPlaybackError(thrown);
    }
  }

  #anticipate(command: EngineCommand): void {
    const { audioOutput } = this.#options;
    switch (command.type) {
      case 'configure': {
        const { volume, playWhenReady, playbackParameters } = command.settings;
        if (volume !== undefined) audioOutput.setVolume(volume);
        if (playWhenReady) audioOutput.resume?.();
        if (playWhenReady === false) this.#output.hold(this.#commandCount);
        this.#speed = playbackParameters?.speed ?? this.#speed;
        return;
      }
      case 'prepare':
        this.#output.attach();
        this.#output.hold(this.#commandCount);
        return this.#loss && this.#onLost(this.#loss);
      case 'stop':
        return this.#output.detach();
      case 'release':
        this.#cancelLossReport?.();
        this.#streams.release();
        this.#output.detach();
        audioOutput.setOutcome?.('ended');
        return audioOutput.release?.();
    }
  }

  #receive(message: WorkerMessage): void {
    switch (message.type) {
      case 'update':
        this.#estimate.update(message.report);
        return this.#tell(this.#revive(message.update));
      case 'progress':
        return this.#estimate.update(message.report);
      case 'pull':
      case 'cancel':
        return this.#streams.receive(message);
      case 'write':
      case 'truncate':
      case 'flush':
      case 'run':
        return this.#output.receive(message);
    }
  }

  #revive({
    status,
    playerError,
    sourceMetadata,
    timelines,
    corruptSamples,
    rendered,
    sentAtUs,
    ...rest
  }: UpdateData): EngineUpdate {
    this.#clockLeadUs = Math.min(this.#clockLeadUs, this.#options.clock.nowUs() - sentAtUs);
    const leadMs = usToMs(this.#clockLeadUs);
    if (playerError !== 'same') this.#playerError = playerError && errorFromData(playerError);
    this.#sourceMetadata = sourceMetadata ?? this.#sourceMetadata;
    return {
      ...rest,
      analytics: rest.analytics?.map((event) => ({ ...event, realtimeMs: event.realtimeMs + leadMs })),
      status: { ...status, playerError: this.#playerError, sourceMetadata: this.#sourceMetadata },
      timelines: new Map(timelines.map(([key, data]) => [key, new TabulatedTimeline(data, this.#options.clock)])),
      corruptSamples: corruptSamples.map(errorFromData),
      rendered: rendered.map((event) => ('error' in event ? { ...event, error: errorFromData(event.error) } : event)),
    };
  }

  #tell(update: EngineUpdate): void {
    const { audioOutput, onUpdate } = this.#options;
    const { playbackState, playerError } = update.status;
    const isCurrent = (): boolean => update.commandCount === this.#commandCount;
    if (isCurrent() && playbackState === Constants.STATE_IDLE) this.#output.detach();
    if (isCurrent()) this.#line.setWatching(this.#output.isAttached && playbackState !== Constants.STATE_ENDED);
    onUpdate(update);
    // A listener may have sent playback on.
    const outcome = playbackState === Constants.STATE_ENDED ? 'ended' : playerError;
    if (outcome && (isCurrent() || (update.isEngineLost && !this.#output.isAttached)))
      audioOutput.setOutcome?.(outcome);
  }

  #onLost(playerError: PlaybackError): void {
    this.#loss = playerError;
    this.#streams.release();
    const status: EngineStatus = {
      playbackState: Constants.STATE_IDLE,
      playerError,
      isLoading: false,
      isSuspended: false,
      tracks: NO_TRACKS,
      sourceMetadata: {},
    };
    this.#cancelLossReport ??= this.#options.clock.schedule(0, () => {
      this.#cancelLossReport = undefined;
      // Takes the position while the output still has it.
      this.getProgress();
      const commandCount = this.#commandCount;
      this.#tell({
        commandCount,
        status,
        place: undefined,
        isEngineLost: true,
        timelines: new Map(),
        corruptSamples: [],
      });
    });
  }
}
