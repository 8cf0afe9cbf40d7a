import { US_PER_SECOND } from '../../model/time.js';

const CLOCK_TIME = /^(?:(\d{1,9}):)?(\d{1,3}):(\d{1,2})(?:[.,:](\d{1,9}))?$/;
const TIMING_LINE = /^([\d:.,]{3,32})\s*(?:[-–—]{1,3} ?>|→)\s*([\d:.,]{3,32})(?:\s(.*))?$/;
const ARROW = /[>→]/;
const MAX_TIDIED_LETTERS = 256;

/** `[hours:]minutes:seconds[.fraction]`, where a comma or a colon may stand for the point. */
export function parseClockTimeUs(text: string): number | undefined {
  const found = CLOCK_TIME.exec(text.trim());
  if (!found) return undefined;
  const [, hours = 0, minutes, seconds, fraction = 0] = found;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return wholeSeconds * US_PER_SECOND + Math.round(Number(`0.${fraction}`) * US_PER_SECOND);
}

export interface Timing {
  readonly startTimeUs: number;
  readonly endTimeUs: number;
  /** What follows the times. */
  readonly settings: string;
}

/** The `start --> end` line of SubRip and WebVTT. */
export function parseTimingLine(line: string): Timing | undefined {
  const found = TIMING_LINE.exec(line.trim()) ?? (ARROW.test(line) && TIMING_LINE.exec(tidy(line)));
  if (!found) return undefined;
  const [startTimeUs, endTimeUs] = [parseClockTimeUs(found[1]), parseClockTimeUs(found[2])];
  if (startTimeUs === undefined || endTimeUs === undefined) return undefined;
  return { startTimeUs, endTimeUs, settings: found[3] ?? '' };
}

/** Translation tools and word processors add marks of direction, full-width punctuation and spaces after it. */
function tidy(line: string): string {
  return line
    .slice(0, MAX_TIDIED_LETTERS)
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/(\d) ?([:.,]) ?(?=\d)/g, '$1$2')
    .trim();
}
