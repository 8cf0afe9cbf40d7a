import { closeSync, existsSync, linkSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMMAND, folderWith, runCommand } from '../support/command.js';
import { MANIFESTS, MEDIA } from '../support/sites.js';

const SONG = Buffer.concat(Object.values(MEDIA));

it.each(Object.entries(MANIFESTS))('does not render over a segment of %s', async (name, manifestOf) => {
  const cwd = folderWith({ ...MEDIA, [name]: manifestOf() });

  const { status, stderr } = await runCommand(['render', name, '-o', 'n1'], { cwd });

  expect([status, stderr]).toEqual([1, expect.stringContaining('both an input and the output')]);
  expect(readFileSync(join(cwd, 'n1'))).toEqual(Buffer.from(MEDIA.n1));
});

it('does not render over a hard link to what standard input reads', () => {
  const cwd = folderWith({ 'a.mp4': SONG });
  linkSync(join(cwd, 'a.mp4'), join(cwd, 'b.wav'));
  const input = openSync(join(cwd, 'a.mp4'));

  const { stderr } = spawnSync(process.execPath, [COMMAND, 'render', '-', '-o', 'b.wav'], { cwd, stdio: [input] });
  closeSync(input);

  expect(String(stderr)).toContain('both an input and the output');
});

it.skipIf(!existsSync('/bin/sh'))('leaves nothing under the final name when a write fails', () => {
  const cwd = folderWith({ 'a.mp4': SONG });
  const args = [process.execPath, COMMAND, 'render', 'a.mp4', '--sample-rate', '48000', '-o', 'b.wav'];

  const { status, stderr } = spawnSync('/bin/sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...args], { cwd });

  expect([status, String(stderr)]).toEqual([1, expect.stringContaining('b.wav: it cannot be written')]);
  expect(readdirSync(cwd)).not.toContain('b.wav');
});

it.skipIf(process.platform === 'win32')(
  'renders a file whose name a terminal would obey, and only shows it',
  async () => {
    const name = 'Live: #1? 5% é\x1b[2J\x9b\u202e\u200f';
    const cwd = folderWith({ [name]: SONG });

    const { status, stdout } = await runCommand(['render', name, '-o', `${name}.wav`], { cwd });

    expect([status, stdout]).toEqual([0, expect.stringContaining('Live: #1? 5% é\\u001b[2J\\u009b\\u202e\\u200f.wav')]);
  },
);
