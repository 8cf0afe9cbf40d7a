import { FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { snrDb } from '../../support/decoding.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectAudio, withMedia } from '../../support/reading.js';
import { join } from '../../support/stream-bytes.js';
import { u16, u32, zeros } from '../mp4/build-mp4.js';

const hex = (text) => Buffer.from(text, 'hex');
const RATE_8000 = hex('400bfa00000000000000');
const chunk = (id, ...parts) => join(id, u32(join(...parts).length), ...parts, zeros(join(...parts).length % 2));
const common = (frameCount, bits, compression = '') =>
  chunk('COMM', u16(1), u32(frameCount), u16(bits), RATE_8000, compression);
const sound = (values) => chunk('SSND', u32(0, 0), hex(values));
const aiff = (...chunks) => chunk('FORM', 'AIFF', ...chunks);
const aifc = (...chunks) => chunk('FORM', 'AIFC', ...chunks);
const valuesOf = async (input) => [...(await audioOf(input)).planes[0]];

it.each([
  ['NONE', 8, '40c0'],
  ['NONE', 12, '4000c000'],
  ['twos', 24, '400000c00000'],
  ['in32', 16, '40000000c0000000'],
  ['sowt', 16, '004000c0'],
  ['raw ', 8, 'c040'],
  ['FL32', 32, '3f000000bf000000'],
  ['fl64', 64, '3fe0000000000000bfe0000000000000'],
])('decodes %s of %i bits', async (compression, bits, values) => {
  expect(await valuesOf(aifc(common(2, bits, compression), sound(values)))).toEqual([0.5, -0.5]);
});

it.each([
  ['the sound before the format', aiff(sound('40c0'), common(2, 8))],
  ['an offset and padding', aiff(common(2, 8), chunk('SSND', u32(3, 0), hex('01010140c00101')))],
  ['an odd chunk', aiff(chunk('APPL', 'abc'), common(2, 8), sound('40c0'))],
  ['an odd chunk without its padding', aiff(chunk('APPL', 'abc').subarray(0, -1), common(2, 8), sound('40c0'))],
  ['no sizes, as from a pipe', join('FORM', u32(0), 'AIFF', common(0, 8), 'SSND', u32(0, 0, 0), hex('40c0'))],
  ['a cut within a frame', aiff(common(3, 16), sound('4000c0000100')).subarray(0, -1)],
  ['junk after it', join(aiff(common(2, 8), sound('40c0')), zeros(100))],
])('plays a file with %s', async (_name, bytes) => {
  expect(await valuesOf(bytes)).toEqual([0.5, -0.5]);
  expect(await withMedia(bytes, (media) => media.durationUs)).toBe(250);
});

it("gives the same sound for ffmpeg's codings", async () => {
  const [{ planes: big }, { planes: little }, { planes: ima }] = await Promise.all(
    ['tagged.aiff', 'little-endian.aifc', 'ima4.aifc'].map((name) => audioOf(fixtureBytes(`aiff/${name}`))),
  );
  expect([big.length, big[0].length]).toEqual([2, 2000]);
  expect(little).toEqual(big);
  expect(snrDb(ima[0].subarray(0, 2000), big[0])).toBeGreaterThan(10);
});

it('seeks to the frame', async () => {
  const bytes = fixtureBytes('aiff/tagged.aiff');
  const { planes } = await withMedia(bytes, (media) =>
    media.seekTo(123_000).then(() => collectAudio(media.decodeAudio())),
  );
  expect(planes[0]).toEqual((await audioOf(bytes)).planes[0].subarray(984));
});

it.each([
  ['remote', 'Strings'],
  ['sequential', undefined],
])('reads the tags that %s input can reach', async (access, albumTitle) => {
  const { factory } = new FakeDataSet({ media: fixtureBytes('aiff/tagged.aiff') }, { access });
  const metadata = await withMedia('media', (media) => media.metadata, { dataSourceFactory: factory });
  expect([metadata.title, metadata.albumTitle]).toEqual(['Plucks', albumTitle]);
});

it.each([
  [aiff(common(2, 8)), /cut short in the chunks before SSND/],
  [aiff(chunk('COMM', zeros(18)), sound('40c0')), /0 channels at 0 Hz/],
  [aifc(common(2, 8, 'MAC3'), sound('40c0')), /no decoder/i],
])('names what is wrong with file %#', async (bytes, message) => {
  await expect(audioOf(bytes)).rejects.toThrow(message);
});
