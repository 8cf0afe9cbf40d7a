import { alacDecoder, ErrorCode, FormatSupport } from 'exowasm';
import { expect, it } from 'vitest';
import { decodeSamples } from '../../support/decoding.js';
import { field, toBytes } from './bits.js';

function alac({ sampleBits = 16, channelCount = 1, packetFrames = 4 } = {}) {
  const cookie = field(32, packetFrames) + field(16, sampleBits) + field(24, 0x280a0e) + field(8, channelCount);
  return { sampleMimeType: 'audio/alac', channelCount, initializationData: [toBytes(cookie + field(112, 44100))] };
}

const END = '111';
const single = ({ lowBytes = 0, isPlain = false }) => field(20, 0) + field(2, lowBytes) + field(1, isPlain);
const plain = (values, sampleBits) =>
  single({ isPlain: true }) + values.map((value) => field(sampleBits, value)).join('');
const decode = (format, ...packets) => decodeSamples(alacDecoder(), format, packets.map(toBytes));

it.each([16, 20, 24, 32])('decodes plain values of %i bits, among fill and data elements', async (sampleBits) => {
  const full = 2 ** (sampleBits - 1);
  const values = [-full, full - 1, 1, -12345];
  const extras = `110${field(4, 1)}${field(8, -1)}100${field(5, 1)}${field(8, 2)}0${field(16, -1)}`;
  const { planes, errors } = await decode(alac({ sampleBits }), extras + plain(values, sampleBits) + END);
  expect(errors).toEqual([]);
  expect(planes).toEqual([Float32Array.from(values, (value) => value / full)]);
});

it.each([
  { mode: 0, order: 0, highs: [100, 200, 300, 400] },
  { mode: 0, order: 31, highs: [100, 300, 600, 1000] },
  { mode: 15, order: 31, highs: [100, 400, 1000, 2000] },
])('joins 32-bit values from their halves, in mode $mode with order $order', async ({ mode, order, highs }) => {
  const predictor = field(4, mode) + field(4, 9) + field(3, 4) + field(5, order) + field(16 * order, 0);
  const escapes = [100, 200, 300, 400].map((value) => field(9, -1) + field(16, 2 * value)).join('');
  const packet = single({ lowBytes: 2 }) + field(16, 0) + predictor + field(16, 0xabcd).repeat(4) + escapes + END;
  const { planes } = await decode(alac({ sampleBits: 32 }), packet);
  expect(planes).toEqual([Float32Array.from(highs, (high) => (high * 65536 + 0xabcd) / 2 ** 31)]);
});

it.each([
  ['cut short', plain([1, 2, 3], 16)],
  ['lacks a channel', END],
  ['too many channels', plain([1, 2, 3, 4], 16).repeat(2)],
  ['unknown type', '010'],
])('silences a packet and says why: %s', async (reason, packet) => {
  const { planes, errors } = await decode(alac(), packet, plain([16384, 0, 0, 0], 16));
  expect([...planes[0]]).toEqual([0, 0, 0, 0, 0.5, 0, 0, 0]);
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining(reason)]);
});

it('says what it cannot decode', async () => {
  expect(alacDecoder().supports(alac({ channelCount: 9 }))).toBe(FormatSupport.EXCEEDS_CAPABILITIES);
  await expect(decode(alac({ sampleBits: 8 }))).rejects.toMatchObject({
    errorCode: ErrorCode.DECODING_FORMAT_UNSUPPORTED,
  });
  await expect(decode(alac({ packetFrames: 2 ** 31 }))).rejects.toThrow('65,536 frames');
});
