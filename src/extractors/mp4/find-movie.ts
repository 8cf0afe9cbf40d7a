import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { tooLarge } from '../../model/limits.js';
import type { ExtractorInput } from '../extractor.js';
import { Box } from './box.js';
import { MAX_HEADER_BYTES, parseBoxHeader } from './box-header.js';
import { MAX_MOVIE_BYTES } from './limits.js';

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
    if (!header && bytes.length >= MAX_HEADER_BYTES) {
      throw malformedContainer(`the box at byte ${position} has an impossible size`);
    }
    if (header?.type === 'moov') {
      input.seek(position + header.headerBytes);
      return { moov: await readMovie(input, header.sizeBytes - header.headerBytes), followsMedia };
    }
    if (header?.type === 'moof') {
      throw malformedContainer('it has fragments but no moov box: the initialisation segment must come first');
    }
    if (!header || header.sizeBytes === Infinity) {
      throw malformedContainer('it has no moov box: the file is cut short, or its recording was never finished');
    }
    followsMedia ||= header.type === 'mdat';
    input.seek(position + header.sizeBytes);
  }
}

async function readMovie(input: ExtractorInput, statedBytes: number): Promise<Box> {
  const sizeBytes = statedBytes === Infinity ? await input.fill(MAX_MOVIE_BYTES + 1) : statedBytes;
  if (sizeBytes > MAX_MOVIE_BYTES) {
    throw unsupportedContainer(tooLarge('the moov box', MAX_MOVIE_BYTES));
  }
  return new Box('moov', await input.readExactly(sizeBytes, 'the moov box'));
}
