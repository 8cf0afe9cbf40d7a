import type { AudioFormat } from '../../model/audio.js';
import type { Clock } from '../../model/clock.js';
import type { DevicePlayout } from '../../renderers/audio/outputs/device-playout.js';

/** How often a pump tells of progress. */
export const TICK_US = 20_000;

/** Empties a `DevicePlayout` in real time. It holds no timer while there is nothing to play. */
export interface Pump {
  readonly playedFrames: number;
  /** Call it after each change to the playout. */
  wake(): void;
  /** Call it before each change to the playout, so that the change applies from now. */
  catchUp?(): void;
  /** The playout has been flushed. */
  restart?(): void;
  close(): void;
}

export interface PumpOptions {
  playout: DevicePlayout;
  format: AudioFormat;
  clock: Clock;
  onProgress(): void;
}
