// APE tags of versions 1 and 2, in which MP3Gain, among others, keeps ReplayGain.
import type { MediaMetadata, MetadataEntry } from '../../model/media-metadata.js';
import { hasText } from '../signature.js';
import { MAX_TAG_ENTRIES } from './limits.js';
import { metadataFromTags } from './tag-fields.js';
import { decodeLatin1, decodeUtf8OrLatin1 } from './text-encodings.js';

/** A header is as long. */
export const APE_FOOTER_BYTES = 32;
const PREAMBLE = 'APETAGEX';
const Field = { SIZE: 12, FLAGS: 20 } as const;
const HAS_HEADER = 1 << 31;
const ITEM_HEADER_BYTES = 8;
const ITEM_IS_BINARY = 2;
/** The keys that differ from those of Vorbis comments. */
const VORBIS_NAMES = new Map([
  ['YEAR', 'DATE'],
  ['TRACK', 'TRACKNUMBER'],
  ['DISC', 'DISCNUMBER'],
  ['ALBUM ARTIST', 'ALBUMARTIST'],
]);

/** The size of the whole tag whose footer is at `offset`, or 0. */
export function apeSizeAt(bytes: Uint8Array, offset: number): number {
  if (offset + APE_FOOTER_BYTES > bytes.length || !hasText(bytes, offset, PREAMBLE)) return 0;
  const footer = new DataView(bytes.buffer, bytes.byteOffset + offset, APE_FOOTER_BYTES);
  const headerBytes = footer.getUint32(Field.FLAGS, true) & HAS_HEADER ? APE_FOOTER_BYTES : 0;
  return footer.getUint32(Field.SIZE, true) + headerBytes;
}

/** A whole tag. The items before any damage are kept. */
export function parseApeTag(tag: Uint8Array): MediaMetadata {
  const view = new DataView(tag.buffer, tag.byteOffset, tag.length);
  const end = tag.length - APE_FOOTER_BYTES;
  const entries: MetadataEntry[] = [];
  let at = hasText(tag, 0, PREAMBLE) ? APE_FOOTER_BYTES : 0;
  while (at + ITEM_HEADER_BYTES < end && entries.length < MAX_TAG_ENTRIES) {
    const keyEnd = tag.indexOf(0, at + ITEM_HEADER_BYTES);
    const valueEnd = keyEnd + 1 + view.getUint32(at, true);
    if (keyEnd < 0 || valueEnd > end) break;
    const key = decodeLatin1(tag.subarray(at + ITEM_HEADER_BYTES, keyEnd));
    const value = tag.subarray(keyEnd + 1, valueEnd);
    const content =
      view.getUint32(at + 4, true) & ITEM_IS_BINARY
        ? { data: new Uint8Array(value) }
        : { values: decodeUtf8OrLatin1(value).split('\0', MAX_TAG_ENTRIES) };
    entries.push({ scheme: 'ape', key, ...content });
    at = valueEnd;
  }
  return metadataFromTags(entries, ({ key }) => VORBIS_NAMES.get(key.toUpperCase()) ?? key.toUpperCase());
}
