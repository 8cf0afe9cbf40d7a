import type { ExtractorInput } from '../extractor.js';
import { hasText } from '../signature.js';

const ID3_HEADER_BYTES = 10;
const ID3_HAS_FOOTER = 0x10;
const MAX_LEADING_TAGS = 256;
const RUN_FRAMES = 4;
/** The search widens in steps, so that a live stream is not kept waiting for bytes that it does not need. */
const SEARCH_STEPS_BYTES = [2, 8, 32, 160].map((kibibytes) => kibibytes * 1024);

/** How the frames of a codec are known. */
export interface FrameSyntax {
  readonly firstByte: number;
  readonly headerBytes: number;
  /** The size of the frame, or 0 if this is no header. `headerBytes` are there. */
  frameSizeAt(bytes: Uint8Array, offset: number): number;
}

/** Whether a run of frames follows any ID3 tags and some junk. */
export async function sniffFrames(input: ExtractorInput, syntax: FrameSyntax): Promise<boolean> {
  const { position } = input;
  input.keepFrom(position);
  try {
    await skipTags(input);
    for (const searchBytes of SEARCH_STEPS_BYTES) {
      const bytes = (await input.peek(searchBytes)).subarray(0, searchBytes);
      const isAll = bytes.length < searchBytes;
      for (let at = -1; (at = bytes.indexOf(syntax.firstByte, at + 1)) >= 0;) {
        if (isRun(bytes, at, syntax, isAll && at === 0)) return true;
      }
      if (isAll) break;
    }
    return false;
  } finally {
    input.seek(position);
    input.keepFrom(undefined);
  }
}

async function skipTags(input: ExtractorInput): Promise<void> {
  for (let count = 0; count < MAX_LEADING_TAGS; count++) {
    const sizeBytes = tagSizeAt(await input.peek(ID3_HEADER_BYTES), 0);
    if (!sizeBytes) return;
    input.seek(Math.min(input.position + sizeBytes, input.sizeBytes ?? Infinity));
  }
}

/** With `mayBeShort`, one whole frame is enough if the bytes end before the run does. */
function isRun(bytes: Uint8Array, offset: number, syntax: FrameSyntax, mayBeShort: boolean): boolean {
  for (let count = 0; count < RUN_FRAMES; count++) {
    offset += tagSizeAt(bytes, offset);
    if (offset + syntax.headerBytes > bytes.length) return mayBeShort && (count > 1 || offset <= bytes.length);
    const sizeBytes = syntax.frameSizeAt(bytes, offset);
    if (!sizeBytes) return false;
    offset += sizeBytes;
  }
  return true;
}

export function tagSizeAt(bytes: Uint8Array, offset: number): number {
  if (offset + ID3_HEADER_BYTES > bytes.length || !hasText(bytes, offset, 'ID3')) return 0;
  const sizeField = bytes.subarray(offset + 6, offset + ID3_HEADER_BYTES);
  if (sizeField.some((byte) => byte > 0x7f)) return 0;
  const hasFooter = bytes[offset + 3] === 4 && bytes[offset + 5] & ID3_HAS_FOOTER;
  return sizeField.reduce((size, byte) => (size << 7) | byte, 0) + (hasFooter ? 2 : 1) * ID3_HEADER_BYTES;
}
