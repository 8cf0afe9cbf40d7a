import type { CueGroup } from '../model/cue.js';
import type { PlaybackError } from '../model/errors.js';
import type { Format, TrackType } from '../model/format.js';
import type { VideoSize } from '../model/picture.js';
import type { Metadata } from '../model/timed-metadata.js';
import type { FormatSupport } from '../model/tracks.js';
import type { ReadAheadStream } from './read-ahead-stream.js';

/** What a renderer has to tell the Player. But for `error`, it is plain data. */
export type RendererEvent =
  | { readonly type: 'trackError' | 'corruptSample'; readonly error: PlaybackError }
  | { readonly type: 'cues'; readonly cueGroup: CueGroup }
  | { readonly type: 'metadata'; readonly metadata: Metadata }
  | { readonly type: 'videoSize'; readonly videoSize: VideoSize }
  | { readonly type: 'firstPicture' }
  | { readonly type: 'droppedPictures'; readonly totalCount: number };

/** One selected track of one period. Times are the period's. */
export interface TimedTrack {
  readonly stream: ReadAheadStream;
  readonly startUs: number;
  /** Asks for a turn, as when a decoder in the background has output. */
  readonly wake: () => void;
  /** An error gets the item's name on its way. */
  readonly tell: (event: RendererEvent) => void;
}

export interface TimedTurn {
  /** What is heard now, in the period's time. */
  readonly positionUs: number;
  /** Makes a time of the period one that counts on from the last seek's position, through all joins. */
  readonly offsetUs: number;
  /** Whether playback came to this period by playing, and not by a seek. */
  readonly isAfterJoin: boolean;
  /** Whether all of the period's sound has been heard. */
  readonly isOver: boolean;
  /** Whether the output waits for the player, so that nothing is ever late. */
  readonly isOffline: boolean;
}

export interface TimedStatus {
  /** It may have more to do by this position, and will `wake`. The start, and an offline output, wait for it. */
  readonly isBusy?: boolean;
  /** It cannot go on without more samples, which are then loaded whatever the LoadControl says. */
  readonly needsSamples?: boolean;
  /** The position at which it wants its next turn. */
  readonly nextUs?: number;
}

/** Renders one track from its start until a seek, a change of tracks or the end of its period. */
export interface Playout {
  /** Gets ready while the period before is still heard. It shows nothing. */
  prepare?(): void;
  render(turn: TimedTurn): TimedStatus;
  /** Its stream may no longer be read. */
  release(): void;
}

export interface TimedSupport {
  readonly support: FormatSupport;
  /** Reported if no track of this type can be played. */
  readonly refusal?: PlaybackError;
}

/** A renderer that follows the audio clock. It reports its failures, and never throws them. */
export interface TimedRenderer {
  readonly trackType: TrackType;
  /** While it is not, its tracks count as of an unsupported type. */
  readonly isEnabled: boolean;
  supports(format: Format): TimedSupport | Promise<TimedSupport>;
  open(track: TimedTrack): Playout;
  /** The player has stopped, or what it plays has no track for this renderer. It may be called again and again. */
  rest?(tell: (event: RendererEvent) => void): void;
}
