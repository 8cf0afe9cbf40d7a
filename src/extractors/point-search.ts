import type { ExtractorInput } from './extractor.js';
import type { SeekPoint } from './seek-points.js';

/** Reading on this far costs about as much as another probe. */
const NEAR_BYTES = { local: 32 * 1024, remote: 192 * 1024 };
/** From this step on, every other probe halves the range, so that an uneven bit rate cannot make the search crawl. */
const FIRST_HALVING_STEP = 3;

export interface PointSearch {
  readonly timeUs: number;
  /** Known to lie at or before `timeUs`. */
  readonly low: SeekPoint;
  /** The end of the range. Its time may be an estimate, or `Infinity` if it is not known. */
  readonly high: SeekPoint;
  /** The points of an index. They only aim the first probes, so wrong ones cost nothing but time. */
  readonly hints?: readonly SeekPoint[];
  /** The first point from `position` on. It need not look past `endPosition`. */
  probe(position: number, endPosition: number): Promise<SeekPoint | undefined>;
}

/** A point shortly before `timeUs`, in a container whose units state their times and can be found from any byte. */
export async function searchPoint(input: ExtractorInput, search: PointSearch): Promise<SeekPoint> {
  const { timeUs, hints = [] } = search;
  const nearBytes = input.access === 'local' ? NEAR_BYTES.local : NEAR_BYTES.remote;
  let { low, high } = search;
  try {
    for (let step = 0; high.position - low.position > nearBytes; step++) {
      const mustHalve = step >= FIRST_HALVING_STEP && step % 2 === 1;
      const guess = mustHalve ? middleOf(low, high) : interpolate(timeUs, low, high, step < 2 ? hints : []);
      // One probe falls just short of the target and the next just past it, which needs no request of its own.
      const position = Math.floor(Math.max(guess - 0.4 * nearBytes, low.position + 0.9 * nearBytes));
      input.keepFrom(position - low.position < nearBytes ? low.position : position);
      const point = await search.probe(position, high.position);
      if (point && point.timeUs <= timeUs && point.position < high.position) low = point;
      else high = { position, timeUs: point?.timeUs ?? high.timeUs };
    }
  } finally {
    input.keepFrom(undefined);
  }
  return low;
}

function interpolate(timeUs: number, low: SeekPoint, high: SeekPoint, hints: readonly SeekPoint[]): number {
  for (const hint of hints) {
    if (hint.position <= low.position || hint.position >= high.position) continue;
    if (hint.timeUs <= timeUs) low = hint;
    else high = hint;
  }
  if (!(high.timeUs > low.timeUs && high.timeUs < Infinity)) return middleOf(low, high);
  const share = Math.min(1, (timeUs - low.timeUs) / (high.timeUs - low.timeUs));
  return low.position + share * (high.position - low.position);
}

function middleOf(low: SeekPoint, high: SeekPoint): number {
  return (low.position + high.position) / 2;
}
