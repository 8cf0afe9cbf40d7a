import { definedFields } from '../../model/defined-fields.js';
import type { Artwork, MediaMetadata } from '../../model/media-metadata.js';
import { hasText } from '../signature.js';
import { decodeUtf8OrLatin1 } from './text-encodings.js';

/** In place of a MIME type, it says that the data is the picture's address (ID3v2.4 frames, 4.14). */
const LINK_TYPE = '-->';
const SIGNATURES: readonly (readonly [offset: number, text: string, mimeType: string])[] = [
  [0, '\xff\xd8\xff', 'image/jpeg'],
  [0, '\x89PNG', 'image/png'],
  [0, 'GIF8', 'image/gif'],
  [8, 'WEBP', 'image/webp'],
  [0, 'BM', 'image/bmp'],
];

/** `artwork` for a picture, or `artworkUri` for a link. Stated types are often wrong, so the content decides. */
export function metadataFromPicture({ data, mimeType, pictureType, description }: Artwork): MediaMetadata {
  if (!data.length) return {};
  if (mimeType === LINK_TYPE) return { artworkUri: decodeUtf8OrLatin1(data) };
  const foundType = SIGNATURES.find(([offset, text]) => hasText(data, offset, text))?.[2];
  const details = {
    mimeType: foundType ?? (mimeType || undefined),
    pictureType,
    description: description || undefined,
  };
  return { artwork: { data, ...definedFields(details) } };
}
