// Runs a target in a worker thread, and replaces the worker when an input hangs it or ends it.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** For one input. It is CPU time, so that a busy machine does not look like a hang. */
const DEFAULT_MAX_CPU_SECONDS = 10;
const MAX_HEAP_MIB = 256;
const WATCH_INTERVAL_MS = 500;
/** Node's exit code for a top-level `await` that nothing is left to settle. */
const UNSETTLED_EXIT_CODE = 13;

export async function listTargets(workerPath) {
  const [targets] = await once(new Worker(workerPath), 'message');
  return targets;
}

/** Resolves with the counts, and the findings by their place in the code. */
export async function runTarget({ workerPath, jobs = 1, maxCpuSeconds = DEFAULT_MAX_CPU_SECONDS, firstSeed, ...task }) {
  const startMs = performance.now();
  const findings = new Map();
  /** The seed under way, and the count of inputs that gave output. */
  const progress = new Int32Array(new SharedArrayBuffer(8));
  const onFinding = ({ description, place = description, seed }) => {
    if (!findings.has(place)) findings.set(place, { description, seeds: [] });
    findings.get(place).seeds.push(seed);
  };
  for (let seed = firstSeed; seed < task.endSeed; seed = progress[0] + 1) {
    progress[0] = -1;
    const worker = new Worker(workerPath, {
      workerData: { ...task, firstSeed: seed, progress },
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MIB },
    });
    const description = await watch(worker.on('message', onFinding), progress, { maxCpuSeconds, jobs });
    if (progress[0] < 0) throw new Error(`${task.name} did not start: ${description}`);
    if (description) onFinding({ description, seed: progress[0] });
  }
  const elapsedMs = performance.now() - startMs;
  return { inputCount: progress[0] + 1 - firstSeed, outputCount: progress[1], findings, elapsedMs };
}

/** Resolves once the worker has ended, with the reason if that was early. */
function watch(worker, progress, { maxCpuSeconds, jobs }) {
  let failure;
  let last = {};
  const watchdog = setInterval(() => {
    const seed = Atomics.load(progress, 0);
    // Loading the corpus is no part of an input.
    if (seed < 0) return;
    if (seed !== last.seed) last = { seed, usage: process.cpuUsage() };
    // Node tells only the time of all threads together.
    const { user, system } = process.cpuUsage(last.usage);
    if (user + system < maxCpuSeconds * 1e6 * jobs) return;
    failure = `a hang: over ${maxCpuSeconds} s of CPU time`;
    worker.terminate();
  }, WATCH_INTERVAL_MS);
  worker.on('error', (error) => (failure = error.stack));
  return new Promise((resolve) => {
    worker.on('exit', (code) => {
      clearInterval(watchdog);
      resolve(code === UNSETTLED_EXIT_CODE ? 'a hang: a wait that nothing will end' : failure);
    });
  });
}
