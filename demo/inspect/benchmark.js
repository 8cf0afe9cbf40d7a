// Times extracting and decoding a file, in a Worker, so that the page stays alive and can stop it at any moment.
import { create, setText } from '../page/dom.js';
import { formatRounded, joinFacts, nameOfCodec } from '../page/format.js';
import { createCard } from './parts.js';

const RUNS = 5;
const METHOD = `Extracts the file and decodes each track, from memory. A figure is the median of ${RUNS} runs after a warm-up.`;

const nameOfJob = ({ track }) => (track ? `Decoding ${nameOfCodec(track.format)}, track ${track.index}` : 'Extracting');

export function createBenchmark(file, signal) {
  const button = create('button', { id: 'benchmark', className: 'primary' }, 'Run');
  const status = create('p', { role: 'status' }, METHOD);
  const results = create('dl', { id: 'results' });
  let worker;

  function start() {
    worker = new Worker(new URL('benchmark-worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => hear(data);
    worker.onerror = ({ message }) => stop(message ?? 'The benchmark could not be loaded.');
    // A Worker has no import map.
    worker.postMessage({ libraryUrl: import.meta.resolve('exowasm'), file, runs: RUNS });
    results.replaceChildren();
    setText(button, 'Stop');
  }

  function hear({ job, run, measurements = [], failure }) {
    if (job) return setText(status, `${nameOfJob(job)}: ${run ? `run ${run} of ${RUNS}` : 'warming up'}…`);
    results.append(...measurements.map(createResult));
    stop(failure);
  }

  function stop(text = METHOD) {
    worker?.terminate();
    worker = undefined;
    setText(status, text);
    setText(button, 'Run');
  }

  button.onclick = () => (worker ? stop() : start());
  signal.addEventListener('abort', () => stop());
  return createCard('Benchmark', { actions: [button], isWide: true }, status, results);
}

function createResult(measurement) {
  const { error, timesRealTime, megabytesPerSecond, samplesPerSecond, spread, corruptSampleCount } = measurement;
  const name = create('dt', {}, nameOfJob(measurement));
  if (error) return create('div', {}, name, create('dd', {}, error));
  const rates = joinFacts(
    `${formatRounded(megabytesPerSecond)} MB/s`,
    `${formatRounded(samplesPerSecond)} samples/s`,
    `±${Math.round(spread * 100)}%`,
    corruptSampleCount && `${corruptSampleCount} corrupt`,
  );
  const speed = timesRealTime && create('dd', {}, create('b', {}, `${formatRounded(timesRealTime)}×`), ' real time');
  return create('div', {}, name, speed, create('dd', {}, rates));
}
