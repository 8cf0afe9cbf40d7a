import { ErrorCode, FormatSupport, MimeType, pcmDecoder } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { decodeSamples } from '../support/decoding.js';
import { seededRandom } from '../support/random.js';

const pcm = (pcmEncoding, channelCount) => ({
  sampleMimeType: MimeType.AUDIO_RAW,
  sampleRate: 44100,
  pcmEncoding,
  channelCount,
});

/** The bytes of a value, and its plain conversion. */
const ENCODINGS = {
  u8: [1, (bytes, at) => (bytes.readUInt8(at) - 128) / 128],
  s8: [1, (bytes, at) => bytes.readInt8(at) / 128],
  s16le: [2, (bytes, at) => bytes.readInt16LE(at) / 2 ** 15],
  s16be: [2, (bytes, at) => bytes.readInt16BE(at) / 2 ** 15],
  s24le: [3, (bytes, at) => bytes.readIntLE(at, 3) / 2 ** 23],
  s24be: [3, (bytes, at) => bytes.readIntBE(at, 3) / 2 ** 23],
  s32le: [4, (bytes, at) => bytes.readInt32LE(at) / 2 ** 31],
  s32be: [4, (bytes, at) => bytes.readInt32BE(at) / 2 ** 31],
  f32le: [4, (bytes, at) => bytes.readFloatLE(at)],
  f32be: [4, (bytes, at) => bytes.readFloatBE(at)],
  f64le: [8, (bytes, at) => bytes.readDoubleLE(at)],
  f64be: [8, (bytes, at) => bytes.readDoubleBE(at)],
};

describe('pcmDecoder', () => {
  it.each(Object.keys(ENCODINGS))('converts %s exactly, for any channel count and sample length', async (encoding) => {
    const [valueBytes, valueAt] = ENCODINGS[encoding];
    const random = seededRandom(valueBytes);
    for (const channelCount of [1, 2, 3, 6, 8, 31, 32]) {
      const frameBytes = channelCount * valueBytes;
      const samples = [1, 7, 261, 0, 128].map((frames) => Buffer.alloc(frames * frameBytes).map(() => random() * 256));
      const bytes = Buffer.concat(samples);

      const { planes, errors } = await decodeSamples(pcmDecoder(), pcm(encoding, channelCount), samples);

      expect(errors).toEqual([]);
      expect(planes).toHaveLength(channelCount);
      planes.forEach((plane, channel) => {
        const expected = new Float32Array(bytes.length / frameBytes)
          .map((_, frame) => valueAt(bytes, frame * frameBytes + channel * valueBytes))
          .map((value) => (Number.isFinite(value) ? value : 0));
        expect(Buffer.from(plane.buffer).equals(Buffer.from(expected.buffer))).toBe(true);
      });
    }
  });

  it('passes floats unchanged, also above full scale, and silences those that are not finite', async () => {
    const data = new Uint8Array(Float32Array.of(1.5, NaN, Infinity, -Infinity, -0.25).buffer);
    const { planes } = await decodeSamples(pcmDecoder(), pcm('f32le', 1), [data]);
    expect([...planes[0]]).toEqual([1.5, 0, 0, 0, -0.25]);
  });

  it('keeps the whole frames of a sample that ends in a broken one, and reports it', async () => {
    const { planes, errors } = await decodeSamples(pcmDecoder(), pcm('s8', 2), [Uint8Array.of(64, 32, 1)]);
    expect(planes.map((plane) => [...plane])).toEqual([[0.5], [0.25]]);
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('middle of a frame')]);
  });

  it('says what it cannot convert', async () => {
    expect(pcmDecoder().supports(pcm('s16le', 32))).toBe(FormatSupport.HANDLED);
    expect(pcmDecoder().supports(pcm('s16le', 33))).toBe(FormatSupport.EXCEEDS_CAPABILITIES);
    expect(pcmDecoder().supports(pcm(undefined, 2))).toBe(FormatSupport.UNSUPPORTED_SUBTYPE);
    await expect(decodeSamples(pcmDecoder(), pcm('s16le', 0), [])).rejects.toMatchObject({
      errorCode: ErrorCode.DECODER_INIT_FAILED,
      message: expect.stringContaining('channel count is missing'),
    });
  });
});
