// Measures extracting and decoding, beside memcpy and native ffmpeg. Usage: npm run bench [-- [--runs N] FILE…]
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Command } from 'commander';
import {
  countSamples,
  decodeSeconds,
  exowasm,
  hasFfmpeg,
  isAudio,
  memcpy,
  nativeFfmpeg,
  withMedia,
} from './contenders.mjs';
import { generateInputs } from './inputs.mjs';

const WARM_UP_RUNS = 1;
/** ffmpeg counts whole milliseconds, so a ratio to less than this would be noise. */
const MIN_FFMPEG_SECONDS = 0.005;
const COLUMN_WIDTHS = [9, 9, 9, 12, 12, 10, 10];

const command = new Command('npm run bench --')
  .argument('[files...]', 'what to measure, in place of generated streams')
  .option('--runs <count>', 'timed runs of each job', Number, 9)
  .parse();
const { runs } = command.opts();
const withFfmpeg = hasFfmpeg();
if (!(Number.isInteger(runs) && runs > 0)) command.error('--runs must be a whole number from 1 up');
if (!withFfmpeg && !command.args.length) command.error('Generating streams needs ffmpeg. Install it, or name files.');

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model}; median of ${runs} runs`);
if (command.args.length) await reportAll(command.args.map((file) => resolve(process.env.INIT_CWD ?? '.', file)));
else {
  const folder = mkdtempSync(join(tmpdir(), 'exowasm-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  process.on('SIGINT', () => process.exit(130));
  await reportAll(generateInputs(folder));
}

async function reportAll(paths) {
  for (const path of paths) {
    try {
      await report(path);
    } catch (error) {
      console.error(`${basename(path)}: ${error.message}`);
      process.exitCode = 1;
    }
  }
}

async function report(path) {
  const bytes = readFileSync(path);
  const { containerName, tracks, sampleCount } = await withMedia(bytes, async (media) => ({
    containerName: media.containerName,
    tracks: media.tracks,
    sampleCount: await countSamples(media),
  }));
  const megabytes = bytes.length / 1e6;
  console.log(`\n${basename(path)}: ${containerName}, ${megabytes.toFixed(1)} MB, ${sampleCount} samples`);
  printRow(['', '', 'MB/s', 'samples/s', '× real time', 'spread', '× ffmpeg']);

  const extractors = { exowasm: exowasm(bytes, countSamples), memcpy: memcpy(bytes) };
  if (withFfmpeg) extractors.ffmpeg = nativeFfmpeg(path, '-map 0:v? -map 0:a? -c copy');
  printJob('extract', await measure(extractors), (name) => [megabytes, name === 'memcpy' ? 0 : sampleCount, 0]);

  if (!tracks.some(isAudio)) return;
  const audioSeconds = await withMedia(bytes, decodeSeconds);
  const decoders = { exowasm: exowasm(bytes, decodeSeconds) };
  if (withFfmpeg) decoders.ffmpeg = nativeFfmpeg(path, '-map 0:a:0 -c:a pcm_f32le');
  printJob('decode', await measure(decoders), () => [0, 0, audioSeconds]);
}

/** The contenders take turns, so that a busy moment of the machine hits them alike. */
async function measure(contenders) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let run = -WARM_UP_RUNS; run < runs; run++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const seconds = await contender();
      if (run >= 0) times[name].push(seconds);
    }
  }
  return times;
}

/** `amountsOf(name)` gives the work of one run for each column of rates, or 0 where that has no meaning. */
function printJob(job, times, amountsOf) {
  const ffmpegSeconds = times.ffmpeg ? quantile(times.ffmpeg, 0.5) : 0;
  for (const [name, seconds] of Object.entries(times)) {
    const median = quantile(seconds, 0.5);
    const spread = (quantile(seconds, 0.75) - quantile(seconds, 0.25)) / 2 / median;
    const rates = amountsOf(name).map((amount) => (amount ? formatRate(amount / median) : ''));
    const ratio = ffmpegSeconds >= MIN_FFMPEG_SECONDS ? (ffmpegSeconds / median).toFixed(2) : '';
    printRow([job, name, ...rates, runs > 1 ? `±${Math.round(100 * spread)}%` : '', ratio]);
  }
}

function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  const index = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(index)], sorted[Math.ceil(index)]];
  return below + (above - below) * (index % 1);
}

function formatRate(rate) {
  return rate.toLocaleString('en', { maximumSignificantDigits: 3 });
}

function printRow(cells) {
  const aligned = cells.map((cell, i) => (i < 2 ? cell.padEnd(COLUMN_WIDTHS[i]) : cell.padStart(COLUMN_WIDTHS[i])));
  console.log(`  ${aligned.join('')}`.trimEnd());
}
