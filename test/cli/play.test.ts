import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { wavHeader } from '../../src/cli/wav-header.js';
import { folderWith, runCommand } from '../support/command.js';

/** Silent, since the machine may have a speaker. */
const silence = Buffer.concat([wavHeader({ sampleRate: 8000, channelCount: 1 }, 1600), Buffer.alloc(6400)]);

it('names each item in plain lines, with paths from where `npm start` was typed', async () => {
  const script = fileURLToPath(new URL('../../scripts/start.mjs', import.meta.url));
  const env = { ...process.env, INIT_CWD: folderWith({ 'a.wav': silence, 'b.wav': silence }) };
  const { status, stdout } = await runCommand(['play', 'a.wav', 'b.wav'], { script, env });
  expect(status).toBe(0);
  expect(stdout.split('\n').filter((line) => /^Playing \d/.test(line))).toEqual([
    'Playing 1/2 a.wav',
    'Playing 2/2 b.wav',
  ]);
  expect(stdout).not.toContain('\x1b');
});

it('ends with the error of an item that fails', async () => {
  const result = await runCommand(['play', 'a.wav', 'b.wav'], { cwd: folderWith({ 'a.wav': silence }) });
  expect(result).toMatchObject({ status: 1, stderr: 'exowasm: b.wav: there is no such file [error 2005]\n' });
});

it('goes on after an item that fails, and tells by its status', async () => {
  const result = await runCommand(['play', 'b.wav', 'a.wav'], { cwd: folderWith({ 'a.wav': silence }) });
  expect(result).toMatchObject({ status: 1, stderr: 'exowasm: b.wav: there is no such file [error 2005]\n' });
  expect(result.stdout).toContain('Playing 2/2 a.wav');
});
