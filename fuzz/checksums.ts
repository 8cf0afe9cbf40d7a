// Each repair makes the checksums of damaged bytes right again, in place, so that the damage gets past them.
import { withCrcs } from '../fixtures/ac3/random-stream.mjs';

const OGG = { headerBytes: 27, crcOffset: 22 };
const TS = { packetBytes: 188, syncByte: 0x47, startsUnit: 0x40, hasAdaptation: 0x20 };
const MIN_AC3_FRAME_BYTES = 8;
/** The bytes that follow a FLAC frame's number, by the codes of its block size and sample rate. */
const FLAC_SIZE_BYTES = { 6: 1, 7: 2 };
const FLAC_RATE_BYTES = { 12: 1, 13: 2, 14: 2 };

const crc8 = crcFunction(0x07, 8);
const crc16 = crcFunction(0x8005, 16);
const crc32 = crcFunction(0x04c11db7, 32);

function crcFunction(polynomial, widthBits) {
  const shift = 32 - widthBits;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << shift : 0);
    return crc;
  });
  return (bytes, start, end, crc = 0) => {
    for (let at = start; at < end; at++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[at]];
    return crc >>> shift;
  };
}

const bufferOn = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function repairOggPages(bytes) {
  const buffer = bufferOn(bytes);
  for (let at = -1; (at = buffer.indexOf('OggS', at + 1)) >= 0;) {
    const body = at + OGG.headerBytes + bytes[at + OGG.headerBytes - 1];
    const end = bytes.subarray(at + OGG.headerBytes, body).reduce((sum, lace) => sum + lace, body);
    if (!(end <= bytes.length)) continue;
    buffer.writeUInt32LE(0, at + OGG.crcOffset);
    buffer.writeUInt32LE(crc32(bytes, at, end), at + OGG.crcOffset);
  }
}

export function repairFlacFrame(bytes) {
  const numberBytes = Math.max(1, Math.clz32(~(bytes[4] << 24)));
  const headerEnd = 4 + numberBytes + (FLAC_SIZE_BYTES[bytes[2] >> 4] ?? 0) + (FLAC_RATE_BYTES[bytes[2] & 15] ?? 0);
  if (headerEnd + 3 > bytes.length) return;
  bytes[headerEnd] = crc8(bytes, 0, headerEnd);
  bufferOn(bytes).writeUInt16BE(crc16(bytes, 0, bytes.length - 2), bytes.length - 2);
}

export function repairFlacFrames(bytes) {
  let end = bytes.length;
  for (let at = end - 2; at >= 0; at--) {
    if (bytes[at] !== 0xff || (bytes[at + 1] & 0xfe) !== 0xf8) continue;
    repairFlacFrame(bytes.subarray(at, end));
    end = at;
  }
}

export function repairAc3Frame(bytes) {
  if (bytes.length >= MIN_AC3_FRAME_BYTES) withCrcs(bytes);
}

/** Those that fit in one packet, as all of the corpus do. */
export function repairTsSections(bytes) {
  for (let at = 0; (at = bytes.indexOf(TS.syncByte, at)) >= 0; at += TS.packetBytes) {
    const payload = at + 4 + (bytes[at + 3] & TS.hasAdaptation ? 1 + bytes[at + 4] : 0);
    const isPes = bytes[payload] === 0 && bytes[payload + 1] === 0 && bytes[payload + 2] === 1;
    if (!(bytes[at + 1] & TS.startsUnit) || isPes) continue;
    const section = payload + 1 + bytes[payload];
    const crcAt = section - 1 + (((bytes[section + 1] & 15) << 8) | bytes[section + 2]);
    if (crcAt > section && crcAt + 4 <= Math.min(bytes.length, at + TS.packetBytes)) {
      bufferOn(bytes).writeUInt32BE(crc32(bytes, section, crcAt, -1), crcAt);
    }
  }
}
