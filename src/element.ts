// The entry `exowasm/element`. Importing it defines `<exo-player>` where there is a DOM.
import { createPlayer } from './index.js';
import type { PlayerOptions } from './player/player-options.js';
import type { Player } from './player/player.js';
import { PlayerElement } from './web/element/player-element.js';

export type { PlayerMediaError } from './web/element/media-error.js';
export type { PlayerAudioTrack } from './web/element/tracks/audio-tracks.js';
export type { PlayerTextTrack } from './web/element/tracks/text-tracks.js';
export type { TrackList } from './web/element/tracks/track-list.js';
export type { VideoRendition, VideoRenditionList } from './web/element/tracks/video-renditions.js';
export type { StreamType } from './web/element/media-time.js';

/** `<exo-player>`: an element shaped like `<video>`, which plays through a Player. */
export class ExoPlayerElement extends PlayerElement {
  protected override createPlayer(options: PlayerOptions): Player {
    return createPlayer(options);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'exo-player': ExoPlayerElement;
  }
}

if (typeof customElements === 'object' && !customElements.get('exo-player')) {
  customElements.define('exo-player', ExoPlayerElement);
}
