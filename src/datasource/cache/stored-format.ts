// Version 1 of what a cache stores, as docs/streaming/cache-format.md describes it. Every later release must read it.
import { encodeUtf8 } from '../percent-encoding.js';

export const FORMAT_VERSION = 1;
export const FORMAT_FOLDER = 'exowasm-cache';
export const DOWNLOADS_FOLDER = 'exowasm-downloads';
export const ENTRY_NAME = 'entry';
export const MAX_SPAN_BYTES = 1024 * 1024;
const CHECKSUM_BYTES = 4;

/** One version of a resource. */
export interface Entry {
  readonly key: string;
  /** Leads the names of its spans. */
  readonly version: string;
  readonly sizeBytes?: number;
  /** After redirects. */
  readonly uri?: string;
  readonly hasRanges: boolean;
  /** Nothing can show that another response has the same bytes, so its spans all come from one. */
  readonly isOneOff: boolean;
  readonly headers: Readonly<Record<string, string>>;
}

export interface DownloadRecord {
  readonly uri: string;
  readonly isComplete: boolean;
  /** Of the resources that it keeps from eviction. */
  readonly keys: readonly string[];
}

export interface Span {
  readonly version: string;
  readonly start: number;
  readonly end: number;
}

export function versionFileName(version: number): string {
  return `version-${version}`;
}

export function parseVersionFileName(name: string): number {
  return Number(/^version-(\d+)$/.exec(name)?.[1] ?? 0);
}

export function resourceFolderOf(key: string): string {
  return `r-${hashOf(key)}`;
}

export function isResourceFolder(folder: string): boolean {
  return /^r-[\da-f]{16}$/.test(folder);
}

export function spanNameOf({ version, start, end }: Span): string {
  return `${version}-${start}-${end}`;
}

export function parseSpanName(name: string): Span | undefined {
  const [, version, start, end] = /^([\da-f]{16})-(\d{1,15})-(\d{1,15})$/.exec(name) ?? [];
  return version ? { version, start: Number(start), end: Number(end) } : undefined;
}

/** 64-bit FNV-1a of the UTF-8, in hexadecimal. */
export function hashOf(text: string): string {
  let high = 0xcbf29ce4;
  let low = 0x84222325;
  for (const byte of encodeUtf8(text)) {
    // The prime is 2 ** 40 + 0x1b3.
    const mixed = (low ^ byte) >>> 0;
    high = (Math.imul(high, 0x1b3) + Math.floor((mixed * 0x1b3) / 2 ** 32) + (mixed << 8)) >>> 0;
    low = Math.imul(mixed, 0x1b3) >>> 0;
  }
  return [high, low].map((half) => half.toString(16).padStart(8, '0')).join('');
}

/** A copy of `payload` with its checksum behind it. */
export function seal(payload: Uint8Array): Uint8Array {
  const file = new Uint8Array(payload.length + CHECKSUM_BYTES);
  file.set(payload);
  new DataView(file.buffer).setUint32(payload.length, crc32Of(payload), true);
  return file;
}

/** The payload of a file, unless that is missing or damaged. */
export function unseal(file: Uint8Array | undefined): Uint8Array | undefined {
  if (!file || file.length <= CHECKSUM_BYTES) return undefined;
  const payload = file.subarray(0, -CHECKSUM_BYTES);
  const checksum = new DataView(file.buffer, file.byteOffset).getUint32(payload.length, true);
  return checksum === crc32Of(payload) ? payload : undefined;
}

export function sealRecord(record: Entry | DownloadRecord): Uint8Array {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const ascii = JSON.stringify(record).replace(/[\u0080-\uffff]/g, escape);
  return seal(Uint8Array.from(ascii, (character) => character.charCodeAt(0)));
}

export function unsealRecord<T extends Entry | DownloadRecord>(file: Uint8Array | undefined): T | undefined {
  const payload = unseal(file);
  return payload && (JSON.parse(Array.from(payload, (byte) => String.fromCharCode(byte)).join('')) as T);
}

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

/** The CRC of gzip and PNG. */
function crc32Of(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
