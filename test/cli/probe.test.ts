import { expect, it } from 'vitest';
import { folderWith, runCommand, startCommand } from '../support/command.js';
import { chapter, chunk, cover, id3, textFrame, withChunks } from '../extractors/metadata/tag-bytes.js';
import { songWav } from '../support/songs.js';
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

const frames = [textFrame('TIT2', 'A\x1b[2J'), chapter('c', 0, 150, 'Intro'), cover()];
const tagged = withChunks(songWav('a', 150), { before: [chunk('id3 ', id3(frames))] });

it('prints metadata, chapters and samples, harmlessly', async () => {
  const { stdout } = await runCommand(['probe', '-', '--samples'], { input: tagged });
  expect(stdout.split('\n').slice(4)).toEqual([
    'Title      A\\u001b[2J',
    'Artwork    image/jpeg, 306 bytes',
    '',
    '#  Type   Format     Codec  Details',
    '0  audio  audio/raw  f32le  1000 Hz, mono, 32 kb/s',
    '',
    'Chapter  Start     End       Title',
    '1        0:00.000  0:00.150  Intro',
    '',
    'Tag    Key     Value',
    'id3v2  TIT2    A\\u001b[2J',
    'id3v2  CHAP:c  Intro',
    'id3v2  APIC    image/png, 306 bytes',
    '',
    'Track       Time (µs)       Bytes  Flags',
    '    0               0         400  key',
    '    0          100000         200  key',
    '',
  ]);
});

it('prints samples as JSON, and only the size of artwork', async () => {
  const { stdout } = await runCommand(['probe', '-', '--samples', '--json'], { input: tagged });
  expect(JSON.parse(stdout)).toMatchObject({
    metadata: { title: 'A\x1b[2J', artwork: { data: { sizeBytes: 306 } } },
    tracks: [{ isSupported: true }],
    samples: [{ sizeBytes: 400 }, { trackIndex: 0, timeUs: 100_000, sizeBytes: 200, isKeyFrame: true }],
  });
});

it('marks a track that has no decoder', async () => {
  const input = tagged.slice().fill(0x77, 20, 22);
  expect((await runCommand(['probe', '-'], { input })).stdout).toMatch(/codec=7777 .*, unsupported\n/);
});
