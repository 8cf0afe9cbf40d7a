import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, runCommand } from '../support/command.js';
import { fixtureBytes } from '../support/fixtures.js';
import { readPng } from '../support/png.js';
import { BLUE, expectQuadrants, GREEN, GREY, RED } from '../support/quadrants.js';
import { tone } from './tone.js';

const clip = (name) => fixtureBytes(`canvas/${name}`);
const FFMPEG_HASHES = JSON.parse(Buffer.from(clip('md5.json')).toString());

function readY4m(bytes) {
  const [header, ...frames] = bytes.toString('latin1').split('FRAME\n');
  return { header, frames };
}

it('writes every picture of its inputs to a Y4M file', async () => {
  const cwd = folderWith({ 'a.mp4': clip('h264.mp4'), 'b.ts': clip('open-gop.ts') });
  const result = await runCommand(['render', 'a.mp4', 'b.ts', '-o', 'out.y4m'], { cwd });

  expect(result).toMatchObject({ status: 0, stdout: 'Wrote out.y4m: 36 pictures\n', stderr: '' });
  const { header, frames } = readY4m(readFileSync(join(cwd, 'out.y4m')));
  expect(header).toBe('YUV4MPEG2 W100 H58 F10:1 Ip A1:1 C420mpeg2 XCOLORRANGE=LIMITED\n');
  const hashOf = (part) => createHash('md5').update(part.join(''), 'latin1').digest('hex');
  expect(hashOf(frames.slice(0, 18))).toBe(FFMPEG_HASHES['h264.mp4']);
  expect(hashOf(frames.slice(18))).toBe(FFMPEG_HASHES['open-gop.ts']);
});

it('writes Y4M from standard input to standard output', async () => {
  const { bytes } = await runCommand('render - -o - --format y4m'.split(' '), { input: clip('open-gop.ts') });
  expect(readY4m(bytes).frames).toHaveLength(18);
});

it('keeps the pictures from before a change of size', async () => {
  const cwd = folderWith({ 'a.mp4': clip('bt709.mp4'), 'b.mp4': clip('h264.mp4') });
  const { status, stderr } = await runCommand(['render', 'a.mp4', 'b.mp4', '-o', 'out.y4m'], { cwd });

  expect(status).toBe(1);
  expect(stderr).toMatch(/b\.mp4.*from 96x64 to 100x58.*the first 10 pictures went to out\.partial\.y4m/);
  expect(readY4m(readFileSync(join(cwd, 'out.partial.y4m'))).frames).toHaveLength(10);
});

it('writes a PNG upright, with square pixels and in its own colours', async () => {
  const cwd = folderWith({ 'a.mp4': clip('turned-wide.mp4') });
  const result = await runCommand(['render', 'a.mp4', '-o', 'out.PNG'], { cwd });

  expect(result).toMatchObject({ status: 0, stdout: 'Wrote out.PNG: 64x192, at 0:00.000\n' });
  const bytes = readFileSync(join(cwd, 'out.PNG'));
  expectQuadrants(readPng(bytes), [BLUE, RED, GREY, GREEN]);
  expect(bytes.subarray(-8).toString('hex')).toBe('49454e44ae426082'); // IEND and its checksum
});

it.each([
  ['0:01.29', 154],
  ['1.3', 0],
])('takes the picture that is on show at %s', async (position, brightness) => {
  const cwd = folderWith({ 'a.mp4': clip('flashes.mp4') });
  const { bytes } = await runCommand(`render a.mp4 -o - --format png --position ${position}`.split(' '), { cwd });
  expectQuadrants(readPng(bytes), Array(4).fill(Array(3).fill(brightness)));
});

it.each([
  ['a.wav -o out.y4m', 'a.wav: it has no video track'],
  ['a.webm -o out.png', 'a.webm: no decoder for video/x-vnd.on2.vp9'],
  ['a.mp4 -o out.png --position 1:00', 'a.mp4: it has no picture at 1:00.000'],
  ['a.mp4 -o out.y4m --start 1:00', 'a.mp4: it has no picture at 1:00.000'],
  ['a.mp4 -o out.png --position soon', 'It must be a time'],
])('refuses %s, and leaves no file', async (args, message) => {
  const files = { 'a.mp4': clip('bt709.mp4'), 'a.wav': tone({ frameCount: 100 }).bytes, 'a.webm': clip('vp9.webm') };
  const cwd = folderWith(files);
  const result = await runCommand(['render', ...args.split(' ')], { cwd });

  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(files));
});
