// Measures what the whole player costs: CPU time beside the bare decode, garbage, and memory over a long playback.
//   node bench/player/run.mjs [cpu] [garbage] [memory] [leaks] [--only REGEX] [--json]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { generate, KINDS } from './media.mjs';

const PROBE = fileURLToPath(new URL('probe.mjs', import.meta.url));
const LEAKS = fileURLToPath(new URL('leaks.mjs', import.meta.url));
const SECONDS = { cpu: 1800, garbage: 1800, short: 720, long: 7200, listen: 15 };
/** Turns are few and evenly spaced, so that their garbage does not blur that of samples. */
const GARBAGE = { bufferMs: 2500, turnMs: 2048 };
const PARTS = {
  cpu: { title: 'CPU time, as a multiple of decodeAudio', kinds: /MP4|MPEG-TS/, measure: cpu },
  garbage: { title: 'Bytes allocated in steady playback', kinds: /./, measure: garbage },
  memory: {
    title: 'MiB in use (RSS above an idle process), as [12 minutes, 2 hours]',
    kinds: /MP4|MPEG-TS|HLS|MP3|WebM/,
    measure: memory,
  },
  leaks: {
    title: 'What is in use, as [after a first run, after a second]',
    rows: ['players', 'seeks'],
    measure: leaks,
  },
};

function probe(name, options = {}, flags = []) {
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', ...flags, PROBE, name, JSON.stringify(options)]));
}

const round = (value, digits = 0) => Number(value.toFixed(digits));
const mib = (bytes) => round(bytes / 2 ** 20, 1);

function cpu(folder, kind) {
  const { decode, iterate, read, readOften } = probe('cpu', generate(folder, kind, { seconds: SECONDS.cpu }));
  return {
    decodeTimesRealTime: round(SECONDS.cpu / decode),
    iterated: round(iterate / decode, 2),
    read: round(read / decode, 2),
    readWithTurnEvery21Ms: round(readOften / decode, 2),
  };
}

/**
 * The same length of sound has the same turns and loads, so what more samples add is what a sample costs. On one thread,
 * code is optimised at the same points in each run.
 */
function garbage(folder, kind) {
  const [usual, sparse] = [false, true].map((isSparse) => {
    const media = generate(folder, kind, { seconds: SECONDS.garbage, isSparse });
    return { ...media, ...probe('garbage', { ...media, ...GARBAGE }, ['--single-threaded']) };
  });
  const addedSamples = usual.samplesPerSecond - sparse.samplesPerSecond;
  return {
    heapPerSample: round((usual.heapBytesPerSecond - sparse.heapBytesPerSecond) / addedSamples, 1),
    heapPerSecond: round(usual.heapBytesPerSecond),
    wasmGrowth: usual.wasmGrowthBytes,
  };
}

function memory(folder, kind) {
  const idle = probe('idle');
  const listening = probe('listening', {
    ...generate(folder, kind, { seconds: SECONDS.short }),
    listenSeconds: SECONDS.listen,
  });
  const runs = [SECONDS.short, SECONDS.long].map((seconds) => probe('memory', generate(folder, kind, { seconds })));
  const [short, long] = runs.map(({ cpuSeconds, playedSeconds }) => cpuSeconds / playedSeconds);
  return {
    realTimeRss: mib(listening.peakRssBytes - idle.rssBytes),
    peakRss: runs.map(({ peakRssBytes }) => mib(peakRssBytes - idle.rssBytes)),
    young: runs.map(({ youngBytes }) => mib(youngBytes)),
    heap: runs.map(({ heapBytes }) => mib(heapBytes)),
    external: runs.map(({ externalBytes }) => mib(externalBytes)),
    wasm: runs.map(({ wasmBytes }) => mib(wasmBytes)),
    cpuPerSecondRatio: round(long / short, 2),
  };
}

function leaks(_folder, workload) {
  const runs = JSON.parse(execFileSync(process.execPath, [LEAKS, workload]));
  const column = (name) => [
    name.replace('Bytes', 'MiB'),
    runs.map((run) => (/Bytes/.test(name) ? mib(run[name]) : run[name])),
  ];
  return Object.fromEntries(Object.keys(runs[0]).map(column));
}

const { values, positionals } = parseArgs({
  options: { json: { type: 'boolean' }, only: { type: 'string', default: '' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`there is no part "${unknown}"; choose from ${Object.keys(PARTS).join(', ')}`);

const report = {};
for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
  const { title, kinds = /./, rows = Object.keys(KINDS), measure } = PARTS[name];
  report[name] = {};
  for (const kind of rows) {
    if (!kinds.test(kind) || !new RegExp(values.only, 'i').test(kind)) continue;
    const folder = mkdtempSync(join(tmpdir(), 'exowasm-bench-'));
    try {
      report[name][kind] = measure(folder, kind);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  if (values.json) continue;
  console.log(title);
  console.table(report[name]);
}
if (values.json) console.log(JSON.stringify(report, undefined, 2));
