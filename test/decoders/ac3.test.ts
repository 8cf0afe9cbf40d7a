import { ac3Decoder, ErrorCode, FormatSupport, MimeType } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { DITHER, REFERENCE_STEP, WRITTEN } from '../../fixtures/ac3/cases.mjs';
import { randomFrames, withCrcs } from '../../fixtures/ac3/random-stream.mjs';
import { decodeSamples, snrDb } from '../support/decoding.js';
import { fixtureBytes } from '../support/fixtures.js';
import { seededRandom } from '../support/random.js';
import { joinPlanes, withMedia } from '../support/reading.js';

const FORMAT = { sampleMimeType: MimeType.AUDIO_AC3, sampleRate: 48000, channelCount: 2 };
const decode = (samples) => decodeSamples(ac3Decoder(), FORMAT, samples);
const referenceOf = (name) => new Float32Array(fixtureBytes(`ac3/${name}.f32`).buffer);
const thinned = (plane) => plane.filter((_, frame) => frame % REFERENCE_STEP === 0);
const energyOf = (plane) => plane.reduce((sum, value) => sum + value ** 2, 0);
const stereo = randomFrames({ isDithered: true, count: 6 });

async function soundOf(media) {
  const chunks = [];
  for await (const { planes } of media.decodeAudio()) chunks.push(planes.map((plane) => plane.slice()));
  return joinPlanes(chunks);
}

describe('AC-3 sound', () => {
  it.each(Object.keys(WRITTEN))('of %s is that of ffmpeg', async (name) => {
    const reference = referenceOf(name);

    const { planes, errors } = await decode(randomFrames(WRITTEN[name]));

    expect(errors).toEqual([]);
    expect(planes.length * thinned(planes[0]).length).toBe(reference.length);
    planes.forEach((plane, channel) => {
      const expected = reference.filter((_, i) => i % planes.length === channel);
      expect(snrDb(thinned(plane), expected)).toBeGreaterThan(100);
    });
  });

  it("has dither at the level of ffmpeg's", async () => {
    const { planes } = await decode(randomFrames(DITHER));
    // The mean in dB, or the few loudest blocks would decide it.
    const levelDb = (plane) => plane.reduce((sum, value) => sum + 20 * Math.log10(Math.abs(value)), 0) / plane.length;
    expect(Math.abs(levelDb(thinned(planes[0])) - levelDb(referenceOf('dither')))).toBeLessThan(0.7);
  });

  it('follows changes of rate and channels', async () => {
    const streams = [{ mode: 1, bsid: 9, rateCode: 1 }, { mode: 7, hasLfe: true }, { bsid: 10 }];
    const { chunks } = await decode(streams.flatMap((options) => randomFrames({ ...options, count: 1 })));
    expect(chunks.map(({ planes, sampleRate }) => `${planes.length} at ${sampleRate}`)).toEqual([
      '1 at 22050',
      '6 at 48000',
      '2 at 12000',
    ]);
  });

  it('holds all frames of a sample, and ignores padding and E-AC-3 that extends them', async () => {
    const dependent = Uint8Array.of(0x0b, 0x77, 0x40, 3, 0x34, 16 << 3, 0, 0);
    const samples = [stereo.slice(0, 3), [dependent], [stereo[3], dependent], [...stereo.slice(4), new Uint8Array(9)]];
    const { planes, errors } = await decode(samples.map((parts) => Buffer.concat(parts)));
    expect(errors).toEqual([]);
    expect(planes).toEqual((await decode(stereo)).planes);
  });

  it('starts without the delay that an edit list states', async () => {
    const [left] = await withMedia(fixtureBytes('ac3/gapless.mp4'), soundOf);
    expect(left).toHaveLength(16 * 1536 - 256);
  });

  it.each([
    ['a raw file', fixtureBytes('raw-ac3/stereo.ac3')],
    ['MP4', fixtureBytes('ac3/gapless.mp4')],
  ])('is exact one frame after a start in mid-stream in %s, dither included', async (_, bytes) => {
    const samples = [];
    await withMedia(bytes, (media) => media.readSamples(({ data }) => void samples.push(data.slice())));
    const whole = await decode(samples);
    for (const start of [1, 7]) {
      const { chunks } = await decode(samples.slice(start, start + 2));
      expect(chunks[1].planes).toEqual(whole.chunks[start + 1].planes);
    }
  });

  it.each([
    [8, 48000],
    [9, 24000],
    [10, 12000],
  ])('with bsid %i is at %i Hz, and the same after a seek', async (bsid, sampleRate) => {
    const bytes = Buffer.concat(randomFrames({ bsid, isDithered: true, count: 8 }));
    await withMedia(bytes, async (media) => {
      expect(media.tracks[0].format.sampleRate).toBe(sampleRate);
      const [whole] = await soundOf(media);
      expect(whole).toHaveLength(8 * 1536);
      for (const frame of [3 * 1536, 5 * 1536 + 48]) {
        await media.seekTo((frame * 1e6) / sampleRate);
        expect((await soundOf(media))[0]).toEqual(whole.subarray(frame));
      }
    });
  });
});

describe('corrupt AC-3', () => {
  const frame = stereo[2];

  it.each([
    ['it is cut short', frame.subarray(0, 40)],
    ['it has no sync word', frame.with(0, 0)],
    ['its sample rate is reserved', frame.with(4, 0xc0)],
    ['its bit rate is reserved', frame.with(4, 38)],
    ['its CRC is wrong', frame.with(20, frame[20] ^ 1)],
    ['its CRC is wrong', frame.with(-5, frame.at(-5) ^ 1)],
    ['it is E-AC-3 or a later version, which is not supported', frame.with(2, 0).with(5, 16 << 3)],
    ['its blocks run past its end', withCrcs(frame.slice(0, 512).with(4, 16))],
  ])('becomes silence of its length and is reported if %s', async (reason, sample) => {
    const clean = await decode(stereo);

    const { chunks, errors } = await decode(stereo.with(2, sample));

    const message = `the AC-3 sample at 0.002 s is corrupt: ${reason}`;
    expect(errors).toMatchObject([{ errorCode: ErrorCode.DECODING_FAILED, message }]);
    expect(chunks[2].planes).toEqual([new Float32Array(1536), new Float32Array(1536)]);
    expect(chunks.toSpliced(2, 2)).toEqual(clean.chunks.toSpliced(2, 2));
  });

  it.each(['dual-mono', 'stereo', '3-2-lfe'])(
    'from %s, with valid CRCs, gives whole frames of finite sound',
    async (name) => {
      const frames = randomFrames({ ...WRITTEN[name], count: 4 });
      const random = seededRandom(name.length);
      const below = (limit) => Math.floor(random() * limit);
      const mutants = Array.from({ length: 300 }, (_, i) => {
        const sample = frames[i % frames.length].slice();
        for (let flips = 1 + below(3); flips > 0; flips--) sample[below(1 + below(sample.length))] ^= 1 << below(8);
        return withCrcs(sample);
      });

      const { chunks, errors } = await decode(mutants);

      expect(errors.length).toBeGreaterThan(0);
      expect(chunks).toHaveLength(mutants.length);
      const isWhole = (plane) => plane.length === 1536 && Number.isFinite(energyOf(plane));
      expect(chunks.every(({ planes }) => planes.every(isWhole))).toBe(true);
    },
  );
});

describe('ac3Decoder().supports', () => {
  it.each([
    [MimeType.AUDIO_AC3, 6, FormatSupport.HANDLED],
    [MimeType.AUDIO_AC3, undefined, FormatSupport.HANDLED],
    [MimeType.AUDIO_AC3, 8, FormatSupport.EXCEEDS_CAPABILITIES],
    [MimeType.AUDIO_E_AC3, 2, FormatSupport.UNSUPPORTED_SUBTYPE],
    [MimeType.AUDIO_E_AC3_JOC, 6, FormatSupport.UNSUPPORTED_SUBTYPE],
  ])('judges %s with %s channels', (sampleMimeType, channelCount, support) => {
    expect(ac3Decoder().supports({ sampleMimeType, channelCount })).toBe(support);
  });
});
