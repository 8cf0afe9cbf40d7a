// The package's entry for every host but Node.
import type { MediaInput } from './model/media-input.js';
import { createWebParts } from './web/web-parts.js';
import { createDefaultAudioOutput } from './web/audio/default-audio-output.js';
import { defaultDecoders } from './web/video/page-decoders.js';
import { webClock } from './web/web-clock.js';
import { startDefaultWorker } from './web/worker/default-worker.js';
import type { Player } from './player/player.js';
import { assemblePlayer, completeEngineParts, type PlayerOptions } from './player/player-options.js';
import { assembleWorkerPlayer, type WorkerPlayerOptions } from './player/remote/worker-player.js';
import type { MeasureMediaOptions, MediaMeasurements } from './reader/measure-media.js';
import type { MediaReader } from './reader/media-reader.js';
import { type OpenMediaOptions, openReader } from './reader/open-media.js';
import { completeParts, type PipelineParts } from './source/pipeline-parts.js';

export { createDataSourceFactory } from './web/web-parts.js';
export * from './portable.js';
// It takes the place of the portable one.
export { defaultDecoders };
export * from './web/audio/index.js';
export * from './web/video/index.js';
export * from './web/text/index.js';
export { connectMediaSession } from './web/session/media-session.js';

/** A player that is ready for commands. What it needs is loaded later, behind `STATE_BUFFERING`. */
export function createPlayer(options: PlayerOptions = {}): Player {
  const parts = completePageParts(options);
  return assemblePlayer(
    completeEngineParts(options, parts, options.audioOutput ?? createDefaultAudioOutput()),
    options,
  );
}

/** The same player, with its engine in a Worker. Its replaceable parts are given there, to `serveEngine`. */
export function createWorkerPlayer(options: WorkerPlayerOptions = {}): Player {
  return assembleWorkerPlayer(options, {
    clock: webClock,
    createOutput: createDefaultAudioOutput,
    startWorker: startDefaultWorker,
  });
}

/** Opens media for reading without playing. It resolves once every track is listed. */
export function openMedia(input: MediaInput, options: OpenMediaOptions = {}): Promise<MediaReader> {
  return openReader(input, completePageParts(options), options);
}

/** Times extracting `bytes` and decoding each of their tracks. It keeps the thread busy for seconds. */
export async function measureMedia(bytes: Uint8Array, options: MeasureMediaOptions = {}): Promise<MediaMeasurements> {
  const { measureMedia: measure } = await import('./reader/measure-media.js');
  return measure(bytes, {
    ...options,
    clock: options.clock ?? webClock,
    openMedia: (input) => openMedia(input, options),
  });
}

function completePageParts(options: Partial<PipelineParts>): PipelineParts {
  const { decoders = defaultDecoders() } = options;
  return completeParts({ ...options, decoders }, createWebParts);
}
