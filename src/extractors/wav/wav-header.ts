import { malformedContainer, PlaybackError, unsupportedContainer } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { hasText, indexOfText } from '../signature.js';
import { CHUNK_HEADER_BYTES, startsWithChunkId } from './chunks.js';
import { findSoundEnd } from './sound-end.js';
import { parseWavFormat, type WavFormat } from './wav-format.js';
import { isTagChunk, WavTags } from './wav-tags.js';

const FILE_HEADER_BYTES = 12;
const DS64_SIZES_BYTES = 16;
const FACT_BYTES = 4;
/** Enough for all the 256 predictors that Microsoft ADPCM may have. */
const MAX_FORMAT_BYTES = 2048;
const CHUNK_SEARCH_BYTES = 64 * 1024;
const MAX_CHUNKS = 4096;

export interface WavHeader extends WavFormat {
  readonly dataStart: number;
  /** `Infinity` where the sound goes on to the end of the input. It may lie past that end. */
  readonly dataEnd: number;
  /** Where another file may follow. */
  readonly fileEnd: number;
  /** The length that a `fact` chunk before the sound states. */
  readonly factFrames: number | undefined;
  readonly metadata: MediaMetadata;
}

/** Walks the chunks until it has both the format and the place of the sound, and on to the end if it can come back. */
export async function readWavHeader(input: ExtractorInput): Promise<WavHeader> {
  const fileStart = input.position;
  const fileHeader = await input.readExactly(FILE_HEADER_BYTES, 'the RIFF header');
  const isLittleEndian = !hasText(fileHeader, 0, 'RIFX');
  const statedEnd = fileStart + CHUNK_HEADER_BYTES + new DataView(fileHeader.buffer).getUint32(4, isLittleEndian);
  const tags = new WavTags(isLittleEndian);
  let format: WavFormat | undefined;
  let data: { dataStart: number; dataEnd: number } | undefined;
  let ds64DataBytes: number | undefined;
  let factFrames: number | undefined;
  for (let count = 0; count < MAX_CHUNKS; count++) {
    const what = `the chunks before ${format ? 'data' : 'fmt'}`;
    const header = await input.readExactly(CHUNK_HEADER_BYTES, what);
    const sizeBytes = new DataView(header.buffer).getUint32(4, isLittleEndian);
    const start = input.position;
    if (!data) input.keepFrom(start);
    if (hasText(header, 0, 'fmt ')) {
      const body = await input.readExactly(Math.min(sizeBytes, MAX_FORMAT_BYTES), 'the fmt chunk');
      format = parseWavFormat(body, isLittleEndian);
    } else if (hasText(header, 0, 'ds64') && sizeBytes >= DS64_SIZES_BYTES) {
      const body = await input.readExactly(DS64_SIZES_BYTES, 'the ds64 chunk');
      ds64DataBytes = Number(new DataView(body.buffer).getBigUint64(8, true));
    } else if (hasText(header, 0, 'fact') && sizeBytes >= FACT_BYTES) {
      const body = await input.readExactly(FACT_BYTES, 'the fact chunk');
      factFrames = new DataView(body.buffer).getUint32(0, isLittleEndian);
    } else if (hasText(header, 0, 'data')) {
      input.keepFrom(start);
      const stated = { dataBytes: sizeBytes, ds64DataBytes, fileEnd: statedEnd, isLittleEndian };
      data = { dataStart: start, dataEnd: await findSoundEnd(input, stated) };
    } else if (isTagChunk(header)) await tags.read(input, header, sizeBytes);
    if (format && data) {
      const end = Math.max(data.dataEnd, hasText(header, 0, 'data') ? start : start + sizeBytes);
      await readLaterTags(input, tags, { start, sizeBytes: end - start, isLittleEndian });
      const fileEnd = Math.max(end, hasText(fileHeader, 0, 'RIF') ? statedEnd : 0);
      return { ...format, ...data, fileEnd, factFrames, metadata: tags.toMetadata(format.format.sampleRate ?? 1) };
    }
    const fits = start + sizeBytes <= (input.sizeBytes ?? Infinity);
    if (fits) await skipChunk(input, start, sizeBytes);
    const { position } = input;
    if (fits && startsWithChunkId(await input.peek(4))) continue;
    if (!data && (await findChunk(input, start, format ? 'data' : 'fmt '))) continue;
    if (!fits) throw malformedContainer(`cut short in ${what}`);
    input.seek(position);
  }
  throw unsupportedContainer(tooMany('WAV chunks before the sound', MAX_CHUNKS));
}

/** Reads the tags after a chunk. Whatever is wrong there, the sound can still be played. */
async function readLaterTags(
  input: ExtractorInput,
  tags: WavTags,
  { start, sizeBytes, isLittleEndian }: { start: number; sizeBytes: number; isLittleEndian: boolean },
): Promise<void> {
  const end = input.access === 'sequential' ? 0 : (input.sizeBytes ?? 0);
  try {
    for (let count = 0; count < MAX_CHUNKS && start + sizeBytes + CHUNK_HEADER_BYTES < end; count++) {
      await skipChunk(input, start, sizeBytes);
      const header = await input.readExactly(CHUNK_HEADER_BYTES, 'a chunk header');
      if (!startsWithChunkId(header)) return;
      [start, sizeBytes] = [input.position, new DataView(header.buffer).getUint32(4, isLittleEndian)];
      if (isTagChunk(header)) await tags.read(input, header, sizeBytes);
    }
  } catch (thrown) {
    if (!(thrown instanceof PlaybackError)) throw thrown;
  }
}

/** After a chunk whose size is wrong: moves to the first `id` soon after its start, if there is one. */
async function findChunk(input: ExtractorInput, start: number, id: string): Promise<boolean> {
  input.seek(start);
  const bytes = await peekAtMost(input, CHUNK_SEARCH_BYTES);
  for (let at = -1; (at = indexOfText(bytes, id, at + 1)) >= 0;) {
    // Text has the word too, as in "metadata", but more text follows it there.
    const size = bytes.subarray(at + 4, at + CHUNK_HEADER_BYTES);
    if (size.every((byte) => byte >= 0x20 && byte < 0x7f)) continue;
    input.seek(start + at);
    return true;
  }
  return false;
}

async function skipChunk(input: ExtractorInput, start: number, sizeBytes: number): Promise<void> {
  input.seek(start + sizeBytes);
  // An odd chunk is followed by a byte of padding, which some writers leave out.
  if (sizeBytes % 2 && !startsWithChunkId(await input.peek(4))) input.seek(input.position + 1);
}
