// Sound in which each frame tells which song it is from, and where in it.
import { floatWav } from './wav.js';

export { describeFakeSound as stretchesOf } from 'exowasm/testing';

/** One frame a millisecond, so that frames and positions are the same numbers. */
export const SONG_RATE = 1000;
const FRAMES_PER_SONG = 2 ** 18;
const FULL_SCALE = 2 ** 24;

/** Songs are named by one letter. */
export function songFrames(name, durationMs) {
  const first = (name.charCodeAt(0) - 96) * FRAMES_PER_SONG;
  return Float32Array.from({ length: durationMs }, (_, frame) => (first + frame) / FULL_SCALE);
}

export const songWav = (name, durationMs) => floatWav([songFrames(name, durationMs)], SONG_RATE);

/** The song and the position of one frame. Silence is the song `-`. */
export function identify(value) {
  const code = value * FULL_SCALE;
  const name = code === 0 ? '-' : String.fromCharCode(96 + Math.floor(code / FRAMES_PER_SONG));
  return { name, positionMs: code % FRAMES_PER_SONG };
}
