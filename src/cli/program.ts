import { Command, InvalidArgumentError } from 'commander';
import { PlaybackError } from '../model/errors.js';
import { uriOfArgument } from './inputs.js';
import type { Library } from './library.js';
import { probe } from './probe.js';
import { printable, printableLines } from './text.js';

const INPUT_HELP = 'a path, a URL, or - for standard input';

/** Runs what the process's arguments ask for, and sets its exit code. */
export async function runCommand(library: Library): Promise<void> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') report(error);
    process.exit();
  });
  try {
    await createProgram(library).parseAsync();
  } catch (thrown) {
    report(thrown);
  }
}

function createProgram(library: Library): Command {
  const program = new Command('exowasm')
    .description('Plays, renders and inspects media.')
    .configureOutput({ writeErr: (text) => process.stderr.write(printableLines(text)) })
    .showHelpAfterError('Add --help for usage.');
  program
    .command('probe')
    .description("list an input's container, duration and tracks")
    .argument('<input>', INPUT_HELP, parseInput)
    .option('--json', 'print every field as JSON')
    .action((uri, options) => probe(library, uri, options));
  return program;
}

function parseInput(argument: string): string {
  if (!argument) throw new InvalidArgumentError('It is empty.');
  return uriOfArgument(argument);
}

function report(thrown: unknown): void {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const code = thrown instanceof PlaybackError ? ` [error ${thrown.errorCode}]` : '';
  console.error(`exowasm: ${printable(message)}${code}`);
  process.exitCode = 1;
}
