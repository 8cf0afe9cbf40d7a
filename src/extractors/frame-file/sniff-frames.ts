import { startsKnownFile } from '../edges/leading-junk.js';
import { sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';
import { id3v2SizeAt } from '../metadata/id3v2-size.js';
import { hasText } from '../signature.js';
import { AC3_SYNTAX, ADTS_SYNTAX, type FrameSyntax, MPEG_AUDIO_SYNTAX } from './frame-syntaxes.js';

export type { FrameSyntax };

const RUN_FRAMES = 4;
/** The search widens in steps, so that a live stream is not kept waiting for bytes that it does not need. */
const SEARCH_STEPS_BYTES = [2, 8, 32, 160].map((kibibytes) => kibibytes * 1024);
/** A run of any of these ends the search for another, which would keep a radio stream waiting for seconds. */
const COMMON_SYNTAXES = [MPEG_AUDIO_SYNTAX, ADTS_SYNTAX, AC3_SYNTAX];

/** Whether a run of frames follows any ID3 tags and some junk. */
export function sniffFrames(input: ExtractorInput, syntax: FrameSyntax): Promise<boolean> {
  return sniffAfterTags(input, async () => (await findFirstFrame(input, syntax)) !== undefined);
}

/** The position of the first run of frames from here on, unless the input turns out to be something else. */
export async function findFirstFrame(input: ExtractorInput, syntax: FrameSyntax): Promise<number | undefined> {
  for (const searchBytes of SEARCH_STEPS_BYTES) {
    const bytes = await peekAtMost(input, searchBytes);
    if (startsKnownFile(bytes, input.position)) break;
    const isAll = bytes.length < searchBytes;
    const offset = findRun(bytes, syntax, isAll, bytes.length);
    const rivals = COMMON_SYNTAXES.filter((other) => other !== syntax);
    if (rivals.some((rival) => findRun(bytes, rival, false, offset ?? bytes.length) !== undefined)) break;
    if (offset !== undefined) return input.position + offset;
    if (isAll) break;
  }
  return undefined;
}

function findRun(bytes: Uint8Array, syntax: FrameSyntax, isAll: boolean, endOffset: number): number | undefined {
  for (let at = -1; (at = bytes.indexOf(syntax.firstByte, at + 1)) >= 0 && at < endOffset;) {
    if (isRun(bytes, at, syntax, isAll)) return at;
  }
  return undefined;
}

/** With `isAll`, the end of the bytes may cut a run short: to one whole frame, if no junk comes before it. */
function isRun(bytes: Uint8Array, start: number, syntax: FrameSyntax, isAll: boolean): boolean {
  const runFrames = (start ? syntax.runAfterJunkAt?.(bytes, start) : undefined) ?? RUN_FRAMES;
  if (runFrames === Infinity) return false;
  const signature = syntax.signatureAt?.(bytes, start);
  for (let count = 0, offset = start; count < runFrames; count++) {
    offset += id3v2SizeAt(bytes, offset);
    const isAtEnd = offset + syntax.headerBytes > bytes.length || hasText(bytes, offset, 'TAG');
    if (isAtEnd) return isAll && (start ? count >= RUN_FRAMES : count > 1 || (count > 0 && offset <= bytes.length));
    const sizeBytes = syntax.frameSizeAt(bytes, offset);
    if (!sizeBytes || syntax.signatureAt?.(bytes, offset) !== signature) return false;
    offset += sizeBytes;
  }
  return true;
}
