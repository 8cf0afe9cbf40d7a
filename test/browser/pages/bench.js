// What the tests use inside the page.
import { WebAudioOutput } from '/dist/index.js';

export * from '/dist/index.js';
export * from './flashes.js';
export * from './pictures.js';

const SAMPLE_RATE = 48000;

/** A float WAV file whose frame `n` is `(n + 1) / 2 ** 18` on the left, and the negative on the right. */
export function countingWav(from, to) {
  const samples = Float32Array.from(
    { length: 2 * (to - from) },
    (_, i) => ((from + (i >> 1) + 1) / 2 ** 18) * (i % 2 ? -1 : 1),
  );
  const size = (sizeBytes) => Uint32Array.of(sizeBytes);
  const format = [Uint16Array.of(3, 2), Uint32Array.of(SAMPLE_RATE, 8 * SAMPLE_RATE), Uint16Array.of(8, 32)];
  return new Blob([
    'RIFF',
    size(36 + samples.byteLength),
    'WAVEfmt ',
    size(16),
    ...format,
    'data',
    size(samples.byteLength),
    samples,
  ]);
}

/** An output, and a function that gives what it has put out, from the first sound to the last. */
export async function recordedOutput() {
  const context = new AudioContext({ sampleRate: SAMPLE_RATE });
  await context.audioWorklet.addModule('recorder.js');
  const recorder = new AudioWorkletNode(context, 'recorder');
  recorder.connect(context.destination);
  async function recording() {
    recorder.port.postMessage('stop');
    const { data } = await new Promise((resolve) => (recorder.port.onmessage = resolve));
    const [left, right] = [0, 1].map((channel) => data.flatMap((quantum) => [...quantum[channel]]));
    const span = [left.findIndex(Boolean), left.findLastIndex(Boolean) + 1];
    return { left: left.slice(...span), right: right.slice(...span) };
  }
  return { output: new WebAudioOutput({ context, destination: recorder }), context, recording };
}

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 5));
}

export function blockMainThread(durationMs) {
  const endMs = performance.now() + durationMs;
  while (performance.now() < endMs);
}
