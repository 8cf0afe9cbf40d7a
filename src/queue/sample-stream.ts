import type { PlaybackError } from '../model/errors.js';
import type { Sample } from '../model/sample.js';

/**
 * The samples of one selected track, for a renderer. Their times are the period's: zero is the first frame that is
 * heard, so encoder delay and pre-roll lie before it.
 */
export interface SampleStream {
  /** Whether all samples have been read and no more will come. */
  readonly isEnded: boolean;
  /** Once it has ended: the failure that ended it early. */
  readonly error: PlaybackError | undefined;
  /**
   * What lies from this time on is not to be rendered, even within a sample. The samples go on past it for the length
   * of the format's encoder padding, unless the media ends first.
   */
  readonly endTimeUs?: number;
  /** While it has no sample at hand: none is expected before this time, so that playback need not wait for one. */
  readonly quietUntilUs?: number;
  /** The next sample, if one is at hand, without moving. It is borrowed until the next call. */
  peek(): Sample | undefined;
  /** Moves past the sample that `peek` gave. */
  advance(): void;
}
