// One job at one size, in a process of its own: node --expose-gc probe.mjs NAME COUNT
import { setImmediate } from 'node:timers/promises';
import { JOBS } from './jobs.mjs';

const WARM_UP_COUNT = 10;
const MAX_RUNS = 15;
const ENOUGH_CPU_MS = 600;

/** WebAssembly memories and array buffers are `external`. */
async function usedBytes() {
  for (let pass = 0; pass < 2; pass++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

async function timed(job, input) {
  const start = process.cpuUsage();
  const release = await job.run(input);
  const { user, system } = process.cpuUsage(start);
  return { release, cpuMs: (user + system) / 1000 };
}

const job = JOBS[process.argv[2]];
const input = job.build(Number(process.argv[3]));
(await job.run(job.build(WARM_UP_COUNT)))();

const idleBytes = await usedBytes();
const first = await timed(job, input);
const retainedBytes = (await usedBytes()) - idleBytes;
first.release();

const timesMs = [first.cpuMs];
while (timesMs.length < MAX_RUNS && timesMs.reduce((sum, ms) => sum + ms) < ENOUGH_CPU_MS) {
  const { release, cpuMs } = await timed(job, input);
  release();
  timesMs.push(cpuMs);
}
console.log(JSON.stringify({ cpuMs: Math.min(...timesMs), retainedBytes }));
