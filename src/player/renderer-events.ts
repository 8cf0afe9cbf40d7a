import type { RendererEvent } from '../renderers/timed-renderer.js';
import { Constants } from './constants.js';
import type { ListenerEvent } from './listener-set.js';
import type { PlayerCallbacks } from './player-listener.js';
import type { PlayerFacts } from './player-snapshot.js';

/** What a renderer's event changes in the Player's state. */
export function factsOf(event: RendererEvent): Partial<PlayerFacts> {
  switch (event.type) {
    case 'cues':
      return { cueGroup: event.cueGroup };
    case 'videoSize':
      return { videoSize: event.videoSize };
    case 'droppedPictures':
      return { droppedPictureCount: event.totalCount };
    default:
      return {};
  }
}

/** The callbacks for an event that is no change of state. */
export function callbacksOf(event: RendererEvent): ListenerEvent<PlayerCallbacks>[] {
  switch (event.type) {
    // One update may bring several groups, and listeners hear each.
    case 'cues':
      return [{ flag: Constants.EVENT_CUES, call: (listener) => listener.onCues?.(event.cueGroup) }];
    case 'metadata':
      return [{ flag: Constants.EVENT_METADATA, call: (listener) => listener.onMetadata?.(event.metadata) }];
    case 'firstPicture':
      return [{ flag: Constants.EVENT_RENDERED_FIRST_FRAME, call: (listener) => listener.onRenderedFirstFrame?.() }];
    case 'trackError':
      return [{ call: (listener) => listener.onTrackError?.(event.error) }];
    case 'corruptSample':
      return [{ call: (listener) => listener.onCorruptSample?.(event.error) }];
    default:
      return [];
  }
}
