// Portable Network Graphics, ISO/IEC 15948: 8-bit RGB in one IDAT chunk.
import { deflateSync } from 'node:zlib';
import { convertToRgba, displaySizeOf, quarterTurnsOf } from '../model/picture-display.js';
import type { Picture } from '../model/picture.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const DEPTH_BITS = 8;
const TRUECOLOR = 2;
const CHANNEL_COUNT = 3;
/** Each value is stored less the one to its left. */
const SUB_FILTER = 1;
const CRC_POLYNOMIAL = 0xedb88320;

/** The picture as it is meant to be seen: upright, and with square pixels. */
export function encodePng(picture: Picture): Buffer {
  const { width, height } = displaySizeOf(picture);
  const header = Buffer.concat([bigEndian(width), bigEndian(height), Uint8Array.of(DEPTH_BITS, TRUECOLOR, 0, 0, 0)]);
  const data = deflateSync(scanlinesOf(picture, width, height));
  return Buffer.concat([SIGNATURE, chunk('IHDR', header), chunk('IDAT', data), chunk('IEND', Buffer.alloc(0))]);
}

function scanlinesOf(picture: Picture, width: number, height: number): Uint8Array {
  const rgba = new Uint8ClampedArray(4 * picture.width * picture.height);
  convertToRgba(picture, rgba);
  const quarterTurns = quarterTurnsOf(picture);
  const lines = new Uint8Array(height * (1 + CHANNEL_COUNT * width));
  for (let y = 0, at = 0; y < height; y++) {
    lines[at++] = SUB_FILTER;
    for (let x = 0, left = 0; x < width; x++) {
      const source = 4 * storedPixelAt(picture, (x + 0.5) / width, (y + 0.5) / height, quarterTurns);
      for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
        lines[at++] = rgba[source + channel] - (x ? rgba[left + channel] : 0);
      }
      left = source;
    }
  }
  return lines;
}

/** The nearest one to a place in the upright picture, which runs from 0 to 1 each way. */
function storedPixelAt(picture: Picture, across: number, down: number, quarterTurns: number): number {
  if (quarterTurns) return storedPixelAt(picture, down, 1 - across, quarterTurns - 1);
  return Math.floor(down * picture.height) * picture.width + Math.floor(across * picture.width);
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([bigEndian(data.length), body, bigEndian(crc32(body))]);
}

function bigEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Node has its own only from 20.15 on. */
function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (CRC_POLYNOMIAL & -(crc & 1));
  }
  return ~crc >>> 0;
}
