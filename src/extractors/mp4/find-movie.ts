import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { tooLarge } from '../../model/limits.js';
import type { ExtractorInput } from '../extractor.js';
import { hasText } from '../signature.js';
import { Box } from './box.js';
import { type BoxHeader, MAX_HEADER_BYTES, parseBoxHeader } from './box-header.js';
import { MAX_MOVIE_BYTES } from './limits.js';

/** How much of the end is searched, in turn, for a moov box that the sizes before it do not lead to. */
const TAIL_BYTES = [256 * 1024, 2 * 1024 * 1024, 16 * 1024 * 1024];
/** The headers of a moov box and of the mvhd box in it, by which it is found. */
const SIGNATURE = { typeOffset: 4, childTypeOffset: 12 };
/** Writers put these after the tracks, so a moov box that is cut within one has lost only tags. */
const TRAILING_TYPES = ['udta', 'meta', 'free'];

export interface FoundMovie {
  readonly moov: Box;
  /** Whether samples lie before it. The input then still keeps them, as far as it must. */
  readonly followsMedia: boolean;
}

/** Hops over the boxes at the top level, and leaves the input just after the moov box. */
export async function findMovie(input: ExtractorInput): Promise<FoundMovie> {
  input.keepFrom(input.position);
  for (let followsMedia = false; ;) {
    const { position } = input;
    const bytes = await input.peek(MAX_HEADER_BYTES);
    const header = parseBoxHeader(bytes);
    if (header?.type === 'moov') return { moov: await readMovie(input, header, followsMedia), followsMedia };
    if (header?.type === 'moof') {
      throw malformedContainer('it has fragments but no moov box: the initialisation segment must come first');
    }
    followsMedia ||= header?.type === 'mdat';
    if (!header || header.sizeBytes === Infinity) {
      const problem =
        !header && bytes.length >= MAX_HEADER_BYTES
          ? `the box at byte ${position} has an impossible size`
          : 'it has no moov box: the file is cut short, or its recording was never finished';
      const found = followsMedia ? await searchTail(input) : undefined;
      if (!found) throw malformedContainer(problem);
      return { moov: await readMovie(input, found, followsMedia), followsMedia };
    }
    input.seek(position + header.sizeBytes);
  }
}

/** A writer may leave the size of mdat open, or let it wrap at 4 GiB. Moves to the last moov box, if there is one. */
async function searchTail(input: ExtractorInput): Promise<BoxHeader | undefined> {
  if (input.access === 'sequential') {
    input.seek(Number.MAX_SAFE_INTEGER);
    await input.fill(1);
  }
  const { sizeBytes = 0 } = input;
  for (const tailBytes of TAIL_BYTES) {
    const from = Math.max(0, sizeBytes - tailBytes);
    input.seek(from);
    const bytes = await input.peek(sizeBytes - from);
    for (
      let at = bytes.length;
      at > 0 && (at = bytes.lastIndexOf('m'.charCodeAt(0), at - 1)) >= SIGNATURE.typeOffset;
    ) {
      const start = at - SIGNATURE.typeOffset;
      if (!hasText(bytes, at, 'moov') || !hasText(bytes, start + SIGNATURE.childTypeOffset, 'mvhd')) continue;
      input.seek(from + start);
      return parseBoxHeader(bytes, start);
    }
    if (from === 0) break;
  }
  return undefined;
}

/** The input stands at the box's header. */
async function readMovie(input: ExtractorInput, header: BoxHeader, followsMedia: boolean): Promise<Box> {
  input.seek(input.position + header.headerBytes);
  const statedBytes = header.sizeBytes - header.headerBytes;
  const sizeBytes = statedBytes === Infinity ? await input.fill(MAX_MOVIE_BYTES + 1) : statedBytes;
  if (sizeBytes > MAX_MOVIE_BYTES) {
    throw unsupportedContainer(tooLarge('the moov box', MAX_MOVIE_BYTES));
  }
  const presentBytes = followsMedia ? Math.min(sizeBytes, await input.fill(sizeBytes)) : sizeBytes;
  const moov = new Box('moov', await input.readExactly(presentBytes, 'the moov box'));
  if (presentBytes < sizeBytes && !(moov.find('trak') && TRAILING_TYPES.includes(moov.children.at(-1)?.type ?? ''))) {
    throw malformedContainer('cut short in the moov box');
  }
  return moov;
}
