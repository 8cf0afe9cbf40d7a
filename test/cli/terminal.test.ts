// The command in a pseudo-terminal, which util-linux's `script` makes.
import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { chunk, id3, textFrame, withChunks } from '../extractors/metadata/tag-bytes.js';
import { wavHeader } from '../../src/cli/wav-header.js';
import { COMMAND, folderWith } from '../support/command.js';
import { songWav } from '../support/songs.js';

const hasScript = process.platform === 'linux' && !spawnSync('script', ['--version']).error;
const [UP, DOWN, RIGHT, LEFT] = ['A', 'B', 'C', 'D'].map((letter) => `\x1b[${letter}`);
const [HIDE_CURSOR, SHOW_CURSOR] = ['\x1b[?25l', '\x1b[?25h'];
/** What `stty -a` says of a terminal that takes whole lines and shows them. */
const COOKED = / icanon .* echo /;

/** Silent, since the machine may have a speaker. */
const silence = Buffer.concat([wavHeader({ sampleRate: 1000, channelCount: 1 }, 100_000), Buffer.alloc(400_000)]);

/** Runs `line` in a shell with job control, where `$X` is the command. */
function inTerminal(line, { columns = 80, files = {} } = {}) {
  const cwd = folderWith({
    'a.wav': silence,
    'b.wav': silence,
    'run.sh': `stty cols ${columns} rows 24\n${line}`,
    ...files,
  });
  const env = { ...process.env, TERM: 'xterm', SHELL: '/bin/sh', NODE: process.execPath, X: COMMAND };
  const child = spawn('script', ['-qfc', 'exec bash -m run.sh', '/dev/null'], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  let seenLength = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  return {
    cwd,
    ended: new Promise((resolve) => child.on('close', () => resolve(output))),
    type(keys) {
      seenLength = output.length;
      child.stdin.write(keys);
    },
    /** Waits until it is drawn, after the last keys. */
    shows: (pattern) =>
      vi.waitFor(() => expect(output.slice(seenLength)).toMatch(pattern), { timeout: 20_000, interval: 10 }),
  };
}

function expectRestored(output) {
  expect(output.lastIndexOf(SHOW_CURSOR)).toBeGreaterThan(output.lastIndexOf(HIDE_CURSOR));
  expect(output).toMatch(COOKED);
}

describe.skipIf(!hasScript && !(process.env.CI && process.platform === 'linux'))(
  'in a terminal',
  { timeout: 60_000 },
  () => {
    it('plays by keys', async () => {
      const terminal = inTerminal('"$NODE" "$X" play a.wav b.wav; echo "status $?"; stty -a');
      await terminal.shows(
        /a\.wav {2}\(1 of 2\)[^]* \/ 1:40[^]*Playing {2}speed 1× {2}volume 100% {2}buffer \d+ s[^]*q quit/,
      );
      for (const [keys, pattern] of [
        [' ', 'Paused'],
        ['n', /b\.wav {2}\(2 of 2\)[^]*0:00 \/ 1:40/],
        [RIGHT + RIGHT + RIGHT + LEFT, '0:10 / 1:40'],
        [']]][', 'speed 1.25×'],
        [DOWN + DOWN + UP, 'volume 95%'],
        ['n', 'no next item'],
        ['p', '(1 of 2)'],
        ['q', 'status 0'],
      ]) {
        terminal.type(keys);
        await terminal.shows(pattern);
      }
      expectRestored(await terminal.ended);
    });

    it('takes keys while the media comes from standard input', async () => {
      const terminal = inTerminal('cat a.wav | "$NODE" "$X" play -; stty -a');
      await terminal.shows(/standard input[^]*Playing {2}speed/);
      terminal.type(' ');
      await terminal.shows('Paused');
      terminal.type('q');
      expectRestored(await terminal.ended);
    });

    it.each([
      ['Ctrl-C', 130, (terminal) => terminal.type('\x03')],
      ['SIGTERM', 143, ({ cwd }) => process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')))],
      ['an error', 1, (terminal) => terminal.type('n')],
    ])('is left as it was after %s', async (_, status, end) => {
      const terminal = inTerminal(
        `sh -c 'echo $$ > pid; exec "$NODE" "$X" play a.wav none.wav'; echo "status $?"; stty -a`,
      );
      await terminal.shows('Playing  speed');
      end(terminal);
      const output = await terminal.ended;
      expect(output).toContain(`status ${status}`);
      expectRestored(output);
    });

    it('lets go for Ctrl-Z, plays on in the background, and comes back', async () => {
      const terminal = inTerminal('"$NODE" "$X" play a.wav; stty -a; bg; echo ready; read; sleep 0.3; jobs; fg');
      await terminal.shows('Playing  speed');
      terminal.type('\x1a');
      await terminal.shows(/\?25h[^]* icanon [^]*ready/);
      terminal.type('\n');
      await terminal.shows(/Running[^]*Playing {2}speed/);
      terminal.type('q');
      await terminal.ended;
    });

    it('fits a wide title to a narrow terminal, and obeys nothing in it', async () => {
      const frame = textFrame('TIT2', '\x1b[2J夜に駆ける🎵夜に駆ける夜に駆ける');
      const files = { 'c.wav': withChunks(songWav('a', 100_000), { before: [chunk('id3 ', id3([frame]))] }) };
      const terminal = inTerminal('"$NODE" "$X" play c.wav --volume 0', { columns: 26, files });
      await terminal.shows(/Playing {2}speed[^]*q quit/);
      terminal.type('q');
      const output = await terminal.ended;
      const lines = stripVTControlCharacters(output).split(/[\r\n]+/);
      expect(lines).toContain('\\u001b[2J夜に駆ける🎵夜…');
      expect(lines.filter((line) => line.length > 25 && !line.startsWith('Playing silently'))).toEqual([]);
      expect(output).not.toContain('\x1b[2J');
    });

    it.each(['render a.wav -o c.wav', 'probe a.wav --samples > samples.txt', 'bench a.wav --only extract --runs 1'])(
      'shows a bar for %s',
      async (args) => {
        expect(await inTerminal(`"$NODE" "$X" ${args}`).ended).toMatch(/[█░]{20} /);
      },
    );
  },
);
