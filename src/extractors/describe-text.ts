import { startsAsWebPage, WEB_PAGE } from '../datasource/web-page.js';
import { decodeLatin1 } from './metadata/text-encodings.js';

export const DESCRIBED_BYTES = 1024;
const PLAIN_M3U = 'a plain M3U playlist, whose entries must be given as items of their own';

const KINDS: readonly (readonly [RegExp, string])[] = [
  [/^\[playlist\]/i, 'a PLS playlist, whose entries must be given as items of their own'],
  [/^#EXTM3U.*#EXT-X-/is, 'an HLS playlist, which only a player opens, and not from a stream'],
  [/^(<.*)?<(\w+:)?MPD\s/s, 'a DASH manifest, which only a player opens, and not from a stream'],
  [/^(#EXTM3U|#EXTINF|https?:\/\/|[^\n\r<]+\.(mp3|m4a|flac|ogg|opus|wav|aac)\s*([\r\n]|$))/i, PLAIN_M3U],
];

/** Names the kinds of text that people take for media, by their first bytes. */
export function describeText(head: Uint8Array): string | undefined {
  if (startsAsWebPage(head)) return WEB_PAGE;
  const text = decodeLatin1(head.subarray(0, DESCRIBED_BYTES))
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, '');
  return KINDS.find(([pattern]) => pattern.test(text))?.[1];
}
