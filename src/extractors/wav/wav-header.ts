import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import type { ExtractorInput } from '../extractor.js';
import { hasText } from '../signature.js';
import { parseWavFormat, type WavFormat } from './wav-format.js';

const FILE_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const DS64_SIZES_BYTES = 16;
const MAX_FORMAT_BYTES = 1024;
const MAX_CHUNKS = 4096;
const SIZE_RANGE = 2 ** 32;
/** Writers that cannot go back put a size just under 2 or 4 GiB, some of them rounded down to a page or a block. */
const PLACEHOLDER_SLACK_BYTES = 128 * 1024;

export interface WavHeader extends WavFormat {
  readonly dataStart: number;
  /** `Infinity` where the sound goes on to the end of the input. It may lie past that end. */
  readonly dataEnd: number;
}

/** Walks the chunks until it has both the format and the place of the sound. */
export async function readWavHeader(input: ExtractorInput): Promise<WavHeader> {
  const isLittleEndian = !hasText(await input.readExactly(FILE_HEADER_BYTES, 'the RIFF header'), 0, 'RIFX');
  let format: WavFormat | undefined;
  let data: { dataStart: number; dataEnd: number } | undefined;
  let ds64DataBytes: number | undefined;
  for (let count = 0; count < MAX_CHUNKS; count++) {
    const what = `the chunks before ${format ? 'data' : 'fmt'}`;
    const header = await input.readExactly(CHUNK_HEADER_BYTES, what);
    const sizeBytes = new DataView(header.buffer).getUint32(4, isLittleEndian);
    const start = input.position;
    if (hasText(header, 0, 'fmt ')) {
      const body = await input.readExactly(Math.min(sizeBytes, MAX_FORMAT_BYTES), 'the fmt chunk');
      format = parseWavFormat(body, isLittleEndian);
    } else if (hasText(header, 0, 'ds64') && sizeBytes >= DS64_SIZES_BYTES) {
      const body = await input.readExactly(DS64_SIZES_BYTES, 'the ds64 chunk');
      ds64DataBytes = Number(new DataView(body.buffer).getBigUint64(8, true));
    } else if (hasText(header, 0, 'data')) {
      data = { dataStart: start, dataEnd: start + (await dataSizeBytes(input, sizeBytes, ds64DataBytes)) };
      if (!format) input.keepFrom(start);
    }
    if (format && data) return { ...format, ...data };
    if (start + sizeBytes > (input.sizeBytes ?? Infinity)) throw malformedContainer(`cut short in ${what}`);
    input.seek(start + sizeBytes);
    // An odd chunk is followed by a byte of padding, which some writers leave out.
    if (sizeBytes % 2 && !startsWithChunkId(await input.peek(4))) input.seek(input.position + 1);
  }
  throw unsupportedContainer(`it has more than the limit of ${MAX_CHUNKS} chunks before its sound`);
}

async function dataSizeBytes(input: ExtractorInput, statedBytes: number, ds64Bytes?: number): Promise<number> {
  if (ds64Bytes) return ds64Bytes;
  // Zero is true of an empty file with tags, and false of a recording that was never closed.
  if (statedBytes === 0) return isTagChunk(await input.peek(4)) ? 0 : Infinity;
  const isPlaceholder = [SIZE_RANGE / 2, SIZE_RANGE].some(
    (limit) => statedBytes <= limit && limit - statedBytes <= PLACEHOLDER_SLACK_BYTES,
  );
  const hasOverflowed = (input.sizeBytes ?? 0) - input.position >= SIZE_RANGE;
  return isPlaceholder || hasOverflowed ? Infinity : statedBytes;
}

function isTagChunk(bytes: Uint8Array): boolean {
  return ['LIST', 'id3 ', 'ID3 '].some((id) => hasText(bytes, 0, id));
}

function startsWithChunkId(bytes: Uint8Array): boolean {
  return /^\w[\w ]{3}$/.test(String.fromCharCode(...bytes.subarray(0, 4)));
}
