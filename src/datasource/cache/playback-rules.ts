// What playback may store. A download stores more, since it knows what it fetches.
import type { ResourceInfo } from '../data-source.js';
import type { Piece } from './span-buffer.js';
import type { Entry } from './stored-format.js';

const AES_KEY_BYTES = 16;
export const SNIFFED_BYTES = 256;

/** A one-off may be a radio stream that never ends. */
export function mayStoreResponse({ access, responseHeaders = {} }: ResourceInfo, entry: Entry): boolean {
  return access !== 'local' && !entry.isOneOff && !/\bno-store\b/i.test(responseHeaders['cache-control'] ?? '');
}

/**
 * Whether it starts a playlist, a manifest, a time of day or a key: what a live stream changes under one URI. Servers
 * label these in every way, so the content decides.
 */
export function isPerishable({ start, bytes }: Piece, { sizeBytes }: Entry): boolean {
  return start === 0 && (sizeBytes === AES_KEY_BYTES || startsAsDocument(bytes));
}

/** Whether `bytes` start as M3U, XML or a date does, and as no container does. */
export function startsAsDocument(bytes: Uint8Array): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  const isUtf16 = /^(\xff\xfe[^\0]\0|\xfe\xff\0|\0?[#<]\0[E?M]\0[XxP]\0)/.test(head);
  const text = isUtf16 ? head.replace(/^[\xfe\xff]{2}/, '').replaceAll('\0', '') : head.replace(/^\xef\xbb\xbf/, '');
  if (/^\s*(#EXTM3U|<\?xml|<MPD)/.test(text)) return true;
  return /^\s*(#|<|\d{4}-\d\d-|$)/.test(text) && !/[^\s -\xff]/.test(text);
}
