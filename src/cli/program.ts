import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { MS_PER_SECOND } from '../model/time.js';
import { DEFAULT_RUNS } from '../reader/measure-media.js';
import { collectInput, numberParser, parseCount, parseInput, parseOutput, parseTimeMs } from './arguments.js';
import { bench } from './bench.js';
import { reportFailure } from './failure.js';
import { BENCH_HELP, PLAY_HELP, PROBE_HELP, PROGRAM_HELP, RENDER_HELP } from './help.js';
import type { Library } from './library.js';
import { OUTPUT_FORMATS } from './output-format.js';
import { PCM_ENCODINGS } from './pcm-encoding.js';
import { play } from './play.js';
import type { PlaybackOptions } from './playlist.js';
import { probe } from './probe.js';
import { render } from './render.js';
import { printable } from './text.js';

const INPUT_HELP = 'a path, a URL, or - for standard input';
const parseFactor = numberParser(0.25, 4);
const parseCrossfadeSeconds = numberParser(0, 30);

/** Runs what the process's arguments ask for, and sets its exit code. */
export async function runCommand(library: Library, packageJson: URL): Promise<void> {
  process.stdout.on('error', (error) => {
    reportFailure(error);
    process.exit();
  });
  process.stderr.on('error', () => {}); // There is nowhere left to report it.
  try {
    const { version } = JSON.parse(readFileSync(packageJson, 'utf8')) as { version: string };
    await createProgram(library, version).parseAsync();
  } catch (thrown) {
    reportFailure(thrown);
  }
}

function createProgram(library: Library, version: string): Command {
  const program = new Command('exowasm')
    .description('Plays, renders, inspects and benchmarks media.')
    .version(version)
    .configureOutput({ outputError: (text, write) => write(`exowasm: ${usageErrorOf(text)}\n`) })
    .addHelpText('after', PROGRAM_HELP);
  addPlaybackOptions(program.command('play'))
    .description('play inputs in turn, without gaps')
    .argument('<input...>', INPUT_HELP, collectInput)
    .option('--volume <percent>', 'from 0 to 100', numberParser(0, 100))
    .addHelpText('after', PLAY_HELP)
    .action((uris, options) => play(library, uris, options));
  const renderCommand = program
    .command('render')
    .description('write sound as WAV or raw PCM, pictures as Y4M, or one picture as PNG')
    .argument('<input...>', INPUT_HELP, collectInput)
    .requiredOption('-o, --output <file>', 'the file to write, or - for standard output', parseOutput)
    .addOption(
      new Option('--format <name>', "what to write (default: by the output's extension)").choices(OUTPUT_FORMATS),
    )
    .addOption(
      new Option('--encoding <name>', '16-bit, 24-bit or float sound (default: f32)').choices(
        Object.keys(PCM_ENCODINGS),
      ),
    )
    .option('--sample-rate <hz>', "the output's rate (default: the first input's)", parseCount)
    .option('--channels <count>', "the output's channels (default: the first input's)", parseCount);
  addPlaybackOptions(renderCommand)
    .addHelpText('after', RENDER_HELP)
    .action((uris, options) => render(library, uris, options));
  program
    .command('probe')
    .description("list a file's tracks, metadata and chapters, or a stream's variants")
    .argument('<input>', INPUT_HELP, parseInput)
    .option('--samples', 'also list each sample')
    .option('--json', 'print every field as JSON')
    .addHelpText('after', PROBE_HELP)
    .action((uri, options) => probe(library, uri, options));
  program
    .command('bench')
    .description('measure how fast inputs are extracted, and their tracks decoded')
    .argument('<input...>', INPUT_HELP, collectInput)
    .addOption(new Option('--only <work>', 'measure one kind of work').choices(['extract', 'decode']))
    .option('--runs <count>', 'timed runs of each row', parseCount, DEFAULT_RUNS)
    .option('--json', 'print every figure as JSON')
    .addHelpText('after', BENCH_HELP)
    .action((uris, options) => bench(library, uris, options));
  return program;
}

function addPlaybackOptions(command: Command): Command {
  return command
    .option('--start <time>', 'clip each input from here, such as 90.5 or 1:30.5', parseTimeMs)
    .option('--end <time>', 'clip each input up to here', parseTimeMs)
    .option('--position <time>', 'where to begin in the first input, or in its clip', parseTimeMs)
    .option('--crossfade <seconds>', 'fade each input into the next, for up to 30 s', (argument) =>
      Math.round(parseCrossfadeSeconds(argument) * MS_PER_SECOND),
    )
    .option('--speed <factor>', 'from 0.25 to 4, at the same pitch', parseFactor)
    .option('--pitch <factor>', 'from 0.25 to 4, at the same speed', parseFactor)
    .hook('preAction', () => {
      const { start = 0, end = Infinity } = command.opts<PlaybackOptions>();
      if (end <= start) throw new Error('--end must be later than --start');
    });
}

/** Commander puts its suggestion on a line of its own. */
function usageErrorOf(text: string): string {
  return printable(text.replace(/^error: |\n$/g, '').replace('\n(Did you mean', ' (did you mean'));
}
