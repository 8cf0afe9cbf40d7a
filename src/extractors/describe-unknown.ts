import { startsAsWebPage, WEB_PAGE } from '../datasource/web-page.js';
import { decodeLatin1 } from './metadata/text-encodings.js';

export const DESCRIBED_BYTES = 1024;
const SIGNATURE_BYTES = 12;
const PLAIN_M3U = 'a plain M3U playlist, whose entries must be given as items of their own';

const KINDS: readonly (readonly [RegExp, string])[] = [
  [/^\[playlist\]/i, 'a PLS playlist, whose entries must be given as items of their own'],
  [/^#EXTM3U.*#EXT-X-/is, 'an HLS playlist, which only a player opens, and not from a stream'],
  [/^(<.*)?<(\w+:)?MPD\s/s, 'a DASH manifest, which only a player opens, and not from a stream'],
  [/^(#EXTM3U|#EXTINF|https?:\/\/|[^\n\r<]+\.(mp3|m4a|flac|ogg|opus|wav|aac)\s*([\r\n]|$))/i, PLAIN_M3U],
];

const UNSUPPORTED_FORMATS: readonly (readonly [start: RegExp, name: string])[] = [
  [/^RIFF.{4}AVI /s, 'AVI'],
  [/^FLV/, 'FLV'],
  [/^0&\xb2u/, 'ASF (WMA or WMV)'],
  [/^\0{2}.\xba/s, 'an MPEG program stream'],
  [/^caff/, 'CAF'],
  [/^riff\.\x91/, 'Wave64'],
  [/^\.snd/, 'Sun AU'],
  [/^#!AMR/, 'AMR'],
  [/^\.RMF/, 'RealMedia'],
  [/^wvpk/, 'WavPack'],
  [/^MAC /, "Monkey's Audio"],
  [/^MThd/, 'MIDI'],
  [/^(\x89PNG|GIF8|\xff\xd8\xff|RIFF.{4}WEBP)/s, 'a picture file'],
];

/** Says what an input is that no extractor knows, by its first bytes. */
export function describeUnknown(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));
  const format = UNSUPPORTED_FORMATS.find(([pattern]) => pattern.test(start))?.[1];
  if (format) return `it is ${format}, which is not supported`;
  const kind = describeText(head);
  return kind && `not media, but ${kind}`;
}

/** Names the kinds of text that people take for media. */
function describeText(head: Uint8Array): string | undefined {
  if (startsAsWebPage(head)) return WEB_PAGE;
  const text = decodeLatin1(head.subarray(0, DESCRIBED_BYTES))
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*/, '');
  return KINDS.find(([pattern]) => pattern.test(text))?.[1];
}
