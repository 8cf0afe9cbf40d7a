// RFC 9559 section 5.1.7.
import type { Chapter } from '../../model/media-metadata.js';
import { orderChapters } from '../metadata/tag-fields.js';
import type { Element } from './element.js';
import { MAX_CHILDREN, MAX_NESTING } from './limits.js';

const Id = {
  EDITION: 0x45b9,
  EDITION_IS_DEFAULT: 0x45db,
  ATOM: 0xb6,
  TIME_START: 0x91,
  TIME_END: 0x92,
  IS_HIDDEN: 0x98,
  IS_ENABLED: 0x4598,
  DISPLAY: 0x80,
  STRING: 0x85,
} as const;

/** The visible chapters of the default edition, nested ones among them, counted from the sample time `startTimeUs`. */
export function parseChapters(element: Element, startTimeUs: number): Chapter[] | undefined {
  const editions = element.all(Id.EDITION);
  const edition = editions.find((each) => each.unsigned(Id.EDITION_IS_DEFAULT)) ?? editions.at(0);
  const toUs = (timeNs: number): number => Math.max(0, Math.round(timeNs / 1000) - startTimeUs);
  const chapters: Chapter[] = [];
  const collect = (parent: Element, depth: number): void => {
    for (const atom of depth < MAX_NESTING ? parent.all(Id.ATOM) : []) {
      if (atom.unsigned(Id.IS_ENABLED) === 0 || chapters.length === MAX_CHILDREN) continue;
      const [startNs, endNs = 0] = [atom.unsigned(Id.TIME_START), atom.unsigned(Id.TIME_END)];
      if (startNs !== undefined && !atom.unsigned(Id.IS_HIDDEN)) {
        chapters.push({ startUs: toUs(startNs), endUs: toUs(endNs), title: atom.find(Id.DISPLAY)?.text(Id.STRING) });
      }
      collect(atom, depth + 1);
    }
  };
  if (edition) collect(edition, 0);
  return orderChapters(chapters);
}
