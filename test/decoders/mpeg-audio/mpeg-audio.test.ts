import { ErrorCode, FormatSupport, MimeType, mp3Decoder } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { ENCODED, REFERENCE_STEP, WRITTEN } from '../../../fixtures/mpeg-audio/cases.mjs';
import { decodeSamples, snrDb } from '../../support/decoding.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectAudio, withMedia } from '../../support/reading.js';

const FIXTURES = Object.keys({ ...ENCODED, ...WRITTEN });

const bytesOf = (name) => fixtureBytes(`mpeg-audio/${name}`);
const decode = (format, samples) => decodeSamples(mp3Decoder(), format, samples);
const isSilent = ({ planes }) => planes.every((plane) => plane.every((value) => value === 0));
const isSame = (a, b) =>
  a.length === b.length &&
  a.every((plane, i) => plane.length === b[i].length && plane.every((value, at) => value === b[i][at]));
const flipped = (sample, at, mask) => sample.with(at, sample[at] ^ mask);

function load(name) {
  return withMedia(bytesOf(name), async (media) => {
    const samples = [];
    await media.readSamples(({ data }) => void samples.push(data.slice()));
    return { format: media.tracks[0].format, samples };
  });
}

describe('MPEG audio', () => {
  it.each(FIXTURES)('in %s sounds as in ffmpeg', async (name) => {
    const reference = new Float32Array(bytesOf(`${name}.f32`).buffer);
    const { format, samples } = await load(name);
    expect((await decode(format, samples)).errors).toEqual([]);

    const { planes } = await audioOf(bytesOf(name));

    expect(planes.length * Math.ceil(planes[0].length / REFERENCE_STEP)).toBe(reference.length);
    planes.forEach((plane, channel) => {
      const actual = plane.filter((_, frame) => frame % REFERENCE_STEP === 0);
      const expected = reference.filter((_, i) => i % planes.length === channel);
      expect(snrDb(actual, expected)).toBeGreaterThan(110);
    });
  });

  it('has the length of what was encoded', async () => {
    expect((await audioOf(bytesOf('gapless.mp3'))).planes[0]).toHaveLength(22050);
  });

  it.each(FIXTURES)('in %s is exact after a seek', async (name) => {
    const { sampleRate, planes } = await audioOf(bytesOf(name));
    await withMedia(bytesOf(name), async (media) => {
      for (const part of [0.93, 0.1, 0.8, 0.55, 0.71]) {
        const frame = Math.round(part * planes[0].length);
        await media.seekTo(Math.round((frame * 1e6) / sampleRate));
        const rest = await collectAudio(media.decodeAudio());
        expect(
          isSame(
            rest.planes,
            planes.map((plane) => plane.subarray(frame)),
          ),
          `from ${frame}`,
        ).toBe(true);
      }
    });
  });

  it('is silent, without a report, until the bit reservoir has filled', async () => {
    const { format, samples } = await load('low-bit-rate.mp3');
    const start = samples.findIndex((sample, i) => i > 0 && sample[4] > 0);
    const whole = await decode(format, samples);

    const { chunks, errors } = await decode(format, samples.slice(start));

    expect(errors).toEqual([]);
    expect(chunks).toHaveLength(samples.length - start);
    expect(isSilent(chunks[0])).toBe(true);
    expect(isSame(chunks.at(-1).planes, whole.chunks.at(-1).planes)).toBe(true);
  });

  it('in the free format sounds as with a stated bit rate', async () => {
    const { samples } = await load('gapless.mp3');
    const free = Buffer.concat(samples.map((sample) => sample.with(2, sample[2] & 15)));
    expect(isSame((await audioOf(free)).planes, (await audioOf(Buffer.concat(samples))).planes)).toBe(true);
  });

  it('plays all frames of a sample that has several, and ignores padding', async () => {
    const { format, samples } = await load('gapless.mp3');
    const joined = [samples.slice(0, 16), [...samples.slice(16), new Uint8Array(9)]].map((parts) =>
      Buffer.concat(parts),
    );
    const { planes, errors } = await decode(format, joined);
    expect(errors).toEqual([]);
    expect(isSame(planes, (await decode(format, samples)).planes)).toBe(true);
  });

  it('follows a change of layer, rate and channels', async () => {
    const streams = await Promise.all(['gapless.mp3', 'mpeg-2.5.mp3', 'layer-1.mp1', 'table-d.mp2'].map(load));
    const apart = await Promise.all(streams.map(({ format, samples }) => decode(format, samples)));

    const { chunks } = await decode(
      streams[0].format,
      streams.flatMap(({ samples }) => samples),
    );

    const expected = apart.flatMap(({ chunks }) => chunks);
    expect(chunks.map(({ sampleRate }) => sampleRate)).toEqual(expected.map(({ sampleRate }) => sampleRate));
    expect(chunks.every(({ planes }, i) => isSame(planes, expected[i].planes))).toBe(true);
  });
});

describe('corrupt MPEG audio', () => {
  it.each([
    ['stereo-modes.mp3', 'it is cut short', (sample) => sample.subarray(0, 40)],
    ['stereo-modes.mp3', 'it has no frame header', (sample) => flipped(sample, 0, 1)],
    ['stereo-modes.mp3', 'its checksum is wrong', (sample) => flipped(sample, 11, 1)],
    ['table-a.mp2', 'its checksum is wrong', (sample) => flipped(sample, 8, 1)],
    ['gapless.mp3', 'it has more than 576 lines', (sample) => sample.with(8, 255)],
    ['layer-1.mp1', 'it has a forbidden bit allocation', (sample) => sample.with(4, 255)],
  ])('in %s is silence of its length and a report, if %s', async (name, reason, damage) => {
    const { format, samples } = await load(name);
    const clean = await decode(format, samples);

    const { chunks, errors } = await decode(format, samples.with(3, damage(samples[3])));

    const message = `the MPEG audio sample at 0.003 s is corrupt: ${reason}`;
    expect(errors).toMatchObject([{ errorCode: ErrorCode.DECODING_FAILED, message }]);
    expect(isSilent(chunks[3])).toBe(true);
    expect(chunks[3].planes[0]).toHaveLength(clean.chunks[3].planes[0].length);
    expect(chunks.slice(6).every(({ planes }, i) => isSame(planes, clean.chunks[6 + i].planes))).toBe(true);
  });

  it('plays if its encoder got every checksum wrong', async () => {
    const { format, samples } = await load('stereo-modes.mp3');
    const { planes, errors } = await decode(
      format,
      samples.map((sample) => flipped(sample, 5, 1)),
    );
    expect(errors).toEqual([]);
    expect(isSame(planes, (await decode(format, samples)).planes)).toBe(true);
  });
});

it.each([
  [{ sampleMimeType: MimeType.AUDIO_MPEG }, FormatSupport.HANDLED],
  [{ sampleMimeType: MimeType.AUDIO_MPEG_L1, channelCount: 1 }, FormatSupport.HANDLED],
  [{ sampleMimeType: MimeType.AUDIO_MPEG_L2, channelCount: 6 }, FormatSupport.EXCEEDS_CAPABILITIES],
  [{ sampleMimeType: MimeType.AUDIO_AAC }, FormatSupport.UNSUPPORTED_SUBTYPE],
])('mp3Decoder().supports judges %o', (format, support) => {
  expect(mp3Decoder().supports(format)).toBe(support);
});
