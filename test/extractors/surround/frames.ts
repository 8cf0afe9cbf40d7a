// Frames of surround sound codecs, built bit by bit around filler.
import { join, packBits, payload } from '../../support/stream-bytes.js';

const fill = (header, sizeBytes, number) => join(header, payload(sizeBytes - header.length, number));

function withCrc(bytes, from) {
  let crc = 0xffff;
  for (const byte of bytes.subarray(from)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return join(bytes, packBits([crc, 16]));
}

/** Packs fields that are written as `value:countBits`, in decimal or hexadecimal. */
export const bitsOf = (text) => packBits(...text.match(/\S+/g).map((field) => field.split(':').map(Number)));

/** 5.1 at 48 kHz and 768 kbit/s, of 512 samples. */
export const dtsCore = (number, sizeBytes = 224) =>
  fill(bitsOf(`0x7ffe8001:32 1:1 31:5 0:1 15:7 ${sizeBytes - 1}:14 9:6 13:4 15:5 0:10 2:2`), sizeBytes, number);

export const swapBytes = (bytes) => new Uint8Array(Buffer.from(bytes).swap16());

/** Each 14 bits become a word of 16, with their sign extended. */
export function to14Bits(bytes) {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return packBits(...bits.match(/.{14}/g).map((word) => [parseInt(word[0].repeat(2) + word, 2), 16]));
}

export const Coding = { LOSSLESS: '1:2', LOW_BIT_RATE: '2:2', LOW_BIT_RATE_COMPONENT: '0:2 0x100:12' };

/** At 96 kHz, for 512 ticks of 48 kHz. `isElaborate` adds every optional field that lies before the coding mode. */
export function dtsExtension(number, { coding = Coding.LOSSLESS, channelCount = 8, index = 0, isElaborate } = {}) {
  const [headerBytes, sizeBytes] = [80, 120 + (number % 5) * 4];
  const embedded = channelCount > 6 ? '0:2' : '0:1';
  const optional = isElaborate
    ? {
        stamp: `1:1 ${number}:36`,
        mixing: '1:1 0:2 0:2 0:2 2:4',
        labels: '1:1 3:4 1:1 0x656e67:24 1:1 1:10 0x6869:16',
        speakers: '1:1 0:2 15:4 1:3 2:4 1:5 3:2 0:10 1:2 0:5',
        dynamics: `1:1 9:8 1:1 4:5 1:1 0:7 3:2 0:8 1:1 0:12 ${'1:2 7:6 '.repeat(channelCount)}`,
      }
    : { stamp: '0:1', mixing: '0:1', labels: '0:3', speakers: '0:1 0:3', dynamics: '0:2' };
  const header = new Uint8Array(headerBytes - 2);
  header.set(
    bitsOf(`0x64582025:32 0:8 ${index}:2 0:1 ${headerBytes - 1}:8 ${sizeBytes - 1}:16
      1:1 2:2 0:3 ${optional.stamp} 0:3 0:3 1:${index + 1} 1:8 ${optional.mixing} ${sizeBytes - headerBytes - 1}:16
      0:12 ${optional.labels} 23:5 13:4 ${channelCount - 1}:8 1:1 ${embedded} ${optional.speakers}
      ${optional.dynamics} ${coding}`),
  );
  return fill(withCrc(header, 5), sizeBytes, number);
}

/** 1024 samples at 48 kHz. */
export function dtsUhdFrame(number, { isSync, isChannelMix = true }) {
  const audioBytes = number % 2 ? 100 + number : 600;
  const audioSize = audioBytes < 512 ? `0:1 ${audioBytes}:9` : `2:2 ${audioBytes - 512}:11`;
  if (!isSync) return join(bitsOf(`0x71c442e8:32 0:1 6:5 ${audioSize} 0:5`), payload(audioBytes, number));
  const table = bitsOf(`0x40411bf2:32 0:1 10:5 ${+isChannelMix}:1 0:2 1:3 2:2 0:1 0:2 0:1 5:6 0:1 1:2 ${audioSize}`);
  return join(withCrc(table, 0), payload(5 + audioBytes, number));
}

/** Bitstream version 2, presentation version 1, level 3. */
export function ac4Frame(number, { frameRateIndex = 2, rateIndex = 1, hasCrc = false, rawBytes = 150 + number } = {}) {
  const table = bitsOf(`2:2 ${number}:10 1:1 1:3 0:2 ${rateIndex}:1 ${frameRateIndex}:4 1:1 1:1 0:2 1:1 2:2 3:3`);
  const size = bitsOf(rawBytes < 0xffff ? `${rawBytes}:16` : `0xffff:16 ${rawBytes}:24`);
  return join([0xac, 0x40 + hasCrc], size, fill(table, rawBytes, number), hasCrc ? [0x12, 0x34] : []);
}

function escaped(value, [width, ...later]) {
  const top = 2 ** width - 1;
  return value < top || !later.length ? `${value}:${width}` : `${top}:${width} ${escaped(value - top, later)}`;
}

const mhasPacket = (type, label, body) =>
  join(
    bitsOf([escaped(type, [3, 8, 8]), escaped(label, [2, 8, 32]), escaped(body.length, [11, 24, 24])].join(' ')),
    body,
  );

/** 1024 samples at the coded rate, less those that are truncated. */
export function mpeghUnit(number, { hasConfig, label = 1, rate = '3:5', truncatedLength, frameBytes = 90 + number }) {
  return join(
    hasConfig ? join(mhasPacket(6, 0, [0xa5]), mhasPacket(1, label, bitsOf(`0x0d:8 ${rate} 1:3 0:16`))) : [],
    truncatedLength ? mhasPacket(17, label, bitsOf(`1:1 0:2 ${truncatedLength}:13`)) : [],
    mhasPacket(2, label, payload(frameBytes, number)),
  );
}
