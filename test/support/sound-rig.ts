import { createPlayer, PullAudioOutput } from 'exowasm';
import { onTestFinished } from 'vitest';
import { PlayerRig } from './player-rig.js';
import { collectAudio } from './reading.js';
import { floatWav } from './wav.js';

export const RATE = 16_000;
export const framesOf = (durationMs, sampleRate = RATE) => Math.round((durationMs * sampleRate) / 1000);

export function tone(frequency, durationMs, { sampleRate = RATE, level = 0.5 } = {}) {
  const step = (2 * Math.PI * frequency) / sampleRate;
  return Float32Array.from({ length: framesOf(durationMs, sampleRate) }, (_, frame) => level * Math.sin(step * frame));
}

export const silence = (durationMs) => new Float32Array(framesOf(durationMs));
export const joined = (...parts) => Float32Array.from(parts.flatMap((part) => [...part]));
export const wavOf = (...planes) => floatWav(planes, RATE);

/** The planes that a playlist gives offline. */
export async function render(items, { setUp, sampleRate = RATE, channelCount = 1, ...options } = {}) {
  const audioOutput = new PullAudioOutput({ sampleRate, channelCount });
  const player = createPlayer({ audioOutput, ...options });
  onTestFinished(() => player.release());
  player.setMediaItems(items);
  setUp?.(player);
  player.prepare();
  player.play();
  return (await collectAudio(audioOutput)).planes;
}

/** A rig whose output runs at `RATE`. */
export function soundRig({ channelCount = 1, ...options } = {}) {
  const audioOutput = new PullAudioOutput({ sampleRate: RATE, channelCount, bufferMs: 1500 });
  return new PlayerRig({ songs: {}, audioOutput, ...options });
}

/** By rising zero crossings. */
export function frequencyOf(frames, sampleRate = RATE) {
  const crossings = [];
  for (let i = 1; i < frames.length; i++) {
    if (frames[i - 1] < 0 && frames[i] >= 0) crossings.push(i - frames[i] / (frames[i] - frames[i - 1]));
  }
  return ((crossings.length - 1) * sampleRate) / (crossings.at(-1) - crossings[0]);
}

export const peakOf = (frames) => frames.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);

/** The greatest second difference. That of a clean tone is `bendOfTone`, and a click is far above it. */
export const bendOf = (frames) => peakOf(frames.slice(2).map((value, i) => value - 2 * frames[i + 1] + frames[i]));
export const bendOfTone = (frequency, level = 0.5) => level * ((2 * Math.PI * frequency) / RATE) ** 2;

/** The lowest peak of any 10 ms, which falls where pieces are joined out of phase. */
export function troughOf(frames) {
  const size = framesOf(10);
  const count = Math.floor(frames.length / size);
  return Math.min(...Array.from({ length: count }, (_, i) => peakOf(frames.slice(i * size, (i + 1) * size))));
}
