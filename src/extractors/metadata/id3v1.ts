import type { MediaMetadata, MetadataEntry } from '../../model/media-metadata.js';
import { hasText } from '../signature.js';
import { ID3V1_GENRES } from './id3v1-genres.js';
import { metadataFromTags } from './tag-fields.js';
import { decodeUtf8OrLatin1, untilZero } from './text-encodings.js';

export const ID3V1_BYTES = 128;

/** The last 128 bytes of a file. The result is empty if they are no tag. Entries are named as in Vorbis comments. */
export function parseId3v1(bytes: Uint8Array): MediaMetadata {
  if (bytes.length < ID3V1_BYTES || !hasText(bytes, 0, 'TAG')) return {};
  const text = (start: number, end: number): string => decodeUtf8OrLatin1(untilZero(bytes.subarray(start, end))).trim();
  const fields = {
    TITLE: text(3, 33),
    ARTIST: text(33, 63),
    ALBUM: text(63, 93),
    DATE: text(93, 97),
    COMMENT: text(97, 127),
    // Version 1.1 takes the comment's last byte.
    TRACKNUMBER: bytes[125] === 0 && bytes[126] ? String(bytes[126]) : '',
    GENRE: ID3V1_GENRES.at(bytes[127]),
  };
  return metadataFromTags(
    Object.entries(fields).flatMap(([key, value]): MetadataEntry[] =>
      value ? [{ scheme: 'id3v1', key, values: [value] }] : [],
    ),
  );
}
