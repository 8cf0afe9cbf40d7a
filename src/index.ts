// The package's entry for every host but Node.
import type { MediaInput } from './model/media-input.js';
import { createWebParts } from './web/web-parts.js';
import { createDefaultAudioOutput } from './web/audio/default-audio-output.js';
import type { Player } from './player/player.js';
import { assemblePlayer, completeEngineParts, type PlayerOptions } from './player/player-options.js';
import type { MediaReader } from './reader/media-reader.js';
import { type OpenMediaOptions, openReader } from './reader/open-media.js';
import { completeParts } from './source/pipeline-parts.js';

export { createDataSourceFactory } from './web/web-parts.js';
export * from './portable.js';
export * from './web/audio/index.js';

/** A player that is ready for commands. What it needs is loaded later, behind `STATE_BUFFERING`. */
export function createPlayer(options: PlayerOptions = {}): Player {
  const parts = completeParts(options, createWebParts);
  return assemblePlayer(completeEngineParts(options, parts, options.audioOutput ?? createDefaultAudioOutput()));
}

/** Opens media for reading without playing. It resolves once every track is listed. */
export function openMedia(input: MediaInput, options: OpenMediaOptions = {}): Promise<MediaReader> {
  return openReader(input, completeParts(options, createWebParts), options);
}
