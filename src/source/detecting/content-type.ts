import { byteOrderMarkOf, decodeLatin1, decodeUtf16 } from '../../extractors/metadata/text-encodings.js';

export type ContentType = 'progressive' | 'hls' | 'dash';

/** No text has control characters, but for white space. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\0-\x08\x0e-\x1f]/;
const UTF8_MARK = /^\xef\xbb\xbf/;
const UNMARKED_UTF16 = /^\0?(#\0E\0X\0T|<\0\?\0x\0m|<\0M\0P\0D)/;
/** Enough to tell text from any container. */
const JUDGED_LENGTH = 512;

/** What a MIME type, or else the name, promises. */
export function expectedTypeOf(uri: string, mimeType = /^data:([^;,]*)/i.exec(uri)?.[1]): ContentType {
  if (mimeType) return /mpegurl/i.test(mimeType) ? 'hls' : /dash/i.test(mimeType) ? 'dash' : 'progressive';
  const [path] = uri.split(/[?#]/, 1);
  // Azure and Unified Streaming name the format in brackets.
  if (/\.m3u8$|\(format=m3u8[^/]*$/i.test(path)) return 'hls';
  return /\.mpd$|\(format=mpd[^/]*$/i.test(path) ? 'dash' : 'progressive';
}

/** What the start of a resource shows. `undefined` for text that is no manifest as far as it goes. */
export function typeOfContent(head: Uint8Array): ContentType | undefined {
  // An MPEG audio frame may start like a byte order mark, so only a manifest's own start proves UTF-16.
  if (byteOrderMarkOf(head)) {
    const text = decodeUtf16(head).trimStart();
    return /^(<|#|$)/.test(text) ? typeOfText(text) : 'progressive';
  }
  const start = decodeLatin1(head.subarray(0, JUDGED_LENGTH));
  if (UNMARKED_UTF16.test(start)) return typeOfText(decodeUtf16(head, head[0] ? 'le' : 'be'));
  if (!/^(\xef\xbb\xbf)?\s*(#EXTM3U|<[?!\w])/i.test(start) && BINARY.test(start)) return 'progressive';
  return typeOfText(decodeLatin1(head).replace(UTF8_MARK, '').trimStart());
}

function typeOfText(text: string): ContentType | undefined {
  if (/^#\s*EXTM3U/i.test(text)) return 'hls';
  return text.startsWith('<') && /<(\w{1,32}:)?MPD[\s>]/.test(text) ? 'dash' : undefined;
}
