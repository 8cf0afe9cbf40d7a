import { decodeBase64 } from '../../model/base64.js';
import { type MediaMetadata, mergeMetadata, type MetadataEntry } from '../../model/media-metadata.js';
import { metadataFromPicture } from './artwork.js';
import { parseFlacPicture } from './flac-picture.js';
import { MAX_TAG_ENTRIES } from './limits.js';
import { metadataFromTags } from './tag-fields.js';
import { TagReader } from './tag-reader.js';
import { decodeLatin1, decodeUtf8OrLatin1 } from './text-encodings.js';

const EQUALS_SIGN = 0x3d;

/**
 * A comment header from its vendor length on (Vorbis I, 5.2.1), so without `\x03vorbis`, `OpusTags` or FLAC's block
 * header. Keys are given in capitals. The comments before any damage are kept.
 */
export function parseVorbisComment(bytes: Uint8Array): MediaMetadata {
  const reader = new TagReader(bytes);
  reader.take(reader.uint32Le());
  const entries: MetadataEntry[] = [];
  let pictures: MediaMetadata = {};
  for (let count = Math.min(reader.uint32Le(), MAX_TAG_ENTRIES); count > 0 && !reader.isOverrun; count--) {
    const comment = reader.take(reader.uint32Le());
    const keyBytes = comment.indexOf(EQUALS_SIGN);
    if (keyBytes <= 0) continue;
    const key = decodeLatin1(comment.subarray(0, keyBytes)).toUpperCase();
    const value = decodeUtf8OrLatin1(comment.subarray(keyBytes + 1));
    const { entries: found = [], ...picture } = parseComment(key, value);
    entries.push(...found);
    pictures = mergeMetadata(pictures, picture);
  }
  return { ...metadataFromTags(entries), ...pictures };
}

function parseComment(key: string, value: string): MediaMetadata {
  if (key === 'METADATA_BLOCK_PICTURE') return parseFlacPicture(decodeBase64(value));
  if (key !== 'COVERART') return { entries: [{ scheme: 'vorbis', key, values: [value] }] };
  // What taggers wrote before there was a picture block.
  const data = decodeBase64(value);
  return { ...metadataFromPicture({ data }), entries: [{ scheme: 'vorbis', key, data }] };
}
