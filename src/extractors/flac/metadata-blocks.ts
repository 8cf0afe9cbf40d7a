// RFC 9639 section 8.1.
import type { MediaMetadata } from '../../model/media-metadata.js';
import { BLOCK_HEADER_BYTES } from '../codecs/flac-stream-info.js';
import { parseFlacPicture } from '../metadata/flac-picture.js';
import { parseVorbisComment } from '../metadata/vorbis-comment.js';

export const BlockType = { STREAM_INFO: 0, PADDING: 1, SEEK_TABLE: 3, VORBIS_COMMENT: 4, PICTURE: 6 } as const;

export function blockTypeOf(block: Uint8Array): number {
  return block[0] & 0x7f;
}

/** `block` starts with its header. */
export function metadataOfBlock(block: Uint8Array): MediaMetadata {
  const [type, body] = [blockTypeOf(block), block.subarray(BLOCK_HEADER_BYTES)];
  if (type === BlockType.VORBIS_COMMENT) return parseVorbisComment(body);
  return type === BlockType.PICTURE ? parseFlacPicture(body) : {};
}
