import { ErrorCode, FormatSupport, MimeType, vorbisDecoder } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { ENCODED, REFERENCE_STEP, WRITTEN } from '../../fixtures/vorbis/cases.mjs';
import { identificationHeader, startHeader, writeCodebook } from '../../fixtures/vorbis/packet-writer.mjs';
import { decodeSamples, snrDb } from '../support/decoding.js';
import { fixtureBytes } from '../support/fixtures.js';
import { seededRandom } from '../support/random.js';
import { audioOf, collectAudio, withMedia } from '../support/reading.js';

const CASES = { ...ENCODED, ...WRITTEN };
const FIXTURES = Object.keys(CASES);

const decode = (format, samples) => decodeSamples(vorbisDecoder(), format, samples);
const withHeaders = (...initializationData) => ({ sampleMimeType: MimeType.AUDIO_VORBIS, initializationData });
const bytesOf = (plane) => Buffer.from(plane.buffer, plane.byteOffset, plane.byteLength);
const soundOf = (chunks) => chunks.map(({ planes }) => planes.map((plane) => bytesOf(plane).toString('base64')));
const isFiniteSound = ({ planes }) => planes.every((plane) => plane.every(Number.isFinite));

function load(name) {
  return withMedia(fixtureBytes(`vorbis/${name}`), async (media) => {
    const samples = [];
    await media.readSamples(({ data }) => void samples.push(data.slice()));
    return { format: media.tracks[0].format, samples };
  });
}

function mutate(bytes, random) {
  const below = (limit) => Math.floor(random() * limit);
  const mutant = bytes.slice(0, below(8) ? undefined : 1 + below(bytes.length));
  for (let flips = 1 + below(3); flips > 0; flips--) mutant[below(mutant.length)] ^= 1 << below(8);
  return mutant;
}

describe('Vorbis sound', () => {
  it.each(FIXTURES)('of %s is that of ffmpeg', async (name) => {
    const { format, samples } = await load(name);
    const reference = new Float32Array(fixtureBytes(`vorbis/${name}.f32`).buffer);

    const { planes, errors } = await decode(format, samples);

    expect(errors).toEqual([]);
    expect(planes.length * Math.ceil(planes[0].length / REFERENCE_STEP)).toBe(reference.length);
    planes.forEach((plane, channel) => {
      const actual = plane.filter((_, frame) => frame % REFERENCE_STEP === 0);
      const expected = reference.filter((_, i) => i % planes.length === channel);
      // Through ffmpeg, libvorbis gives only 16 bits.
      expect(snrDb(actual, expected)).toBeGreaterThan(CASES[name].decoder ? 55 : 120);
    });
  });

  it('starts with the second packet, wherever decoding starts', async () => {
    const { format, samples } = await load('stereo.ogg');
    const whole = await decode(format, samples);

    const { chunks } = await decode(format, samples.slice(7));

    expect(whole.chunks).toHaveLength(samples.length - 1);
    expect(soundOf(chunks)).toEqual(soundOf(whole.chunks.slice(7)));
  });

  it('is not disturbed by empty packets or repeated headers', async () => {
    const { format, samples } = await load('stereo.ogg');
    const clean = await decode(format, samples);

    const { chunks, errors } = await decode(
      format,
      samples.toSpliced(5, 0, new Uint8Array(), ...format.initializationData),
    );

    expect(errors).toEqual([]);
    expect(soundOf(chunks)).toEqual(soundOf(clean.chunks));
  });
});

describe.each([
  ['ogg/vorbis.ogg', 88_641],
  // It states no padding, so its last packet plays in full, as in ffmpeg.
  ['matroska/vorbis.webm', 13_120],
])('Vorbis in %s', (name, frameCount) => {
  it('has the length that the file states', async () => {
    expect((await audioOf(fixtureBytes(name))).planes[0]).toHaveLength(frameCount);
  });

  it('seeks to the frame', () =>
    withMedia(fixtureBytes(name), async (media) => {
      const { sampleRate, planes } = await collectAudio(media.decodeAudio());
      const random = seededRandom(1);
      const anywhere = Array.from({ length: 25 }, () => Math.floor(random() * frameCount));
      for (const frame of [0, 1, 127, 128, frameCount - 1, ...anywhere]) {
        await media.seekTo((frame * 1e6) / sampleRate);
        const [rest] = (await collectAudio(media.decodeAudio())).planes;
        expect(bytesOf(rest).equals(bytesOf(planes[0].subarray(frame))), `from frame ${frame}`).toBe(true);
      }
    }));
});

describe('damage to Vorbis packets', () => {
  it('makes one silence of its length, and is reported', async () => {
    const { format, samples } = await load('stereo.ogg');
    const clean = await decode(format, samples);

    const { chunks, errors } = await decode(format, samples.with(5, samples[5].with(0, samples[5][0] | 1)));

    expect(errors).toHaveLength(1);
    expect(errors[0]).toMatchObject({
      errorCode: ErrorCode.DECODING_FAILED,
      message: 'the Vorbis sample at 0.005 s is corrupt: it is neither sound nor a header',
    });
    expect(chunks[4].planes).toEqual(clean.chunks[4].planes.map(({ length }) => new Float32Array(length)));
    expect(soundOf(chunks.toSpliced(4, 2))).toEqual(soundOf(clean.chunks.toSpliced(4, 2)));
  });

  it.each(FIXTURES)('from %s gives finite sound for each, and no trap', async (name) => {
    const { format, samples } = await load(name);
    const random = seededRandom(name.length);
    const mutants = Array.from({ length: 100 }, (_, i) => mutate(samples[i % samples.length], random));

    const { chunks } = await decode(format, mutants);

    expect(chunks).toHaveLength(mutants.length - 1);
    expect(chunks.every(isFiniteSound)).toBe(true);
  });
});

describe('Vorbis headers', () => {
  const { DECODER_INIT_FAILED, DECODING_FORMAT_EXCEEDS_CAPABILITIES } = ErrorCode;

  function withBook(write) {
    const writer = startHeader(5).write(8, 0);
    write(writer);
    return withHeaders(identificationHeader(), writer.write(256, 0).toBytes());
  }
  const withLengths = (lengths) => withBook((writer) => writeCodebook(writer, { lengths }));
  /** A lattice of `2 ** bits` entries, in a few bytes. */
  const withLattice = (bits, dimensions) =>
    withBook((writer) =>
      writer.write(24, 0x564342, 16, dimensions, 24, 2 ** bits, 1, 1, 5, bits - 1, bits + 1, 2 ** bits, 4, 1),
    );

  it.each([
    ['its codebooks are over the limit of 32 MiB', withLattice(23, 1), DECODING_FORMAT_EXCEEDS_CAPABILITIES],
    ['its codebooks are over the limit of 32 MiB', withLattice(16, 65_535), DECODING_FORMAT_EXCEEDS_CAPABILITIES],
    [
      'its channels are over the limit of 32',
      withHeaders(identificationHeader({ channelCount: 33 })),
      DECODING_FORMAT_EXCEEDS_CAPABILITIES,
    ],
    ['a codebook has more codewords than fit', withLengths([1, 2, 1]), DECODER_INIT_FAILED],
    ['a codebook has too few codewords', withLengths([1, 32]), DECODER_INIT_FAILED],
    ['a codebook has vectors of no dimensions', withLattice(2, 0), DECODER_INIT_FAILED],
    [
      'it has impossible block sizes',
      withHeaders(identificationHeader({ blockFrames: [32, 64] })),
      DECODER_INIT_FAILED,
    ],
    ['its headers are cut short', withHeaders(identificationHeader(), startHeader(5).toBytes()), DECODER_INIT_FAILED],
    ['its identification header is missing', withHeaders(), DECODER_INIT_FAILED],
  ])('are refused when %s', async (reason, format, errorCode) => {
    await expect(decode(format, [])).rejects.toMatchObject({
      errorCode,
      message: `cannot decode this Vorbis: ${reason}`,
    });
  });

  it.each(['floor0-odd.ogg', 'submaps.ogg'])('of %s, damaged, give sound or an error that says why', async (name) => {
    const { format, samples } = await load(name);
    const [identification, setup] = format.initializationData;
    const random = seededRandom(2);
    for (let i = 0; i < 200; i++) {
      const outcome = await decode(withHeaders(identification, mutate(setup, random)), samples).then(
        ({ chunks }) => `finite: ${chunks.every(isFiniteSound)}`,
        ({ message }) => message,
      );
      expect(outcome).toMatch(/^finite: true$|^cannot decode this Vorbis: /);
    }
  });
});

describe('vorbisDecoder().supports', () => {
  it.each([
    [MimeType.AUDIO_VORBIS, undefined, FormatSupport.HANDLED],
    [MimeType.AUDIO_VORBIS, 32, FormatSupport.HANDLED],
    [MimeType.AUDIO_VORBIS, 33, FormatSupport.EXCEEDS_CAPABILITIES],
    [MimeType.AUDIO_OPUS, 2, FormatSupport.UNSUPPORTED_SUBTYPE],
  ])('judges %s with %s channels', (sampleMimeType, channelCount, support) => {
    expect(vorbisDecoder().supports({ sampleMimeType, channelCount })).toBe(support);
  });
});
