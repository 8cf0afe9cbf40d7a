// Measures extracting and decoding beside the peers. Usage: npm run bench [-- [OPTION…] [FILE…]]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import { drawChart } from './compare/chart.mjs';
import { CONTENDERS } from './compare/contenders.mjs';
import { jobsOf } from './compare/jobs.mjs';
import { ffmpegVersion } from './compare/limits.mjs';
import { race } from './compare/race.mjs';
import { describeMethod, formatJob, formatMarkdown, printable } from './compare/report.mjs';
import { makeStream, STREAMS } from './compare/streams.mjs';
import { installPeers } from './peers/install.mjs';

const FIGURES = /(?<=<!-- figures -->\n\n)[^]*(?=\n\n<!-- end of figures -->)/;

const ownPath = (path) => fileURLToPath(new URL(path, import.meta.url));
/** npm runs a script in the package's folder, not where the user typed it. */
const userPath = (path) => resolve(process.env.INIT_CWD ?? '.', path);

const command = new Command('npm run bench --')
  .description('Measures extracting and decoding, beside other JavaScript and WebAssembly libraries.')
  .argument('[file...]', 'what to measure, in place of generated streams')
  .option('--only <regex>', 'the jobs whose titles match, such as "extract|opus"', parsePattern)
  .option('--runs <count>', 'timed runs of each row', parseCount, 5)
  .option('--json', 'print every figure as JSON')
  .addOption(new Option('--markdown', 'print a summary as a Markdown table').conflicts('json'))
  .option('--chart <file>', 'where to draw the chart (default: bench/out/chart.svg)')
  .addOption(new Option('--update-docs', 'rewrite the figures and the chart in docs/').conflicts(['only', 'chart']))
  .parse();
const { only = /^/, runs, json, markdown, chart, updateDocs } = command.opts();
const ffmpeg = ffmpegVersion();
if (updateDocs && command.args.length) command.error('--update-docs takes no files');
if (!ffmpeg && !command.args.length) command.error('Generating streams needs ffmpeg. Install it, or name files.');

try {
  await main();
} catch (error) {
  fail(error.message);
}

async function main() {
  const cpu = cpus()[0]?.model.trim() ?? 'an unknown CPU';
  const results = { cpu, node: process.versions.node, ffmpeg, peers: installPeers(), runs, jobs: [] };
  const isTable = !json && !markdown;
  for (const job of await chooseJobs()) {
    const contenders = CONTENDERS.filter(({ canDo }) => canDo({ ...job, hasFfmpeg: Boolean(ffmpeg) }));
    const onProgress = (name, run) => show(`${run ? `Run ${run}/${runs}` : 'Warming up'}: ${name}`);
    const result = { ...job, rows: await race(job, contenders, { runs, onProgress }) };
    show('');
    results.jobs.push(result);
    if (isTable) console.log(`${formatJob(result)}\n`);
    const { status, note } = result.rows.find(({ role }) => role === 'ours');
    if (status !== 'ok') fail(`${job.title}: exowasm ${status === 'failed' ? 'failed' : 'is not ranked'}: ${note}`);
  }
  if (!results.jobs.length) throw new Error('There is nothing to measure.');
  // Over the last minute, in which we kept one core busy ourselves.
  results.wasBusy = loadavg()[0] > availableParallelism() + 0.5;
  if (json) console.log(JSON.stringify(results, undefined, 2).split('\n').map(printable).join('\n'));
  else console.log(markdown ? formatMarkdown(results) : describeMethod(results));
  if (updateDocs) rewriteDocs(results);
  else write(chart ? userPath(chart) : ownPath('out/chart.svg'), drawChart(results));
}

/** An input that cannot be made or opened is reported, and the others go on. */
async function chooseJobs() {
  const inputs = command.args.length
    ? command.args.map((file) => () => jobsOf(userPath(file)))
    : STREAMS.filter(({ title }) => only.test(title)).map((stream) => () => jobsOfStream(stream));
  const jobs = [];
  for (const findJobs of inputs) jobs.push(...(await findJobs().catch((error) => fail(error.message) ?? [])));
  return jobs.filter(({ title }) => only.test(title));
}

async function jobsOfStream({ title, work, recipe }) {
  const path = makeStream(recipe, { folder: ownPath('out/streams'), onMake: (name) => show(`Making ${name}`) });
  return (await jobsOf(path)).filter((job) => job.work === work).map((job) => ({ ...job, title }));
}

function rewriteDocs(results) {
  if (process.exitCode) throw new Error('The docs are left as they were.');
  const path = ownPath('../docs/performance.md');
  write(
    path,
    readFileSync(path, 'utf8').replace(FIGURES, () => formatMarkdown(results)),
  );
  write(ownPath('../docs/performance.svg'), drawChart(results));
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  console.error(`Wrote ${printable(path)}`);
}

function show(status) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${status.slice(0, (process.stderr.columns || 80) - 1)}`);
}

function fail(message) {
  show('');
  console.error(printable(message));
  process.exitCode = 1;
}

function parseCount(argument) {
  if (!/^[1-9]\d*$/.test(argument)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(argument);
}

function parsePattern(argument) {
  try {
    return new RegExp(argument, 'i');
  } catch ({ message }) {
    throw new InvalidArgumentError(`${message}.`);
  }
}
