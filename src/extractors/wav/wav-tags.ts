import { definedFields } from '../../model/defined-fields.js';
import { type Chapter, type MediaMetadata, mergeMetadata, type MetadataEntry } from '../../model/media-metadata.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { parseId3v2 } from '../metadata/id3v2.js';
import { MAX_TAG_BYTES, MAX_TAG_ENTRIES } from '../metadata/limits.js';
import { metadataFromTags, orderChapters } from '../metadata/tag-fields.js';
import { decodeLatin1, decodeUtf8OrLatin1, untilZero } from '../metadata/text-encodings.js';
import { hasText } from '../signature.js';
import { CHUNK_HEADER_BYTES, startsWithChunkId } from './chunks.js';

const ID_BYTES = 4;
const CUE_POINT = { sizeBytes: 24, frameOffset: 20 };
const VORBIS_NAMES: Readonly<Partial<Record<string, string>>> = {
  INAM: 'TITLE',
  IART: 'ARTIST',
  IPRD: 'ALBUM',
  IMUS: 'COMPOSER',
  IGNR: 'GENRE',
  ICMT: 'COMMENT',
  ICRD: 'DATE',
  ITRK: 'TRACKNUMBER',
  IPRT: 'TRACK',
};

export function isTagChunk(header: Uint8Array): boolean {
  return ['LIST', 'id3 ', 'ID3 ', 'cue '].some((id) => hasText(header, 0, id));
}

/** Gathers what the chunks around the sound say of it. A damaged one gives what comes before the damage. */
export class WavTags {
  readonly #isLittleEndian: boolean;
  readonly #info: MetadataEntry[] = [];
  readonly #cueFrames = new Map<number, number>();
  readonly #cueLabels = new Map<number, string>();
  #id3: MediaMetadata = {};
  #allowedBytes = MAX_TAG_BYTES;

  constructor(isLittleEndian: boolean) {
    this.#isLittleEndian = isLittleEndian;
  }

  /** Peeks at the body of a chunk for which `isTagChunk` holds. */
  async read(input: ExtractorInput, header: Uint8Array, sizeBytes: number): Promise<void> {
    if (sizeBytes > this.#allowedBytes) return;
    this.#allowedBytes -= sizeBytes;
    const body = await peekAtMost(input, sizeBytes);
    if (hasText(header, 0, 'cue ')) this.#readCuePoints(body);
    else if (hasText(header, 0, 'LIST')) this.#readList(body);
    else if (!this.#id3.entries) this.#id3 = parseId3v2(body);
  }

  /** ID3 wins over INFO, since it states its encoding. */
  toMetadata(sampleRate: number): MediaMetadata {
    const chapters = [...this.#cueFrames].map(([id, frame]): Chapter => ({
      startUs: Math.round((frame * US_PER_SECOND) / sampleRate),
      title: this.#cueLabels.get(id),
    }));
    const info = metadataFromTags(this.#info, ({ key }) => VORBIS_NAMES[key]);
    return mergeMetadata(this.#id3, definedFields({ ...info, chapters: orderChapters(chapters) }));
  }

  #readCuePoints(body: Uint8Array): void {
    const { sizeBytes, frameOffset } = CUE_POINT;
    for (let at = 4; at + sizeBytes <= body.length && this.#cueFrames.size < MAX_TAG_ENTRIES; at += sizeBytes) {
      this.#cueFrames.set(this.#uint32(body, at), this.#uint32(body, at + frameOffset));
    }
  }

  #readList(list: Uint8Array): void {
    const isInfo = hasText(list, 0, 'INFO');
    let at = ID_BYTES;
    while (at + CHUNK_HEADER_BYTES <= list.length && this.#info.length + this.#cueLabels.size < MAX_TAG_ENTRIES) {
      const key = decodeLatin1(list.subarray(at, at + ID_BYTES));
      const sizeBytes = this.#uint32(list, at + ID_BYTES);
      const end = at + CHUNK_HEADER_BYTES + sizeBytes;
      if (end > list.length || !startsWithChunkId(list.subarray(at))) return;
      const body = list.subarray(end - sizeBytes, end);
      if (isInfo) this.#info.push({ scheme: 'riff', key, values: [textOf(body)] });
      else if (key === 'labl' && sizeBytes >= 4) this.#cueLabels.set(this.#uint32(body, 0), textOf(body.subarray(4)));
      // Some writers leave out the padding after an odd size.
      at = end + (list[end] === 0 ? 1 : 0);
    }
  }

  #uint32(bytes: Uint8Array, offset: number): number {
    return new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, this.#isLittleEndian);
  }
}

function textOf(bytes: Uint8Array): string {
  return decodeUtf8OrLatin1(untilZero(bytes));
}
