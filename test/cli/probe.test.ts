import { expect, it } from 'vitest';
import { folderWith, runCommand, startCommand } from '../support/command.js';
import { tone } from './tone.js';

const { bytes } = tone({ frameCount: 33_075 });

it('prints a table', async () => {
  const result = await runCommand(['probe', 'Café #1.wav'], { cwd: folderWith({ 'Café #1.wav': bytes }) });
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(result.stdout.split('\n')).toEqual([
    'Input      Café #1.wav',
    'Container  WAV',
    'Duration   0:01.500',
    'Seekable   yes',
    '',
    '#  Type   Format     Codec  Details',
    '0  audio  audio/raw  f32le  22050 Hz, mono, 706 kb/s',
    '',
  ]);
});

it('prints JSON for standard input, and exits although that stays open', async () => {
  const { child, result } = startCommand(['probe', '-', '--json']);
  child.stdin.write(bytes);
  expect(JSON.parse((await result).stdout)).toMatchObject({
    containerName: 'WAV',
    durationUs: 1_500_000,
    tracks: [{ index: 0, type: 'audio', format: { sampleRate: 22050 } }],
  });
});

it('reports an error in one line that a terminal will not obey', async () => {
  expect(await runCommand(['probe', 'a\x1b[2J\n\x9b\u202e.wav'], { cwd: folderWith() })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: 'exowasm: a\\u001b[2J\\u000a\\u009b\\u202e.wav: there is no such file [error 2005]\n',
  });
});
