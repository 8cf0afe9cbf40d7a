// Measures how CPU time and retained memory grow with the size of an input: at the usual size, 10 and 100 times that.
//   node bench/scale/run.mjs [--only REGEX] [--json]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { JOBS } from './jobs.mjs';

const PROBE = fileURLToPath(new URL('probe.mjs', import.meta.url));
const FACTORS = [1, 10, 100];

/** On one thread, the collector and the compiler are charged alike at each size. */
function probe(name, count) {
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', '--single-threaded', PROBE, name, count]));
}

const round = (value) => Number(value.toPrecision(2));

function measure(name, usualCount) {
  const [usual, tenfold, hundredfold] = FACTORS.map((factor) => probe(name, factor * usualCount));
  return {
    usual: usualCount,
    'CPU ms': round(usual.cpuMs),
    'CPU ×10': round(tenfold.cpuMs / usual.cpuMs),
    'CPU ×100': round(hundredfold.cpuMs / usual.cpuMs),
    // At the usual size, what is retained is mostly within the noise of the heap.
    'MiB ×10': round(tenfold.retainedBytes / 2 ** 20),
    'MiB ×100': round(hundredfold.retainedBytes / 2 ** 20),
    'memory ×100 / ×10': round(hundredfold.retainedBytes / tenfold.retainedBytes),
  };
}

const { values } = parseArgs({ options: { only: { type: 'string', default: '' }, json: { type: 'boolean' } } });
const results = {};
for (const [name, { usualCount }] of Object.entries(JOBS)) {
  if (!new RegExp(values.only, 'i').test(name)) continue;
  results[name] = measure(name, usualCount);
  console.error(`${name}: ${Object.values(results[name]).join(' ')}`);
}
if (values.json) console.log(JSON.stringify(results, undefined, 2));
else console.table(results);
