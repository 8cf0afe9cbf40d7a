import type { AdIndex, AdPlaybackState } from '../../model/ad-playback-state.js';
import type { PlaybackError } from '../../model/errors.js';
import type { TimelineWindow } from '../../model/timeline/timeline.js';

/** One source's side of its dealings with a loader, from `start` to `stop`. After that, it ignores the loader. */
export interface AdsSession {
  /** The content when the session began. It starts at `positionInFirstPeriodUs` in the time of the ad groups. */
  readonly content: TimelineWindow;
  /** The latest state, with what has been played and what has failed. */
  readonly state: AdPlaybackState;
  /** Replaces the state. An ad that is played, skipped or failed stays so, unless it is given other media. */
  publish(state: AdPlaybackState): void;
  /** Nothing more will come. The content and the ads that are known play without further waiting. */
  fail(error: unknown): void;
}

/** Decides which ads play, and when. Indices are those of `session.state`. */
export interface AdsLoader {
  /** The content is about to play, and waits a while for the first state. To throw or reject is to `fail`. */
  start(session: AdsSession): void | Promise<void>;
  /** The player has stopped, or the source has left its playlist. */
  stop?(session: AdsSession): void;
  /** The player wants to load this ad. If its media is not yet known, now is the time to find it. */
  onAdWanted?(session: AdsSession, ad: AdIndex): void | Promise<void>;
  /** It was heard to its end. */
  onAdPlayed?(session: AdsSession, ad: AdIndex): void | Promise<void>;
  /** It is left out, or the rest of it is. */
  onAdFailed?(session: AdsSession, ad: AdIndex, error: PlaybackError): void | Promise<void>;
}
