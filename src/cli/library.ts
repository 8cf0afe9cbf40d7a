import type { MediaInput } from '../model/media-input.js';
import type { PlayerOptions } from '../player/player-options.js';
import type { Player } from '../player/player.js';
import type { MediaReader } from '../reader/media-reader.js';
import type { OpenMediaOptions } from '../reader/open-media.js';

/** The package's entry points, which the command is given so that it calls just what users call. */
export interface Library {
  createPlayer(options?: PlayerOptions): Player;
  openMedia(input: MediaInput, options?: OpenMediaOptions): Promise<MediaReader>;
}
