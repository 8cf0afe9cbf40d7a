import type { Box } from '../box.js';
import { metaContent } from './meta-box.js';

const MAX_TEXT_BYTES = 128;
const DATA_HEADER_BYTES = 8;

export interface GaplessInfo {
  readonly encoderDelay: number;
  readonly encoderPadding: number;
}

/** The iTunSMPB tag: hexadecimal numbers, of which the second and third are the delay and padding. */
export function parseItunesGapless(moov: Box): GaplessInfo | undefined {
  const meta = moov.find('udta', 'meta');
  const ilst = meta && metaContent(meta).find('ilst');
  const tag = ilst?.findAll('----').find((item) => item.find('name')?.versionedFields().ascii(16) === 'iTunSMPB');
  const text = tag?.find('data')?.fields().skip(DATA_HEADER_BYTES).ascii(MAX_TEXT_BYTES) ?? '';
  const match = /^ *[\da-f]{8} 000([\da-f]{5}) 000([\da-f]{5})\b/i.exec(text);
  return match ? { encoderDelay: parseInt(match[1], 16), encoderPadding: parseInt(match[2], 16) } : undefined;
}
