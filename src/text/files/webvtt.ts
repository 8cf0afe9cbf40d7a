// W3C WebVTT, section 6.1.
import type { TimedCues } from '../../model/cue.js';
import { malformedContainer } from '../../model/errors.js';
import { parseTimingLine } from './clock-time.js';
import { parseWebvttCue } from './webvtt-cue.js';
import { WebvttStyles } from './webvtt-styles.js';

export function parseWebvtt(lines: readonly string[]): TimedCues[] {
  const styles = new WebvttStyles();
  const parsed: TimedCues[] = [];
  for (let at = 0; at < lines.length;) {
    const first = lines[at++];
    const timing = parseTimingLine(first);
    if (!timing && first.trim() !== 'STYLE') continue;
    const from = at;
    // A line of spaces is no blank line: automatic captions start their cues with one.
    while (at < lines.length && (at === from ? lines[at] : lines[at].trim()) && !isTimingLine(lines[at])) at++;
    const body = lines.slice(from, at).map((line) => line.trim());
    if (timing) {
      // Where the blank line is missing, a number before the next timing line is that cue's id.
      if (isTimingLine(lines[at] ?? '') && /^\d+$/.test(body.at(-1) ?? '')) body.pop();
      const { startTimeUs, endTimeUs, settings } = timing;
      parsed.push({ startTimeUs, endTimeUs, cues: parseWebvttCue(body.join('\n'), settings, styles) });
    } else {
      styles.add(body.join('\n'));
    }
  }
  if (!parsed.length && lines.some(isTimingLine)) throw malformedContainer('no subtitle has readable times');
  return parsed;
}

function isTimingLine(line: string): boolean {
  return (line.includes('-->') && /^\s*\d+:/.test(line)) || parseTimingLine(line) !== undefined;
}
