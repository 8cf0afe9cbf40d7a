import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_RUNS } from '../reader/measure-media.js';
import { bench } from './bench.js';
import { reportFailure } from './failure.js';
import { uriOfArgument } from './inputs.js';
import type { Library } from './library.js';
import { play } from './play.js';
import { probe } from './probe.js';
import { OUTPUT_FORMATS, render } from './render.js';
import { printableLines } from './text.js';

const MS_PER_SECOND = 1000;
const INPUT_HELP = 'a path, a URL, or - for standard input';

/** Runs what the process's arguments ask for, and sets its exit code. */
export async function runCommand(library: Library): Promise<void> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') reportFailure(error);
    process.exit();
  });
  try {
    await createProgram(library).parseAsync();
  } catch (thrown) {
    reportFailure(thrown);
  }
}

function createProgram(library: Library): Command {
  const program = new Command('exowasm')
    .description('Plays, renders, inspects and benchmarks media.')
    .configureOutput({ writeErr: (text) => process.stderr.write(printableLines(text)) })
    .showHelpAfterError('Add --help for usage.');
  program
    .command('play')
    .description('play inputs in turn, without gaps')
    .argument('<input...>', INPUT_HELP, collectInput)
    .action((uris) => play(library, uris));
  program
    .command('render')
    .description('write sound to a WAV file, pictures to a Y4M file, or one picture to a PNG file')
    .argument('<input...>', INPUT_HELP, collectInput)
    .requiredOption('-o, --output <file>', 'the file to write, or - for standard output')
    .addOption(
      new Option('--format <name>', "what to write (default: by the output's extension, or wav)").choices(
        OUTPUT_FORMATS,
      ),
    )
    .option('--position <time>', 'where to start in the first input, such as 90.5 or 1:30.5', parseTimeMs)
    .option('--sample-rate <hz>', "the output's rate (default: the first input's)", parseCount)
    .option('--channels <count>', "the output's channels (default: the first input's)", parseCount)
    .action((uris, options) => render(library, uris, options));
  program
    .command('probe')
    .description("list an input's container, tracks, metadata and chapters")
    .argument('<input>', INPUT_HELP, parseInput)
    .option('--samples', 'also list each sample')
    .option('--json', 'print every field as JSON')
    .action((uri, options) => probe(library, uri, options));
  program
    .command('bench')
    .description('measure how fast inputs are extracted, and their tracks decoded')
    .argument('<input...>', INPUT_HELP, collectInput)
    .addOption(new Option('--only <work>', 'measure one kind of work').choices(['extract', 'decode']))
    .option('--runs <count>', 'timed runs of each row', parseCount, DEFAULT_RUNS)
    .option('--json', 'print every figure as JSON')
    .action((uris, options) => bench(library, uris, options));
  return program;
}

function parseInput(argument: string): string {
  if (!argument) throw new InvalidArgumentError('It is empty.');
  return uriOfArgument(argument);
}

function collectInput(argument: string, earlier: readonly string[] = []): string[] {
  return [...earlier, parseInput(argument)];
}

function parseCount(argument: string): number {
  if (!/^[1-9]\d*$/.test(argument)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(argument);
}

function parseTimeMs(argument: string): number {
  if (!/^\d{1,9}(:[0-5]\d){0,2}(\.\d+)?$/.test(argument)) {
    throw new InvalidArgumentError('It must be a time such as 90.5, 1:30.5 or 1:02:03.');
  }
  return Math.round(argument.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0) * MS_PER_SECOND);
}
