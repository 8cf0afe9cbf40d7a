// Finding fragments in input that has no index and is too costly to scan. Each look costs a request.
import type { ExtractorInput } from '../../extractor.js';
import type { FragmentScanner, Scan } from './fragment-scanner.js';
import type { FragmentPoint } from './fragment-point.js';

/** Reading through this much is as quick as another request. */
const NEAR_BYTES = 256 * 1024;
const TAIL_GROWTH = 4;
const MAX_LOOKS = 6;

/** Scans ever more of the end of the input until it meets a fragment. */
export async function scanTail(
  input: ExtractorInput,
  scanner: FragmentScanner,
  { firstPosition, sizeBytes }: { firstPosition: number; sizeBytes: number },
): Promise<Scan> {
  for (let tailBytes = NEAR_BYTES; ; tailBytes *= TAIL_GROWTH) {
    const position = Math.max(firstPosition, sizeBytes - tailBytes);
    const isWhole = position === firstPosition;
    const scan = await scanner.scan(input, { position, isBoxStart: isWhole, followsChain: isWhole });
    if (scan.endUs !== undefined || isWhole) return scan;
  }
}

/** A point shortly before `timeUs`, found by interpolating between two that lie on either side of it. */
export async function searchFragment(
  input: ExtractorInput,
  scanner: FragmentScanner,
  { before, after, timeUs }: { before: FragmentPoint; after: FragmentPoint; timeUs: number },
): Promise<FragmentPoint> {
  // A look finds the fragment after its position, so it aims early, and earlier after each miss.
  let marginBytes = NEAR_BYTES / 2;
  for (let look = 0; look < MAX_LOOKS && after.timeUs > before.timeUs; look++) {
    const share = Math.min(1, (timeUs - before.timeUs) / (after.timeUs - before.timeUs));
    const position = Math.floor(before.position + share * (after.position - before.position) - marginBytes);
    if (position - before.position < NEAR_BYTES) break;
    const [found] = (await scanner.scan(input, { position, isBoxStart: false, maxPoints: 1 })).points;
    if (found && found.timeUs <= timeUs) before = found;
    else {
      if (found && found.position < after.position) after = found;
      marginBytes = 2 * Math.max(marginBytes, (found ?? after).position - position);
    }
  }
  return before;
}
