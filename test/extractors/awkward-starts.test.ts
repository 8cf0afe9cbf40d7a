import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../support/reading.js';
import { join, randomBytes } from '../support/stream-bytes.js';

const id3 = (body, sizeBytes = body.length) =>
  join('ID3', [3, 0, 0, ...[21, 14, 7, 0].map((shift) => (sizeBytes >> shift) & 0x7f)], body);

function ape(body, hasHeader = true) {
  const edge = (flags) =>
    join('APETAGEX', new Uint8Array(Uint32Array.of(2000, body.length + 32, 0, flags, 0, 0).buffer));
  return hasHeader ? join(edge(0xa0000000), body, edge(0x80000000)) : join(body, edge(0));
}

const cover = randomBytes(200_000);
const FRAME_FILES = ['mp3/constant.mp3', 'adts/stereo.aac', 'raw-ac3/stereo.ac3'];

describe.each([...FRAME_FILES, 'flac-files/stereo.flac', 'lossless/a-law.wav', 'ts/latm.ts'])('%s', async (name) => {
  const bytes = fixtureBytes(name);
  const [expected] = await samplesOf(bytes);

  it.each([
    ['a large ID3 tag', id3(cover)],
    ['a large APE tag', ape(cover)],
    ['an ID3 tag whose size is too small', id3(cover.subarray(0, 1500), 500)],
    ['an ID3 tag whose size passes the end', id3(new Uint8Array(100), 50_000_000), 'remote'],
    ['an ID3 tag that holds frames', id3(bytes.subarray(0, -100))],
    ['an ID3 tag whose size leaves out its cover', id3(join([1, 2, 3], '\x89PNG', cover.subarray(0, 900)), 3)],
    ['many zeros', new Uint8Array(200_000)],
    ['the head of an HTTP response', join('HTTP/1.0 200 OK\r\nServer: RIFF fLaC\r\n\r\n')],
  ])('reads the same after %s', async (_, start, access = 'sequential') => {
    expect((await samplesOf(join(start, bytes)))[0]).toEqual(expected);
    expect((await samplesInPieces(join(start, bytes), { seed: 1, access }))[0]).toEqual(expected);
  });

  it('takes no frames from the tags at its end', async () => {
    const id3v1 = join('TAG', 'Title', new Uint8Array(120));
    expect((await samplesOf(join(bytes, ape(bytes, false), id3v1)))[0]).toEqual(expected);
  });
});

it.each(FRAME_FILES)('%s goes on after a tag among its frames whose size passes the end', async (name) => {
  const bytes = fixtureBytes(name);
  const [expected] = await samplesOf(join(bytes, bytes));
  expect((await samplesOf(join(bytes, id3(new Uint8Array(100), 50_000_000), bytes)))[0]).toEqual(expected);
});

it('a WAV file in an archive is not taken for the whole', async () => {
  const archive = join('PK\x03\x04', new Uint8Array(40), fixtureBytes('lossless/a-law.wav'));
  await expect(samplesOf(archive)).rejects.toMatchObject({ errorCode: 3003 });
});

it('raw H.264 that is joined within a unit starts at the next key frame', async () => {
  const parts = [];
  await withMedia(fixtureBytes('ts/h264-reordered.ts'), (media) =>
    media.readSamples(({ trackIndex, data }) => void (trackIndex === 0 && parts.push(data.slice()))),
  );
  const whole = join(...parts);
  const hashesOf = (bytes) =>
    withMedia(bytes, async (media) => (await collectSamples(media))[0].map(({ hash }) => hash));
  expect(await hashesOf(join(join(...parts.slice(-4)).subarray(15), whole))).toEqual(await hashesOf(whole));
});
