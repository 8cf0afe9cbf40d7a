import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { hashOf, join, packBits, payload, randomBytes } from '../../support/stream-bytes.js';
import { apeTag, id3v1Tag, id3v2Tag, served } from '../frame-file/tag-bytes.js';

const FRAME_US = 1152e6 / 44100;
const KILOBITS = { 1: 32, 9: 128, 14: 320 };
const filler = payload(20_000);
const variable = fixtureBytes('mp3/variable.mp3');
const XING_OFFSET = Buffer.from(variable).indexOf('Xing');

/** Stereo at 44.1 kHz, padded as encoders do. */
function frames(count, bitrateIndexOf = () => 9) {
  return Array.from({ length: count }, (_, i) => {
    const meanBytes = (144_000 * KILOBITS[bitrateIndexOf(i)]) / 44100;
    const sizeBytes = Math.floor((i + 1) * meanBytes) - Math.floor(i * meanBytes);
    const header = [0xff, 0xfb, (bitrateIndexOf(i) << 4) | (sizeBytes > meanBytes ? 2 : 0), 0];
    return join(header, filler.subarray(i, i + sizeBytes - 4));
  });
}
const joinAll = (parts) => new Uint8Array(Buffer.concat(parts));
const infoFrame = (...fields) =>
  join([0xff, 0xfb, 0x90, 0], new Uint8Array(32), ...fields, new Uint8Array(417)).slice(0, 417);
const factsOf = ({ durationUs, metadata, tracks }) => ({ durationUs, metadata, ...tracks[0].format });

function xingFrame(sound, lame = []) {
  const offsetOf = (count) => sound.slice(0, count).reduce((sum, { length }) => sum + length, 417);
  const sizeBytes = offsetOf(sound.length);
  const table = Array.from({ length: 100 }, (_, i) => (256 * offsetOf((i * sound.length) / 100)) / sizeBytes);
  return infoFrame('Xing', packBits([7, 32], [sound.length, 32], [sizeBytes, 32]), table, lame);
}

function vbriFrame(sound) {
  const sizes = Array.from({ length: 50 }, (_, i) => joinAll(sound.slice(100 * i, 100 * (i + 1))).length);
  const counts = packBits([1, 16], [0, 32], [joinAll(sound).length + 417, 32], [sound.length, 32]);
  const table = packBits([50, 16], [2, 16], [2, 16], [100, 16], ...sizes.map((size) => [size >> 1, 16]));
  return infoFrame('VBRI', counts, table);
}

describe('gapless information', () => {
  it.each(['local', 'remote', 'sequential'])('leaves exactly the frames that were encoded, when %s', (access) =>
    served(variable, { access }).open(async (media) => {
      const { durationUs, encoderDelay, encoderPadding } = factsOf(media);
      const [samples] = await collectSamples(media);
      expect(1152 * samples.length - encoderDelay - encoderPadding).toBe(1.5 * 44100);
      expect([encoderDelay, durationUs]).toEqual([1105, 1_500_000]);
    }),
  );

  it('trims nothing from the end of a file that is cut short', async () => {
    expect(await withMedia(variable.subarray(0, 5000), factsOf)).toMatchObject({
      encoderDelay: 1105,
      encoderPadding: 0,
    });
  });

  it('may come from iTunes', async () => {
    const tag = id3v2Tag({ COMM: 'engiTunSMPB\0 00000000 00000210 000003AC 0000000000002744' });
    const facts = await withMedia(join(tag, ...frames(10)), factsOf);
    expect(facts).toMatchObject({ encoderDelay: 528, encoderPadding: 940, durationUs: Math.round(0x2744 / 0.0441) });
  });
});

describe('an info frame', () => {
  it('gives ReplayGain, unless a tag does', async () => {
    const gains = packBits([0, 16], [2 ** 22, 32], [0b001011_1, 7], [65, 9], [0b010011_0, 7], [12, 9]);
    const bytes = join(xingFrame(frames(10), join('LAME3.100', gains)), ...frames(10));
    const gainOf = (input) => withMedia(input, ({ metadata }) => metadata.replayGain);
    expect(await gainOf(bytes)).toEqual({ trackGainDb: -6.5, albumGainDb: 1.2, trackPeak: 0.5 });
    expect((await gainOf(join(id3v2Tag({ TXXX: 'replaygain_track_gain\0-2 dB' }), bytes))).trackGainDb).toBe(-2);
  });

  it.each([
    [4, 0],
    [4, 3],
    [4, 2 ** 32 - 1],
    [8, 0],
    [8, 900],
    [8, 2 ** 32 - 1],
  ])('with field %i wrongly %i changes nothing', async (field, value) => {
    const bytes = variable.slice();
    new DataView(bytes.buffer).setUint32(XING_OFFSET + 4 + field, value);
    expect(await samplesOf(bytes)).toEqual(await samplesOf(variable));
    expect((await withMedia(bytes, factsOf)).durationUs).toBe(1_500_000);
  });

  it('does not end joined files early, and is no sample in their middle', async () => {
    const hashesOf = async (bytes) => (await samplesOf(bytes))[0].map(({ hash }) => hash);
    const [one, part] = [await hashesOf(variable), join(id3v2Tag({ TIT2: 'a' }), variable, id3v1Tag('a'))];
    expect(await hashesOf(join(part, part))).toEqual([...one, ...one]);
    expect((await withMedia(join(part, part), factsOf)).durationUs).toBeCloseTo(1_500_000 + one.length * FRAME_US, -1);
  });
});

describe('the free format', () => {
  it.each([
    ['III', 0xfb, 1, 2000],
    ['I', 0xff, 4, 120],
  ])('of layer %s is cut where its headers are', async (_, versionAndLayer, slotBytes, sizeBytes) => {
    const sound = Array.from({ length: 20 }, (__, i) => {
      const isPadded = i % 3 === 0;
      const frame = payload(sizeBytes + (isPadded ? slotBytes : 0), i);
      frame.set([0xff, versionAndLayer, isPadded ? 2 : 0, 0]);
      if (i === 0) frame.set([0xff, versionAndLayer, 0, 0], 80);
      return frame;
    });
    const [samples] = await samplesInPieces(join(...sound.slice(0, 9), randomBytes(999), ...sound.slice(9)), {
      seed: 3,
    });
    expect(samples.map(({ hash }) => hash)).toEqual(sound.map(hashOf));
  });
});

describe('over a network', () => {
  const uneven = frames(5000, (i) => (i < 2500 ? 1 : 14));
  const hashes = uneven.map(hashOf);

  it('a constant bit rate gives an exact duration, and exact seeks for a request each', async () => {
    const bytes = joinAll([id3v2Tag({}), ...frames(5000), apeTag({ Title: 'End', a: filler.subarray(0, 5000) })]);
    const [whole] = await samplesOf(bytes);
    const { open, data } = served(bytes);
    await open(async (media) => {
      expect(factsOf(media)).toMatchObject({ durationUs: Math.round(5000 * FRAME_US), bitrate: 128_000 });
      expect(media.metadata.title).toBe('End');
      expect([data.requests.length, data.bytesRead < 200_000]).toEqual([3, true]);
      for (const timeUs of [129_000_000, 100_000_000, 61_234_567]) {
        await media.seekTo(timeUs);
        const [rest] = await collectSamples(media);
        expect(rest).toEqual(whole.slice(-rest.length));
        expect(Math.abs(timeUs - 200_000 - rest[0].timeUs)).toBeLessThanOrEqual(200_000);
      }
      expect(data.requests).toHaveLength(6);
    });
  });

  it.each([
    ['Xing', xingFrame],
    ['VBRI', vbriFrame],
  ])('%s contents guide a seek', (_, describeFrames) => {
    const { open, data } = served(joinAll([describeFrames(uneven), ...uneven]));
    return open(async (media) => {
      expect(media.durationUs).toBe(Math.round(5000 * FRAME_US));
      await media.seekTo(100_000_000);
      const [[first]] = await collectSamples(media);
      expect(Math.abs(hashes.indexOf(first.hash) * FRAME_US - first.timeUs)).toBeLessThan(400_000);
      expect(data.requests).toHaveLength(2);
    });
  });

  it('joined files last as long as their size suggests', () => {
    const one = joinAll([xingFrame(uneven), ...uneven]);
    return served(joinAll([one, one])).open(({ durationUs }) => expect(durationUs / FRAME_US).toBeCloseTo(10_000));
  });

  it('a wrong guess of the duration is put right by reading', () =>
    served(joinAll(uneven)).open(async (media) => {
      await collectSamples(media);
      expect(media.durationUs).toBe(Math.round(5000 * FRAME_US));
    }));
});
