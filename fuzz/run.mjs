// `npm run fuzz`. See docs/architecture/fuzzing.md.
import { Command, InvalidArgumentError } from 'commander';
import { bundleWorker } from './bundle.mjs';
import { listTargets, runTarget } from './supervisor.mjs';

const MAX_SEEDS_SHOWN = 5;

const program = new Command('npm run fuzz --')
  .option('--only <regex>', 'the targets to run', (text) => new RegExp(text), /./)
  .option('--count <n>', 'inputs for each target; video takes a fifth', wholeNumber(1), 100_000)
  .option('--seed <n>', 'the seed of the first input', wholeNumber(0), 0)
  .option('--jobs <n>', 'targets to run at once', wholeNumber(1), 1)
  .option('--replay <target:seed>', 'run one input')
  .option('--save <file>', 'write the replayed input')
  .parse();
const { only, jobs, replay, save: savePath, ...range } = program.opts();

const [, replayedName, replayedSeed] = /^(.+):(\d+)$/.exec(replay ?? '') ?? [];
if (replay && !replayedName) program.error('--replay takes a target and a seed, such as extractor/mp4:12');
if (savePath && !replay) program.error('--save needs --replay');
const { seed: firstSeed, count } = replay ? { seed: Number(replayedSeed), count: 1 } : range;

const workerPath = await bundleWorker();
const targets = await listTargets(workerPath);
const waiting = targets.filter(({ name }) => (replay ? name === replayedName : only.test(name)));
if (!waiting.length) program.error(`no such target among ${targets.map(({ name }) => name).join(', ')}`);

await Promise.all(Array.from({ length: jobs }, work));

async function work() {
  for (let target; (target = waiting.shift());) {
    const { name, share } = target;
    const endSeed = firstSeed + Math.ceil(count * share);
    report(name, await runTarget({ workerPath, name, firstSeed, endSeed, savePath, jobs }));
  }
}

function report(name, { inputCount, outputCount, findings, elapsedMs }) {
  const outcome = `${inputCount} inputs, ${outputCount} gave output, ${findings.size} findings`;
  console.log(`${name.padEnd(23)} ${outcome} (${(elapsedMs / 1000).toFixed(1)} s)`);
  for (const { description, seeds } of findings.values()) {
    process.exitCode = 1;
    console.log(`  ${seeds.length} times, --replay ${name}:${seeds.slice(0, MAX_SEEDS_SHOWN).join(', ')}`);
    console.log(description.replace(/^/gm, '    '));
  }
}

function wholeNumber(least) {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || text < least) throw new InvalidArgumentError(`Give a whole number from ${least}.`);
    return Number(text);
  };
}
