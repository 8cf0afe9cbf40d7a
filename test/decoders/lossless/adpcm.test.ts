import { expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, withMedia } from '../../support/reading.js';

/** A copy of a fixture, and where the body of each chunk starts. */
function open(name) {
  const bytes = Buffer.from(fixtureBytes(`lossless/${name}`));
  const [fmt, fact, data] = ['fmt ', 'fact', 'data'].map((id) => bytes.indexOf(id) + 8);
  return { bytes, fmt, fact, data };
}

const leftOf = async (bytes) => (await audioOf(bytes)).planes[0];

it.each(['ima.wav', 'microsoft.wav'])('ends %s at a fact length only within its last block', async (name) => {
  const { bytes, fact } = open(name);
  const whole = await leftOf(bytes);
  for (const [stated, heard] of [
    [whole.length - 100, whole.length - 100],
    [whole.length >> 1, whole.length],
    [whole.length + 1, whole.length],
  ]) {
    bytes.writeUInt32LE(stated, fact);
    expect(await leftOf(bytes)).toEqual(whole.subarray(0, heard));
    expect(await withMedia(bytes, (media) => media.durationUs)).toBe(125 * heard);
  }
});

it.each([
  ['ima.wav', 249 + 25],
  ['microsoft.wav', 244 + 20],
])('plays a short last block of %s', async (name, frameCount) => {
  const { bytes, data } = open(name);
  expect(await leftOf(bytes.subarray(0, data + 256 + 32))).toEqual((await leftOf(bytes)).subarray(0, frameCount));
});

it.each([
  ['ima.wav', 2, 249],
  ['microsoft.wav', 0, 244],
])('silences only the block of %s that has a bad header', async (name, offset, blockFrames) => {
  const { bytes, data } = open(name);
  const expected = (await leftOf(bytes)).fill(0, blockFrames, 2 * blockFrames);
  bytes[data + 256 + offset] = 200;
  expect(await leftOf(bytes)).toEqual(expected);
});

it("predicts with the file's own coefficients", async () => {
  const { bytes, fmt, data } = open('microsoft-mono.wav');
  bytes.writeInt16LE(128, fmt + 22 + 4 * 6);
  bytes.writeInt16LE(-64, fmt + 24 + 4 * 6);
  // Predictor 6, a step of 16, the values 4096 and 1024, and the codes 1 and -2.
  bytes.set([6, 16, 0, 0, 16, 0, 4, 0x1e], data);
  expect([...(await leftOf(bytes)).subarray(0, 4)].map((value) => value * 32768)).toEqual([1024, 4096, 1808, -152]);
});

it('refuses IMA codes of 3 bits', async () => {
  const { bytes, fmt } = open('ima.wav');
  bytes[fmt + 14] = 3;
  await expect(audioOf(bytes)).rejects.toThrow('no decoder for audio/vnd.wave;codec=11');
});
