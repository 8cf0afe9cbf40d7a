import { expect, it } from 'vitest';
import { wavHeader } from '../../src/cli/wav-header.js';

const stereo = { sampleRate: 48000, channelCount: 2 };
const idAt = (header, offset) => header.toString('latin1', offset, offset + 4);

it('stays RIFF up to the last frame that 32 bits can count', () => {
  const frameCount = Math.floor((2 ** 32 - 2 - (wavHeader(stereo).length - 8)) / 8);
  const header = wavHeader(stereo, frameCount);
  expect([idAt(header, 0), idAt(header, 12)]).toEqual(['RIFF', 'JUNK']);
  expect(header.readUInt32LE(4)).toBe(header.length - 8 + 8 * frameCount);
  expect(header.readUInt32LE(header.length - 4)).toBe(8 * frameCount);
  expect(idAt(wavHeader(stereo, frameCount + 1), 0)).toBe('RF64');
});

it('becomes RF64 in the same room', () => {
  const header = wavHeader(stereo, 2 ** 30);
  expect(header).toHaveLength(wavHeader(stereo).length);
  expect([idAt(header, 0), idAt(header, 12)]).toEqual(['RF64', 'ds64']);
  const sizes = [20, 28, 36].map((offset) => Number(header.readBigUInt64LE(offset)));
  expect(sizes).toEqual([header.length - 8 + 2 ** 33, 2 ** 33, 2 ** 30]);
  expect([header.readInt32LE(4), header.readInt32LE(header.length - 4)]).toEqual([-1, -1]);
});
