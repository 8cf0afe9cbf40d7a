import { loadU32 } from '../../bits/big-endian';
import {
  CLUSTER,
  CRC_32,
  EBML,
  ElementHeader,
  HeaderResult,
  isClusterFiller,
  MAX_INTEGER_BYTES,
  TIMESTAMP,
} from './ebml';

/** The longest headers of a cluster and of its first child: what it takes to judge a match. */
export const CLUSTER_START_BYTES = 12 + 9;
const VECTOR_BYTES = 16;
const EBML_VERSION: u32 = 0x4286;
const DOC_TYPE: u32 = 0x4282;

const header = new ElementHeader();

/**
 * The first address from `at` and before `limit` at which a cluster or a further file starts, or else `limit`.
 * Precondition: `limit <= end`, and PADDING_BYTES after `end` may be read.
 */
export function findCluster(at: usize, limit: usize, end: usize): usize {
  const firstByte = i8x16.splat(<i8>(CLUSTER >> 24));
  const firstEbmlByte = i8x16.splat(<i8>(EBML >> 24));
  for (; at < limit; at += VECTOR_BYTES) {
    const bytes = v128.load(at);
    const firsts = v128.or(i8x16.eq(bytes, firstByte), i8x16.eq(bytes, firstEbmlByte));
    for (let matches = i8x16.bitmask(firsts); matches; matches &= matches - 1) {
      const match = at + ctz(matches);
      const id = loadU32(match);
      if (match < limit && (id == CLUSTER || id == EBML) && hasPlausibleChild(match, end)) return match;
    }
  }
  return limit;
}

/** Four bytes of a sample equal the id once in 4 GiB, so the first child is judged too. */
function hasPlausibleChild(at: usize, end: usize): bool {
  if (header.read(at, end) != HeaderResult.WHOLE) return false;
  if (header.read(at + header.headerBytes, end) != HeaderResult.WHOLE) return false;
  if (loadU32(at) == EBML) return header.id == EBML_VERSION || header.id == DOC_TYPE;
  if (header.id == CRC_32) return header.bodyBytes == 4;
  return (header.id == TIMESTAMP || isClusterFiller(header.id)) && header.bodyBytes <= MAX_INTEGER_BYTES;
}
