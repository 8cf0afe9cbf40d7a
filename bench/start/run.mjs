// The time to first sound in Chromium, beside hls.js. docs/performance.md has the method.
// Usage: node bench/start/run.mjs [--runs 9] [--delay-ms 0] [--stream ts|fmp4|video] [--start NAME] [--waterfall]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { launchChromium } from '../../scripts/launch-chromium.mjs';
import { bundlePage, serveSite } from '../../scripts/size/site.mjs';
import { installPeers } from '../peers/install.mjs';
import { STARTS } from './stopwatch.js';
import { makeStream, STREAMS } from './streams.mjs';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const PEERS = fileURLToPath(new URL('../peers/node_modules', import.meta.url));
const PLAYERS = { exowasm: './exowasm-page.js', 'hls.js': './hls-js-page.js' };
const TIMEOUT_MS = 30_000;

function readOptions() {
  const { values } = parseArgs({
    options: {
      runs: { type: 'string', default: '9' },
      'delay-ms': { type: 'string', default: '0' },
      stream: { type: 'string', multiple: true, default: ['ts'] },
      start: { type: 'string', multiple: true, default: Object.keys(STARTS) },
      waterfall: { type: 'boolean' },
    },
  });
  const [runCount, delayMs] = [Number(values.runs), Number(values['delay-ms'])];
  if (!(Number.isInteger(runCount) && runCount > 0)) throw new RangeError('--runs must be a whole number above 0');
  if (!(delayMs >= 0)) throw new RangeError('--delay-ms must be a number, 0 or more');
  for (const [option, known] of Object.entries({ stream: STREAMS, start: STARTS })) {
    if (values[option].every((name) => Object.hasOwn(known, name))) continue;
    throw new RangeError(`--${option} must be one of ${Object.keys(known).join(', ')}`);
  }
  return { runCount, delayMs, names: values.stream, starts: values.start, showsWaterfall: values.waterfall };
}

/** In a context of its own, so with a new renderer and empty caches. */
async function measureOnce(browser, site, { name, start }) {
  const page = await browser.newPage();
  try {
    await page.goto(site.url);
    const stream = { url: `${site.url}media/${name}/main.m3u8`, hasVideo: STREAMS[name].hasVideo, start };
    const timeout = sleep(TIMEOUT_MS, undefined, { ref: false }).then(() => Promise.reject(new Error('no sound')));
    return await Promise.race([page.evaluate((stream) => globalThis.measure(stream), stream), timeout]);
  } finally {
    await page.close();
  }
}

/** Each player's runs, the fastest first. A first round, which warms the server and the browser, is dropped. */
async function measureInTurns(browser, sites, trial, runCount) {
  const runs = sites.map(() => []);
  for (let round = 0; round <= runCount; round++) {
    for (const index of round % 2 ? [1, 0] : [0, 1]) runs[index].push(await measureOnce(browser, sites[index], trial));
  }
  return runs.map((list) => list.slice(1).sort((a, b) => a.elapsedMs - b.elapsedMs));
}

function report({ name, start }, runs, showsWaterfall) {
  const at = (list, share) => list[Math.round(share * (list.length - 1))];
  const ms = (value) => value.toFixed(0).padStart(4);
  const [ours, theirs] = runs.map((list) => at(list, 0.5).elapsedMs);
  console.log(
    `\n${STREAMS[name].title}. ${STARTS[start].title}: ${(ours / theirs).toFixed(2)} times the time of hls.js`,
  );
  for (const [index, player] of Object.keys(PLAYERS).entries()) {
    const [low, median, high] = [0.25, 0.5, 0.75].map((share) => ms(at(runs[index], share).elapsedMs));
    console.log(`  ${player.padEnd(8)} median ${median} ms, quartiles ${low} to ${high}`);
    if (!showsWaterfall) continue;
    for (const { name, fromMs, toMs } of at(runs[index], 0.5).requests)
      console.log(`    ${ms(fromMs)} to ${ms(toMs)} ms  ${name}`);
  }
}

const { runCount, delayMs, names, starts, showsWaterfall } = readOptions();
const { 'hls.js': peerVersion } = installPeers();
const pages = await Promise.all(
  Object.values(PLAYERS).map((path) =>
    bundlePage(`import { offerMeasurement } from './stopwatch.js'; offerMeasurement(() => import('${path}'));`, {
      resolveDir: HERE,
      nodePaths: [PEERS],
    }),
  ),
);
const browser = await launchChromium({ mayAutoplay: true });
const mediaFolder = mkdtempSync(join(tmpdir(), 'exowasm-start-'));
const sites = await Promise.all(pages.map((page) => serveSite({ page, mediaFolder, delayMs })));
try {
  console.log(
    `Chromium ${browser.version()}, hls.js ${peerVersion}, ${runCount} starts each, ${delayMs} ms added to each request`,
  );
  for (const name of names) {
    makeStream(mediaFolder, name);
    for (const start of starts) {
      report({ name, start }, await measureInTurns(browser, sites, { name, start }, runCount), showsWaterfall);
    }
  }
} finally {
  for (const site of sites) site.close();
  rmSync(mediaFolder, { recursive: true });
  await browser.close();
}
