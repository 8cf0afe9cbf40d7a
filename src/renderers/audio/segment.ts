import type { Planes } from '../../model/audio.js';
import type { PlaybackError } from '../../model/errors.js';

/** The place of an item among the frames of the feed. */
export interface Segment<Item> {
  readonly item: Item;
  readonly startUs: number;
  startFrame: number;
  /** Set once all of it is rendered. With a crossfade, it is where that starts. */
  endFrame?: number;
  error?: PlaybackError;
  /** Whether it is decided how it joins the next. */
  isJoined?: boolean;
  /** Its frames after `endFrame`, as they were before the next item was mixed in. */
  tail?: Planes;
}
