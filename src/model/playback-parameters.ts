/** Each from 0.25 to 4, and independent of the other. */
export interface PlaybackParameters {
  readonly speed: number;
  readonly pitch: number;
}

export const MIN_SPEED = 0.25;
export const MAX_SPEED = 4;
export const NORMAL_PLAYBACK: PlaybackParameters = { speed: 1, pitch: 1 };
