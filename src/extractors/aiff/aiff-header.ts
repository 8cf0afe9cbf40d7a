import { malformedContainer, PlaybackError, unsupportedContainer } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { type MediaMetadata, mergeMetadata, type MetadataEntry } from '../../model/media-metadata.js';
import type { ExtractorInput } from '../extractor.js';
import { parseId3v2 } from '../metadata/id3v2.js';
import { MAX_TAG_BYTES } from '../metadata/limits.js';
import { metadataFromTags } from '../metadata/tag-fields.js';
import { decodeLatin1, decodeUtf8OrLatin1, untilZero } from '../metadata/text-encodings.js';
import { hasText } from '../signature.js';
import { type AiffFormat, COMMON_BYTES, parseAiffFormat } from './aiff-format.js';

const FILE_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
/** The offset of the sound and a hint for aligning it. */
const SOUND_HEADER_BYTES = 8;
const MAX_CHUNKS = 4096;
const CHUNK_ID = /^[ -~]{4}$/;
const VORBIS_NAMES = new Map([
  ['NAME', 'TITLE'],
  ['AUTH', 'ARTIST'],
  ['ANNO', 'COMMENT'],
  ['(c) ', 'COPYRIGHT'],
]);

export interface AiffHeader extends AiffFormat {
  readonly dataStart: number;
  /** `Infinity` where the sound goes on to the end of the input. It may lie past that end. */
  readonly dataEnd: number;
  readonly metadata: MediaMetadata;
}

/** Walks the chunks until it has both the format and the place of the sound, and on to the end if it can come back. */
export async function readAiffHeader(input: ExtractorInput): Promise<AiffHeader> {
  const chunks = new AiffChunks(hasText(await input.readExactly(FILE_HEADER_BYTES, 'the FORM header'), 8, 'AIFC'));
  let count = 0;
  while (!chunks.format || !chunks.sound) {
    if (++count > MAX_CHUNKS) throw unsupportedContainer(tooMany('AIFF chunks before the sound', MAX_CHUNKS));
    await chunks.readNext(input);
  }
  const end = input.access === 'sequential' ? 0 : (input.sizeBytes ?? 0);
  try {
    while (++count <= MAX_CHUNKS && chunks.nextPosition + CHUNK_HEADER_BYTES < end) await chunks.readNext(input);
  } catch (thrown) {
    // Whatever is wrong after the sound, it can still be played.
    if (!(thrown instanceof PlaybackError)) throw thrown;
  }
  const { format, sound } = chunks;
  // What the chunk holds beyond the stated count is padding.
  const countedEnd = sound.start + (format.blockCount || Infinity) * format.blockBytes;
  return { ...format, dataStart: sound.start, dataEnd: Math.min(sound.end, countedEnd), metadata: chunks.metadata };
}

class AiffChunks {
  format: AiffFormat | undefined;
  sound: { readonly start: number; readonly end: number } | undefined;
  nextPosition = FILE_HEADER_BYTES;
  readonly #hasCompression: boolean;
  readonly #texts: MetadataEntry[] = [];
  #id3: MediaMetadata = {};
  #allowedTagBytes = MAX_TAG_BYTES;

  constructor(hasCompression: boolean) {
    this.#hasCompression = hasCompression;
  }

  /** ID3 wins, since it states its encoding. */
  get metadata(): MediaMetadata {
    const texts = metadataFromTags(this.#texts, ({ key }) => VORBIS_NAMES.get(key));
    return mergeMetadata(this.#id3, texts);
  }

  async readNext(input: ExtractorInput): Promise<void> {
    const what = `the chunks before ${this.format ? 'SSND' : 'COMM'}`;
    if (this.nextPosition >= (input.sizeBytes ?? Infinity)) throw malformedContainer(`cut short in ${what}`);
    input.seek(this.nextPosition);
    // An odd chunk is followed by a zero, which some writers leave out.
    if ((await input.peek(1))[0] === 0) input.seek(input.position + 1);
    const header = await input.readExactly(CHUNK_HEADER_BYTES, what);
    const id = decodeLatin1(header.subarray(0, 4));
    if (!CHUNK_ID.test(id)) throw malformedContainer(`junk among ${what}`);
    const sizeBytes = new DataView(header.buffer).getUint32(4);
    this.nextPosition = input.position + sizeBytes;
    if (id === 'COMM') {
      const body = await input.readExactly(Math.min(sizeBytes, COMMON_BYTES), 'the COMM chunk');
      this.format ??= parseAiffFormat(body, this.#hasCompression);
    } else if (id === 'SSND') await this.#noteSound(input, sizeBytes);
    else await this.#readTag(input, id, sizeBytes);
  }

  async #noteSound(input: ExtractorInput, sizeBytes: number): Promise<void> {
    if (this.sound) return;
    const header = await input.readExactly(SOUND_HEADER_BYTES, 'the SSND chunk');
    // A writer that cannot go back leaves the size at zero.
    if (sizeBytes < SOUND_HEADER_BYTES) this.nextPosition = Infinity;
    this.sound = { start: input.position + new DataView(header.buffer).getUint32(0), end: this.nextPosition };
    input.keepFrom(input.position);
  }

  async #readTag(input: ExtractorInput, id: string, sizeBytes: number): Promise<void> {
    const isId3 = id.toUpperCase() === 'ID3 ';
    if (!(isId3 || VORBIS_NAMES.has(id)) || sizeBytes > this.#allowedTagBytes) return;
    this.#allowedTagBytes -= sizeBytes;
    const body = (await input.peek(sizeBytes)).subarray(0, sizeBytes);
    if (!isId3) this.#texts.push({ scheme: 'aiff', key: id, values: [decodeUtf8OrLatin1(untilZero(body))] });
    else if (!this.#id3.entries) this.#id3 = parseId3v2(body);
  }
}
