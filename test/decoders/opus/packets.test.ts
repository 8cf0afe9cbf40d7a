import { ErrorCode, FormatSupport, MimeType, opusDecoder } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../support/random.js';
import { decode, energyOf, opusFormat, scriptedPackets } from './streams.js';

/** Fullband stereo CELT of 20 ms, with code 0. */
const CELT = 0xfc;
const bytes = (...parts) => Uint8Array.from(parts.flatMap((part) => (typeof part === 'number' ? part : [...part])));
const sizeOf = ({ length }) => (length < 252 ? [length] : [252 + (length & 3), (length - 252) >> 2]);
const frames = scriptedPackets('celt-sizes').filter(([first]) => first === CELT);
const small = frames[0].subarray(1);
const large = frames.at(-1).subarray(1);

describe('an Opus packet', () => {
  const padding = new Uint8Array(254 + 7).fill(9);
  const layouts = [
    ['one frame', [large], (last) => bytes(CELT, last, large)],
    ['two equal frames', [small, small], (last) => bytes(CELT | 1, last, small, small)],
    ['two frames', [large, small], (last) => bytes(CELT | 2, sizeOf(large), last, large, small)],
    ['equal counted frames', [small, small, small], (last) => bytes(CELT | 3, 3, last, small, small, small)],
    [
      'counted frames and padding',
      [small, large, small],
      (last) => bytes(CELT | 3, 0xc3, 255, 7, sizeOf(small), sizeOf(large), last, small, large, small, padding),
    ],
  ];

  it.each(layouts)('with %s sounds as its frames, also when it delimits itself', async (_, parts, pack) => {
    const { planes } = await decode(parts.map((part) => bytes(CELT, part)));
    const twoStreams = opusFormat(4, { family: 255, table: [2, 2, 0, 1, 2, 3] });
    expect(large.length).toBeGreaterThan(252);
    expect((await decode([pack([])])).planes).toEqual(planes);
    expect((await decode([bytes(pack(sizeOf(parts.at(-1))), pack([]))], twoStreams)).planes).toEqual([
      ...planes,
      ...planes,
    ]);
  });

  it.each([
    ['it has no frames', bytes(CELT | 3, 0), 960],
    ['it lasts more than 120 ms', bytes(CELT | 3, 7), 960],
    ['its frames are not of equal size', bytes(CELT | 1, 1, 2, 3), 1920],
    ['it is shorter than its frames', bytes(CELT | 2, 9, 1), 1920],
    ['it is shorter than its frames', bytes(CELT | 3, 0x43, 255, 255), 2880],
    ['a frame of it has more than 1275 bytes', bytes(CELT, new Uint8Array(1276)), 960],
  ])('is silent and reported when %s', async (reason, packet, frameCount) => {
    const { chunks, errors } = await decode([frames[0], packet, frames[0]]);
    expect(errors.map(({ message }) => message)).toEqual([`the Opus sample at 0.001 s is corrupt: ${reason}`]);
    expect(chunks[1].planes).toEqual([new Float32Array(frameCount), new Float32Array(frameCount)]);
    expect(chunks[2].planes).toEqual(chunks[0].planes);
  });

  it.each([
    ['one of its streams is missing', []],
    ['its streams differ in length', bytes(CELT - 8, small)],
  ])('of two streams is reported when %s', async (reason, second) => {
    const format = opusFormat(2, { family: 255, table: [2, 0, 0, 1] });
    const { errors } = await decode([bytes(CELT, sizeOf(small), small, second)], format);
    expect(errors[0].message).toContain(reason);
  });

  it('with random damage gives finite sound of a legal length', async () => {
    const random = seededRandom(1);
    const below = (limit) => Math.floor(random() * limit);
    const packets = [...scriptedPackets('modes'), ...scriptedPackets('celt-sizes')];
    const mutants = Array.from({ length: 600 }, (_, i) => {
      const packet = Uint8Array.from(packets[i % packets.length].subarray(0, below(6) ? undefined : below(60)));
      for (let flips = below(4); flips > 0; flips--) packet[below(1 + below(packet.length))] ^= 1 << below(8);
      return packet;
    });

    const { chunks, errors } = await decode(mutants);

    expect(errors.length).toBeGreaterThan(0);
    expect(chunks).toHaveLength(mutants.length);
    const isWhole = (plane) => plane.length % 120 === 0 && Number.isFinite(energyOf(plane));
    expect(chunks.every(({ planes }) => planes.every(isWhole))).toBe(true);
  });
});

describe('an Opus header', () => {
  const { DECODER_INIT_FAILED, DECODING_FORMAT_UNSUPPORTED, DECODING_FORMAT_EXCEEDS_CAPABILITIES } = ErrorCode;
  const { HANDLED, EXCEEDS_CAPABILITIES, UNSUPPORTED_SUBTYPE } = FormatSupport;

  it.each([
    ['no channels', opusFormat(0), DECODER_INIT_FAILED],
    ['no mapping for them', opusFormat(3), DECODER_INIT_FAILED],
    ['cut short', opusFormat(2, { family: 1, table: [1, 1, 0] }), DECODER_INIT_FAILED],
    ['stream counts', opusFormat(2, { family: 1, table: [1, 2, 0, 1] }), DECODER_INIT_FAILED],
    ['a stream that it lacks', opusFormat(2, { family: 1, table: [1, 1, 0, 2] }), DECODER_INIT_FAILED],
    ['mapping family', opusFormat(4, { family: 3 }), DECODING_FORMAT_UNSUPPORTED],
    ['more than 32 streams', opusFormat(1, { family: 255, table: [33, 0, 0] }), DECODING_FORMAT_EXCEEDS_CAPABILITIES],
  ])('is refused for "%s"', async (reason, format, errorCode) => {
    await expect(decode([], format)).rejects.toMatchObject({ errorCode, message: expect.stringContaining(reason) });
  });

  it('may be missing for mono and stereo', async () => {
    const { planes } = await decode(frames, { sampleMimeType: MimeType.AUDIO_OPUS, channelCount: 1 });
    expect(planes).toEqual((await decode(frames, opusFormat(1))).planes);
  });

  it.each([
    ['stereo', opusFormat(2), HANDLED],
    ['a format from a manifest', { sampleMimeType: MimeType.AUDIO_OPUS }, HANDLED],
    ['33 channels', opusFormat(33, { family: 255 }), EXCEEDS_CAPABILITIES],
    ['projected ambisonics', opusFormat(4, { family: 3 }), UNSUPPORTED_SUBTYPE],
    ['Vorbis', { sampleMimeType: MimeType.AUDIO_VORBIS }, UNSUPPORTED_SUBTYPE],
  ])('lets `supports` judge %s', (_, format, support) => {
    expect(opusDecoder().supports(format)).toBe(support);
  });
});
