import type { TimedCues } from '../model/cue.js';
import type { Sample } from '../model/sample.js';

export type SubtitleSample = Pick<Sample, 'timeUs' | 'format' | 'data'>;

/** Turns the samples of one track into cues. Times are on the samples' own timeline. */
export interface SubtitleDecoder {
  /**
   * Takes samples in the track's order, and returns cues by start time. A broken cue is left out. Throws a
   * `PlaybackError` if the whole sample is unreadable, and can go on with the next. Neighbouring segments may repeat a cue.
   */
  decode(sample: SubtitleSample): TimedCues[];
  /**
   * CEA-608 samples come in decoding order, so `decode` only holds them. This decodes those up to `timeUs`: call it with
   * the playback position, after giving it the samples up to a second or so later.
   */
  decodeHeld?(timeUs: number): TimedCues[];
  /** Forgets what it holds and shows, for a seek. */
  reset?(): void;
}
