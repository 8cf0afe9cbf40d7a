import type { MediaMetadata } from '../../model/media-metadata.js';
import { metadataFromPicture } from './artwork.js';
import { TagReader } from './tag-reader.js';
import { decodeLatin1, decodeUtf8OrLatin1 } from './text-encodings.js';

/** Width, height, depth and the count of colours. */
const DIMENSION_BYTES = 16;

/** The body of a picture block (RFC 9639, 8.8). The result holds a copy, and is empty if the block is damaged. */
export function parseFlacPicture(bytes: Uint8Array): MediaMetadata {
  const reader = new TagReader(bytes);
  const pictureType = reader.uint(4);
  const mimeType = decodeLatin1(reader.take(reader.uint(4)));
  const description = decodeUtf8OrLatin1(reader.take(reader.uint(4)));
  reader.take(DIMENSION_BYTES);
  const data = new Uint8Array(reader.take(reader.uint(4)));
  if (reader.isOverrun) return {};
  return {
    ...metadataFromPicture({ data, mimeType, pictureType, description }),
    entries: [{ scheme: 'vorbis', key: 'METADATA_BLOCK_PICTURE', ...(description && { description }), mimeType, data }],
  };
}
