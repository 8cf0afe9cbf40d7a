import { checkObject } from '../../model/arguments.js';
import type { Clock } from '../../model/clock.js';
import { type AudioOutput, checkAudioOutput } from '../../renderers/audio/audio-output.js';
import { Player } from '../player.js';
import { checkEndpoint, type Endpoint } from './endpoint.js';
import { RemoteEngine } from './remote-engine.js';

const WORKER_PARTS = [
  'dataSourceFactory',
  'stuckTimeoutMs',
  'extractors',
  'decoders',
  'mediaSourceFactory',
  'audioProcessors',
  'videoOutput',
  'trackSelector',
  'bandwidthMeter',
  'trackSelectionFactory',
  'loadControl',
];

export interface WorkerPlayerOptions {
  /** One whose script calls `serveEngine`. The player ends it when released. Default: one with the default parts. */
  readonly worker?: Endpoint;
  /** It stays on this thread. Default: Web Audio, or in Node the speaker. */
  readonly audioOutput?: AudioOutput;
  /** See `Player.setCrossfadeMs`. */
  readonly crossfadeMs?: number;
  /** This thread's. The engine has its own. */
  readonly clock?: Clock;
}

export interface WorkerHost {
  readonly clock: Clock;
  createOutput(): AudioOutput;
  startWorker(): Promise<Endpoint>;
}

/** A player whose engine runs on another thread. */
export function assembleWorkerPlayer(options: WorkerPlayerOptions, host: WorkerHost): Player {
  const misplaced = WORKER_PARTS.find((name) => name in checkObject('options', options));
  if (misplaced) throw new TypeError(`${misplaced} cannot cross to a worker; give it to serveEngine there`);
  if (options.worker !== undefined) checkEndpoint('worker', options.worker);
  const { clock = host.clock, audioOutput = host.createOutput() } = options;
  checkAudioOutput(audioOutput);
  const worker = options.worker ?? host.startWorker();
  const player = new Player({
    clock,
    audioOutput,
    connect: (settings, onUpdate) => new RemoteEngine({ worker, audioOutput, clock, settings, onUpdate }),
  });
  try {
    if (options.crossfadeMs !== undefined) player.setCrossfadeMs(options.crossfadeMs);
  } catch (thrown) {
    // Nobody else could end the worker.
    player.release();
    throw thrown;
  }
  return player;
}
