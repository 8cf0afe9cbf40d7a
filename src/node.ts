// The package's entry in Node, where a string may also be a file's path.
import type { MediaInput } from './model/media-input.js';
import { createNodeParts } from './node/node-parts.js';
import { SpeakerAudioOutput } from './node/audio/speaker-audio-output.js';
import { startDefaultWorker } from './node/default-worker.js';
import { nodeClock } from './node/node-clock.js';
import type { Player } from './player/player.js';
import { assemblePlayer, completeEngineParts, type PlayerOptions } from './player/player-options.js';
import { assembleWorkerPlayer, type WorkerPlayerOptions } from './player/remote/worker-player.js';
import type { MeasureMediaOptions, MediaMeasurements } from './reader/measure-media.js';
import type { MediaReader } from './reader/media-reader.js';
import { type OpenMediaOptions, openReader } from './reader/open-media.js';
import { completeParts } from './source/pipeline-parts.js';

export * from './portable.js';
// So that a page's code can be imported in server-side rendering.
export * from './web/audio/index.js';
export * from './web/text/index.js';
export * from './web/video/index.js';
export { connectMediaSession } from './web/session/media-session.js';
export * from './node/audio/index.js';
export * from './node/index.js';
export type * from './node/page-types.js';

/** A player that is ready for commands. What it needs is loaded later, behind `STATE_BUFFERING`. */
export function createPlayer(options: PlayerOptions = {}): Player {
  const parts = completeParts(options, createNodeParts);
  return assemblePlayer(
    completeEngineParts(options, parts, options.audioOutput ?? new SpeakerAudioOutput({ clock: parts.clock })),
    options,
  );
}

/** The same player, with its engine in a worker thread. Its replaceable parts are given there, to `serveEngine`. */
export function createWorkerPlayer(options: WorkerPlayerOptions = {}): Player {
  const createOutput = (): SpeakerAudioOutput => new SpeakerAudioOutput({ clock: options.clock });
  return assembleWorkerPlayer(options, { clock: nodeClock, createOutput, startWorker: startDefaultWorker });
}

/** Opens media for reading without playing. It resolves once every track is listed. */
export function openMedia(input: MediaInput, options: OpenMediaOptions = {}): Promise<MediaReader> {
  return openReader(input, completeParts(options, createNodeParts), options);
}

/** Times extracting `bytes` and decoding each of their tracks. It keeps the thread busy for seconds. */
export async function measureMedia(bytes: Uint8Array, options: MeasureMediaOptions = {}): Promise<MediaMeasurements> {
  const { measureMedia: measure } = await import('./reader/measure-media.js');
  return measure(bytes, {
    ...options,
    clock: options.clock ?? nodeClock,
    openMedia: (input) => openMedia(input, options),
  });
}
