import type { ExtractorInput } from '../../extractors/extractor.js';
import { parseCues, toSegments } from '../../extractors/matroska/cues.js';
import { loadElement, peekHeader } from '../../extractors/matroska/element.js';
import { Segment, TopId } from '../../extractors/matroska/segment.js';
import type { SeekPoint } from '../../extractors/seek-points.js';
import { malformedContainer } from '../../model/errors.js';

export interface CuePoints {
  /** At least one, each at a cluster of its own. */
  readonly points: readonly SeekPoint[];
  /** As the headers state it. */
  readonly end: { readonly timeUs: number | undefined; readonly position: number };
}

/** `init` holds the start of the file, and `cues` the Cues element. Both are in memory. */
export async function readCuePoints(init: ExtractorInput, cues: ExtractorInput): Promise<CuePoints> {
  const { tracks = [], tickUs, start: segmentStart, end, durationUs } = await Segment.read(init);
  const header = await peekHeader(cues);
  const element = header?.id === TopId.CUES ? await loadElement(cues, header) : undefined;
  for (const { number: trackNumber } of tracks) {
    const points = element ? toSegments(parseCues(element, { trackNumber, tickUs, segmentStart }), {}) : [];
    if (points.length) return { points, end: { timeUs: durationUs, position: end } };
  }
  throw malformedContainer('the index range of a representation holds no cues');
}
