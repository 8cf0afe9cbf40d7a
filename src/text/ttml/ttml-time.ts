// TTML 1 clause 10.3.1.
import { US_PER_SECOND } from '../../model/time.js';
import type { XmlElement } from '../xml.js';

const CLOCK_TIME = /^(\d{1,9}):(\d\d?):(\d\d?(?:[.,]\d+)?)(?::(\d{1,4})(?:\.(\d{1,4}))?)?$/;
const OFFSET_TIME = /^(\d{1,20}(?:\.\d+)?)(h|ms|m|s|f|t)?$/;
const DEFAULT_FRAME_RATE = 30;

/** Returns a reader of time expressions at the document's rates, which gives NaN for a malformed one. */
export function timeReaderOf({ attributes }: XmlElement): (expression: string) => number {
  const positive = (text: string | undefined): number | undefined => (Number(text) > 0 ? Number(text) : undefined);
  const [numerator, denominator] = (attributes.get('frameRateMultiplier') ?? '').trim().split(/\s+/).map(positive);
  const statedFrameRate = positive(attributes.get('frameRate'));
  const frameRate = ((statedFrameRate ?? DEFAULT_FRAME_RATE) * (numerator ?? 1)) / (denominator ?? 1);
  const subFrameRate = positive(attributes.get('subFrameRate')) ?? 1;
  const tickRate = positive(attributes.get('tickRate')) ?? (statedFrameRate ? frameRate * subFrameRate : 1);
  const unitSeconds: Record<string, number> = { h: 3600, m: 60, s: 1, ms: 0.001, f: 1 / frameRate, t: 1 / tickRate };

  const secondsOf = (expression: string): number => {
    const offset = OFFSET_TIME.exec(expression);
    if (offset) return Number(offset[1]) * unitSeconds[offset[2] ?? 's'];
    const clock = CLOCK_TIME.exec(expression);
    if (!clock) return NaN;
    const [hours, minutes, seconds, frames, subFrames] = clock
      .slice(1)
      .map((part = '0') => Number(part.replace(',', '.')));
    return hours * 3600 + minutes * 60 + seconds + (frames + subFrames / subFrameRate) / frameRate;
  };
  return (expression) => Math.round(secondsOf(expression.trim()) * US_PER_SECOND);
}
