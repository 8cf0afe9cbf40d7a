import { MAX_JUNK_BYTES } from '../edges/leading-junk.js';
import { sniffAfterTags } from '../edges/leading-tags.js';
import type { ExtractorInput } from '../extractor.js';
import { peekAtMost } from '../input/peek-at-most.js';

const SYNC_BYTE = 0x47;
const STRIDES_BYTES = [188, 192, 204];
const HEADER_BYTES = 4;
const RUN_PACKETS = 6;
const FIRST_SEARCH_BYTES = 2 * 1024;

/** Whether a run of transport packets follows any tags and some junk. */
export function sniffPackets(input: ExtractorInput): Promise<boolean> {
  return sniffAfterTags(input, () => hasRun(input));
}

async function hasRun(input: ExtractorInput): Promise<boolean> {
  for (const searchBytes of [FIRST_SEARCH_BYTES, MAX_JUNK_BYTES[input.access]]) {
    const bytes = await peekAtMost(input, searchBytes);
    for (let at = -1; (at = bytes.indexOf(SYNC_BYTE, at + 1)) >= 0;) {
      const mayBeShort = bytes.length < searchBytes && at <= HEADER_BYTES;
      if (STRIDES_BYTES.some((strideBytes) => isRun(bytes, at, strideBytes, mayBeShort))) return true;
    }
  }
  return false;
}

/** Other formats repeat bytes at these strides too, so the PID or the counter must also move. */
function isRun(bytes: Uint8Array, offset: number, strideBytes: number, mayBeShort: boolean): boolean {
  let varies = false;
  for (let count = 0, at = offset; count < RUN_PACKETS; count++, at += strideBytes) {
    if (at + HEADER_BYTES > bytes.length) return mayBeShort && varies;
    const hasControl = (bytes[at + 3] & 0x30) !== 0;
    if (bytes[at] !== SYNC_BYTE || !hasControl) return false;
    varies ||= [1, 2, 3].some((i) => bytes[at + i] !== bytes[offset + i]);
  }
  return varies;
}
