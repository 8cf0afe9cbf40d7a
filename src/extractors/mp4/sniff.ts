import { passJunk, type Signature } from '../edges/leading-junk.js';
import { passLeadingTags, sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { hasText } from '../signature.js';
import { type BoxHeader, fourLettersAt, MAX_HEADER_BYTES, parseBoxHeader } from './box-header.js';
import { MAX_MOVIE_BYTES } from './limits.js';

/** QuickTime files and media segments need not start with ftyp. */
const SURE_TYPES = ['ftyp', 'styp', 'moov', 'moof', 'mdat', 'sidx'];
/** These are words too, so a sure type must follow them. */
const PADDING_TYPES = ['free', 'skip', 'wide', 'junk', 'pnot', 'PICT', 'uuid', 'emsg', 'prft'];
const STILL_IMAGE_BRANDS = ['heic', 'heix', 'mif1', 'avif'];
const MAX_PEEK_BYTES = 1024 * 1024;
const SIZE_BYTES = 4;
const SIZE_ZEROS = 3;
const SMALL_FTYP: Signature = {
  sizeBytes: 0,
  isAt: () => false,
  firstLetters: 'ftyp',
  isAfterJunkAt: (bytes, offset) => hasText(bytes, offset - SIZE_BYTES, '\0\0\0'),
};

export function isMp4(input: ExtractorInput): Promise<boolean> {
  const { position } = input;
  return sniffAfterTags(input, () => findFirstBox(input, position));
}

/** Whether a moov box near the start announces fragments. */
export function isFragmentedMp4(input: ExtractorInput): Promise<boolean> {
  const { position } = input;
  return sniffAfterTags(input, async () => (await findFirstBox(input, position)) && announcesFragments(input));
}

/** Moves to the first box, and gives each ID3v2 tag before it to `onTag`. */
export async function passLead(input: ExtractorInput, onTag: (tag: Uint8Array) => void): Promise<void> {
  const { position } = input;
  input.keepFrom(position);
  await passLeadingTags(input, onTag);
  await findFirstBox(input, position);
}

/** Moves to the first box, and tells whether there is one. After junk, only a small ftyp box counts. */
async function findFirstBox(input: ExtractorInput, start: number): Promise<boolean> {
  // The zeros that start the size of an ftyp box pass for a tag's padding.
  input.seek(Math.max(start, input.position - SIZE_ZEROS));
  if (await startsWithBox(input)) return true;
  if (!(await passJunk(input, SMALL_FTYP))) return false;
  input.seek(input.position - SIZE_BYTES);
  return startsWithBox(input);
}

async function startsWithBox(input: ExtractorInput): Promise<boolean> {
  const found = await peekPast(input, (type) => PADDING_TYPES.includes(type));
  if (!found || !SURE_TYPES.includes(found.type)) return false;
  const brandOffset = found.offset + found.headerBytes;
  return !STILL_IMAGE_BRANDS.includes(fourLettersAt(await input.peek(brandOffset + 4), brandOffset));
}

async function announcesFragments(input: ExtractorInput): Promise<boolean> {
  const moov = await peekPast(input, (type) => !['moov', 'moof', 'mdat'].includes(type));
  if (moov?.type !== 'moov' || moov.sizeBytes > MAX_MOVIE_BYTES) return moov?.type === 'moof';
  const end = moov.offset + moov.sizeBytes;
  const bytes = await peekAtMost(input, end);
  for (
    let offset = moov.offset + moov.headerBytes, box;
    (box = parseBoxHeader(bytes, offset));
    offset += box.sizeBytes
  ) {
    if (box.type === 'mvex') return true;
  }
  return false;
}

/** The first box at the top level that is not to be passed. */
async function peekPast(
  input: ExtractorInput,
  isPassed: (type: string) => boolean,
): Promise<(BoxHeader & { offset: number }) | undefined> {
  for (let offset = 0; offset <= MAX_PEEK_BYTES;) {
    const header = parseBoxHeader(await input.peek(offset + MAX_HEADER_BYTES), offset);
    if (!header || !isPassed(header.type)) return header && { ...header, offset };
    offset += header.sizeBytes;
  }
  return undefined;
}
