// Where the sound of a WAV file ends, whatever its data chunk states.
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { hasText } from '../signature.js';
import { CHUNK_HEADER_BYTES, startsWithChunkId } from './chunks.js';
import { isTagChunk } from './wav-tags.js';

const SIZE_RANGE = 2 ** 32;
/** Writers that cannot go back put a size just under 2 or 4 GiB, some of them rounded down to a page or a block. */
const PLACEHOLDER_SLACK_BYTES = 64 * 1024;
const TAIL_BYTES = 16 * 1024;
/** Less than this between the sound and the end of the file is padding, or a slip in the file's size. */
const MIN_UNSTATED_BYTES = 64;

export interface StatedSizes {
  readonly dataBytes: number;
  readonly ds64DataBytes: number | undefined;
  /** By the RIFF header. */
  readonly fileEnd: number;
  readonly isLittleEndian: boolean;
}

/** For sound that starts at the input's position. `Infinity` for the end of the input, which it may also lie past. */
export async function findSoundEnd(input: ExtractorInput, stated: StatedSizes): Promise<number> {
  const { position: start, sizeBytes, access } = input;
  const end = start + (await soundBytesOf(input, stated));
  if (access === 'sequential' || sizeBytes === undefined) return end;
  if (end > sizeBytes) return access === 'local' ? ((await findLastTags(input, start, sizeBytes, stated)) ?? end) : end;
  const { fileEnd } = stated;
  if (fileEnd > sizeBytes || !(await goesOn(input, end, fileEnd))) return end;
  return (await findLastTags(input, end, fileEnd, stated)) ?? fileEnd;
}

async function soundBytesOf(input: ExtractorInput, { dataBytes, ds64DataBytes }: StatedSizes): Promise<number> {
  if (ds64DataBytes) return ds64DataBytes;
  // Zero is true of an empty file with tags, and false of a recording that was never closed.
  if (dataBytes === 0) return isTagChunk(await input.peek(4)) ? 0 : Infinity;
  const isPlaceholder = [SIZE_RANGE / 2, SIZE_RANGE].some(
    (limit) => dataBytes <= limit && limit - dataBytes <= PLACEHOLDER_SLACK_BYTES,
  );
  const hasOverflowed = (input.sizeBytes ?? 0) - input.position >= SIZE_RANGE;
  return isPlaceholder || hasOverflowed ? Infinity : dataBytes;
}

/** Whether the RIFF header counts bytes after the stated end of the sound that are no chunk, tag or padding. */
async function goesOn(input: ExtractorInput, end: number, fileEnd: number): Promise<boolean> {
  if (fileEnd - end < MIN_UNSTATED_BYTES) return false;
  input.seek(end);
  const bytes = await peekAtMost(input, MIN_UNSTATED_BYTES);
  const paddingBytes = bytes.findIndex(Boolean);
  if (paddingBytes < 0 || ['ID3', 'TAG'].some((text) => hasText(bytes, paddingBytes, text))) return false;
  return ![0, 1, paddingBytes].some((offset) => startsWithChunkId(bytes.subarray(offset)));
}

/** The start of a row of tag chunks that ends exactly at `end`. */
async function findLastTags(
  input: ExtractorInput,
  start: number,
  end: number,
  { isLittleEndian }: StatedSizes,
): Promise<number | undefined> {
  const position = Math.max(start, end - TAIL_BYTES);
  input.seek(position);
  const bytes = await peekAtMost(input, end - position);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let first = bytes.length;
  for (let at = first - CHUNK_HEADER_BYTES; at >= 0; at--) {
    const paddingBytes = first - at - CHUNK_HEADER_BYTES - view.getUint32(at + 4, isLittleEndian);
    if ((paddingBytes === 0 || paddingBytes === 1) && isTagChunk(bytes.subarray(at))) first = at;
  }
  return first < bytes.length ? position + first : undefined;
}
