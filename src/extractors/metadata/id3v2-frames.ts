import { definedFields } from '../../model/defined-fields.js';
import type { Artwork, Chapter, MetadataEntry } from '../../model/media-metadata.js';
import { type Id3Frame, splitFrames } from './id3v2-framing.js';
import { MAX_TAG_ENTRIES } from './limits.js';
import { TagReader } from './tag-reader.js';
import { byteOrderMarkOf, decodeLatin1, decodeUtf16, decodeUtf8OrLatin1, untilZero } from './text-encodings.js';

const ENCODING = { latin1: 0, utf16: 1, utf16Be: 2, utf8: 3 };
const NO_TIME = 0xffffffff;

/** The later names of those frames of 2.2 that are read for more than their text. */
// prettier-ignore
const LATER_IDS: Readonly<Partial<Record<string, string>>> = {
  TT2: 'TIT2', TP1: 'TPE1', TP2: 'TPE2', TAL: 'TALB', TCM: 'TCOM', TCO: 'TCON', TRK: 'TRCK', TPA: 'TPOS', TYE: 'TYER',
  TDA: 'TDAT', TXX: 'TXXX', WXX: 'WXXX', COM: 'COMM', ULT: 'USLT', PIC: 'APIC', GEO: 'GEOB', UFI: 'UFID',
};

export interface FrameContent extends Omit<MetadataEntry, 'scheme' | 'key'> {
  readonly picture?: Artwork;
  readonly chapter?: Chapter;
}

export function laterIdOf(id: string): string {
  return LATER_IDS[id] ?? id;
}

/** What a frame says. One that is unknown, compressed, encrypted or damaged gives its bytes. */
export function readFrame(frame: Id3Frame): FrameContent {
  const reader = new FrameReader(frame.body);
  const content = frame.isOpaque ? undefined : readKnownFrame(frame, reader);
  return content && reader.isSound ? definedFields(content) : { data: new Uint8Array(frame.body) };
}

function readKnownFrame(frame: Id3Frame, reader: FrameReader): FrameContent | undefined {
  const id = laterIdOf(frame.id);
  switch (id) {
    case 'TXXX':
      return { description: reader.readEncoding().text(), values: reader.texts() };
    case 'WXXX':
      return { description: reader.readEncoding().text(), values: [reader.plainText()] };
    case 'COMM':
    case 'USLT': {
      const language = decodeLatin1(untilZero(reader.readEncoding().take(3))).trim() || undefined;
      return { language, description: reader.text(), values: reader.texts() };
    }
    case 'PRIV':
    case 'UFID':
      return { description: reader.plainText(), data: reader.copyRest() };
    case 'GEOB': {
      const mimeType = reader.readEncoding().plainText();
      return { mimeType, fileName: reader.text(), description: reader.text(), data: reader.copyRest() };
    }
    case 'APIC':
      return readPicture(frame, reader);
    case 'CHAP':
      return readChapter(frame, reader);
    case 'CTOC': {
      const [description, , count] = [reader.plainText(), reader.uint(1), reader.uint(1)];
      return { description, values: Array.from({ length: count }, () => reader.plainText()) };
    }
  }
  if (id.startsWith('T')) return { values: reader.readEncoding().texts() };
  return id.startsWith('W') ? { values: [reader.plainText()] } : undefined;
}

function readPicture({ version }: Id3Frame, reader: FrameReader): FrameContent {
  reader.readEncoding();
  const type = (version === 2 ? decodeLatin1(reader.take(3)) : reader.plainText()).toLowerCase();
  const mimeType = (/^\w+$/.test(type) ? `image/${type}` : type).replace('/jpg', '/jpeg');
  const [pictureType, description, data] = [reader.uint(1), reader.text(), reader.copyRest()];
  return { mimeType, description, data, picture: { data, mimeType, pictureType, description } };
}

/** ID3v2 Chapter Frame Addendum, 3.1. Only text frames inside are read, so chapters cannot nest. */
function readChapter({ version }: Id3Frame, reader: FrameReader): FrameContent | undefined {
  const [description, startMs, endMs] = [reader.plainText(), reader.uint(4), reader.uint(4)];
  // The same span as byte offsets.
  reader.take(8);
  if (startMs === NO_TIME) return undefined;
  const titleFrame = splitFrames(reader.takeRest(), version).find(({ id }) => id === 'TIT2');
  const values = titleFrame && readFrame(titleFrame).values;
  const chapter = { startUs: startMs * 1000, endUs: endMs === NO_TIME ? undefined : endMs * 1000, title: values?.[0] };
  return { description, values, chapter };
}

class FrameReader extends TagReader {
  #encoding = ENCODING.latin1;
  /** Often only the first string has a byte-order mark. Taggers that write none ran on Windows. */
  #byteOrder: 'le' | 'be' = 'le';

  get isSound(): boolean {
    return !this.isOverrun && this.#encoding <= ENCODING.utf8;
  }

  readEncoding(): this {
    this.#encoding = this.uint(1);
    if (this.#encoding === ENCODING.utf16Be) this.#byteOrder = 'be';
    return this;
  }

  /** Taggers write UTF-8 where Latin-1 is due, and the other way round. */
  plainText(): string {
    return decodeUtf8OrLatin1(this.takeTerminated());
  }

  text(): string {
    if (this.#encoding !== ENCODING.utf16 && this.#encoding !== ENCODING.utf16Be) return this.plainText();
    const bytes = this.takeTerminated(2);
    this.#byteOrder = byteOrderMarkOf(bytes) ?? this.#byteOrder;
    return decodeUtf16(bytes, this.#byteOrder);
  }

  /** The strings up to the end, without the empty ones that padding makes there. */
  texts(): string[] {
    const values = [];
    do values.push(this.text());
    while (this.remainingBytes && values.length < MAX_TAG_ENTRIES);
    while (values.length > 1 && !values.at(-1)) values.pop();
    return values;
  }

  copyRest(): Uint8Array {
    return new Uint8Array(this.takeRest());
  }
}
