import type { CuePosition, CueStyle, TimedCues } from '../../model/cue.js';
import { StyledText } from '../styled-text.js';

/** Each change repeats the text, so a paragraph with more shows whole, and work stays in proportion to size. */
const MAX_CHANGES = 64;

/** A stretch of a paragraph's text. */
export interface Run {
  readonly text: string;
  readonly look: CueStyle;
  readonly keepsSpace: boolean;
  readonly startTimeUs: number;
  /** `Infinity` if nothing ends it. */
  readonly endTimeUs: number;
}

/** One cue for each stretch of time in which the same runs show. */
export function showParagraph(runs: readonly Run[], position: CuePosition): TimedCues[] {
  const visible = runs.filter(({ text }) => text.trim());
  const timesUs = [...new Set(visible.flatMap((run) => [run.startTimeUs, run.endTimeUs]))].sort((a, b) => a - b);
  if (timesUs.length > MAX_CHANGES) timesUs.splice(1, timesUs.length - 2);
  return timesUs.slice(1).map((endTimeUs, index) => {
    const startTimeUs = timesUs[index];
    const shown = runs.filter((run) => run.startTimeUs < endTimeUs && run.endTimeUs > startTimeUs);
    return { startTimeUs, ...(endTimeUs < Infinity && { endTimeUs }), cues: textOf(shown).toCues(position) };
  });
}

/** White space becomes one space between words, and none at the ends of a line (TTML 1 clause 7.2.3). */
function textOf(runs: readonly Run[]): StyledText {
  const styled = new StyledText();
  let isLineStart = true;
  let pendingSpaceLook: CueStyle | undefined;
  for (const { text, look, keepsSpace } of runs) {
    const collapsed = keepsSpace ? text : text.replace(/[ \t\r\n]+/g, ' ');
    const words = keepsSpace ? text : collapsed.replace(/^ | $/g, '');
    if (!keepsSpace && collapsed.startsWith(' ')) pendingSpaceLook ??= look;
    if (!words) continue;
    if (pendingSpaceLook && !isLineStart && !words.startsWith('\n')) styled.append(' ', pendingSpaceLook);
    styled.append(words, look);
    isLineStart = words.endsWith('\n');
    pendingSpaceLook = !keepsSpace && collapsed.endsWith(' ') ? look : undefined;
  }
  return styled;
}
