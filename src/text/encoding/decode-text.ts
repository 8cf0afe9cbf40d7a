import { byteOrderMarkOf, decodeLatin1, decodeUtf8, decodeUtf16 } from '../../extractors/metadata/text-encodings.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { detectCodePage, WESTERN } from './code-pages.js';
import { decodeOnHost } from './host-decoder.js';

const HEAD_BYTES = 256;
const UTF8_MARK_BYTES = 3;
/** Text in a code page is seldom valid UTF-8 by chance: this many good characters for each bad one mean damage. */
const GOOD_PER_BAD_CHARACTER = 2;

type EncodingHints = Pick<Format, 'textEncoding' | 'language'>;

/** Goes by a byte-order mark, then the format's `textEncoding`, then the content. */
export function decodeText(bytes: Uint8Array, hints: EncodingHints): string {
  if (byteOrderMarkOf(bytes)) return decodeUtf16(bytes);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    const text = decodeUtf8(bytes);
    // A script may put the mark before text that it never converted.
    return isMostlyValid(text) ? withoutGarbledMark(text) : decodeUnmarked(bytes.subarray(UTF8_MARK_BYTES), hints);
  }
  return withoutGarbledMark(decodeUnmarked(bytes, hints));
}

/** An editor that took the mark of UTF-8 for Windows-1252 saves it as three letters. */
function withoutGarbledMark(text: string): string {
  return text.replace(/^ï»¿/, '');
}

function decodeUnmarked(bytes: Uint8Array, { textEncoding, language }: EncodingHints): string {
  if (textEncoding) return decodeAs(bytes, textEncoding) ?? refuse(textEncoding);
  const head = bytes.subarray(0, HEAD_BYTES);
  const byteOrder = unmarkedByteOrderOf(head);
  if (byteOrder) return decodeUtf16(bytes, byteOrder);
  const text = decodeUtf8(bytes);
  if (isMostlyValid(text)) return text;
  // An editor that saves in a code page leaves a declaration of UTF-8 as it was.
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(decodeLatin1(head))?.[1];
  return (declared && decodeAs(bytes, declared)) ?? decodeAs(bytes, detectCodePage(bytes, language)) ?? text;
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  const name = encoding.trim().toLowerCase();
  if (/^utf-?8$/.test(name)) return decodeUtf8(bytes);
  if (/^utf-?16(le|be)?$/.test(name)) return decodeUtf16(bytes, name.endsWith('be') ? 'be' : 'le');
  if ([WESTERN, 'cp1252', 'latin1', 'iso-8859-1'].includes(name)) return decodeLatin1(bytes);
  return decodeOnHost(bytes, name);
}

function refuse(encoding: string): never {
  throw new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, `this host cannot decode the encoding "${encoding}"`);
}

/** Every format starts with ASCII, which in UTF-16 has a zero in every other byte. */
function unmarkedByteOrderOf(head: Uint8Array): 'le' | 'be' | undefined {
  const [evenCount, oddCount] = [0, 1].map((parity) => head.filter((byte, at) => !byte && at % 2 === parity).length);
  if (Math.abs(evenCount - oddCount) * 8 <= head.length) return undefined;
  return oddCount > evenCount ? 'le' : 'be';
}

function isMostlyValid(text: string): boolean {
  if (!text.includes('\ufffd')) return true;
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= 0x80) balance += unit === 0xfffd ? -GOOD_PER_BAD_CHARACTER : 1;
  }
  return balance >= 0;
}
