// RFC 9639 section 8.
import { unsupportedContainer } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';
import { framesToUs } from '../../model/time.js';
import {
  BLOCK_HEADER_BYTES,
  FLAC_MARKER,
  type FlacStreamInfo,
  parseFlacStreamInfo,
  STREAM_INFO_BYTES,
} from '../codecs/flac-stream-info.js';
import { findSignature } from '../edges/leading-junk.js';
import type { ExtractorInput } from '../extractor.js';
import type { SeekPoint } from '../seek-points.js';
import { inferStreamInfo } from './bare-frames.js';
import { BlockType, blockTypeOf, metadataOfBlock } from './metadata-blocks.js';
import { FLAC_SIGNATURE } from './signature.js';

const IS_LAST = 0x80;
const MAX_BLOCKS = 1024;
const SEEK_POINT_BYTES = 18;

export interface FlacHeader {
  readonly info: FlacStreamInfo;
  readonly metadata: MediaMetadata;
  /** Where frames start, at the earliest. */
  readonly soundPosition: number;
  /** As the seek table states them. */
  readonly points: readonly SeekPoint[];
}

export async function readFlacHeader(input: ExtractorInput): Promise<FlacHeader> {
  const inferred = (await findSignature(input, FLAC_SIGNATURE)) ? undefined : await inferStreamInfo(input);
  if (inferred) return { info: inferred, metadata: {}, soundPosition: input.position, points: [] };
  const start = await input.readExactly(FLAC_MARKER.length + BLOCK_HEADER_BYTES + STREAM_INFO_BYTES, 'the FLAC header');
  const info = parseFlacStreamInfo(start);
  let metadata: MediaMetadata = {};
  let table: Uint8Array = new Uint8Array(0);
  for (let count = 0, isLast = start[FLAC_MARKER.length] & IS_LAST; !isLast; count++) {
    if (count === MAX_BLOCKS) throw unsupportedContainer(tooMany('FLAC metadata blocks', MAX_BLOCKS));
    const header = await input.peek(BLOCK_HEADER_BYTES);
    const type = blockTypeOf(header);
    const sizeBytes = BLOCK_HEADER_BYTES + ((header[1] << 16) | (header[2] << 8) | header[3]);
    // After a wrong size or a missing last flag this is no block, and the search for frames starts here.
    const isBlock = type > BlockType.STREAM_INFO && type <= BlockType.PICTURE;
    if (!isBlock || input.position + sizeBytes > (input.sizeBytes ?? Infinity)) break;
    isLast = header[0] & IS_LAST;
    if (type === BlockType.PADDING) {
      input.seek(input.position + sizeBytes);
      continue;
    }
    const block = await input.readExactly(sizeBytes, 'a FLAC metadata block');
    if (type === BlockType.SEEK_TABLE) table = block.subarray(BLOCK_HEADER_BYTES);
    else metadata = mergeMetadata(metadata, metadataOfBlock(block));
  }
  const soundPosition = input.position;
  const points = parseSeekTable(table, soundPosition, info.sampleRate);
  return { info, metadata, soundPosition, points };
}

function parseSeekTable(table: Uint8Array, soundPosition: number, sampleRate: number): SeekPoint[] {
  const view = new DataView(table.buffer, table.byteOffset, table.length);
  const points = [];
  for (let at = 0; at + SEEK_POINT_BYTES <= table.length; at += SEEK_POINT_BYTES) {
    const [frame, offset] = [Number(view.getBigInt64(at)), Number(view.getBigInt64(at + 8))];
    const isPlaceholder = frame < 0;
    if (!isPlaceholder) points.push({ position: soundPosition + offset, timeUs: framesToUs(frame, sampleRate) });
  }
  return points;
}
