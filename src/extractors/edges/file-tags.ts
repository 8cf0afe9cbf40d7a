// The tags at the two ends of a file of frames.
import { type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { APE_FOOTER_BYTES, apeSizeAt, parseApeTag } from '../metadata/ape-tag.js';
import { ID3V1_BYTES, parseId3v1 } from '../metadata/id3v1.js';
import { ID3V2_HEADER_BYTES, id3v2SizeAt } from '../metadata/id3v2-size.js';
import { parseId3v2 } from '../metadata/id3v2.js';
import { MAX_TAG_BYTES } from '../metadata/limits.js';
import { decodeLatin1 } from '../metadata/text-encodings.js';
import { hasText } from '../signature.js';
import { passLeadingTags } from './leading-tags.js';

const MAX_TRAILING_TAGS = 8;
/** One read of this much usually holds all the trailing tags. */
const TAIL_BYTES = 16 * 1024;
/** Six digits of size, and `LYRICS200`. */
const LYRICS3_FOOTER_BYTES = 15;

export interface TrailingTags {
  /** Where the first of them starts, or else the size of the input. */
  readonly position: number;
  readonly metadata: MediaMetadata;
}

interface TrailingTag {
  readonly sizeBytes: number;
  readonly parse?: (bytes: Uint8Array) => MediaMetadata;
}

/** Leaves the input after them. Where tags disagree, the first wins. */
export async function readLeadingTags(input: ExtractorInput): Promise<MediaMetadata> {
  let metadata: MediaMetadata = {};
  await passLeadingTags(input, (tag) => (metadata = mergeMetadata(metadata, parseId3v2(tag))));
  return metadata;
}

/** ID3v1, APE, Lyrics3 and ID3v2 with a footer, in any order. The innermost wins, since ID3v1 says the least. */
export async function readTrailingTags(input: ExtractorInput, start: number, end: number): Promise<TrailingTags> {
  const tailPosition = Math.max(start, end - TAIL_BYTES);
  input.seek(tailPosition);
  const tail = (await input.peek(end - tailPosition)).slice(0, end - tailPosition);
  const bytesBefore = async (position: number, sizeBytes: number): Promise<Uint8Array> => {
    const from = Math.max(start, position - sizeBytes);
    if (from >= tailPosition) return tail.subarray(from - tailPosition, position - tailPosition);
    input.seek(from);
    return peekAtMost(input, position - from);
  };

  let [position, metadata]: [number, MediaMetadata] = [end, {}];
  for (let count = 0; count < MAX_TRAILING_TAGS; count++) {
    const tag = tagThatEnds(await bytesBefore(position, ID3V1_BYTES));
    if (!tag || tag.sizeBytes > Math.min(position - start, MAX_TAG_BYTES)) break;
    if (tag.parse) metadata = mergeMetadata(tag.parse(await bytesBefore(position, tag.sizeBytes)), metadata);
    position -= tag.sizeBytes;
  }
  return { position, metadata };
}

function tagThatEnds(bytes: Uint8Array): TrailingTag | undefined {
  const apeBytes = apeSizeAt(bytes, bytes.length - APE_FOOTER_BYTES);
  if (apeBytes) return { sizeBytes: apeBytes, parse: parseApeTag };
  const id3v2Bytes = id3v2SizeAt(bytes, bytes.length - ID3V2_HEADER_BYTES, '3DI');
  if (id3v2Bytes) return { sizeBytes: id3v2Bytes, parse: parseId3v2 };
  const lyrics = /^(\d{6})LYRICS200$/.exec(decodeLatin1(bytes.subarray(-LYRICS3_FOOTER_BYTES)));
  if (lyrics) return { sizeBytes: Number(lyrics[1]) + LYRICS3_FOOTER_BYTES };
  const isId3v1 = bytes.length === ID3V1_BYTES && hasText(bytes, 0, 'TAG');
  return isId3v1 ? { sizeBytes: ID3V1_BYTES, parse: parseId3v1 } : undefined;
}
