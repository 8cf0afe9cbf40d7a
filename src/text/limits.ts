import { unsupportedContainer } from '../model/errors.js';
import { MAX_LINES, MAX_SUBTITLE_BYTES, tooLarge, tooMany } from '../model/limits.js';

export function checkSubtitleSize({ length }: Uint8Array): void {
  if (length <= MAX_SUBTITLE_BYTES) return;
  throw unsupportedContainer(tooLarge('subtitles', MAX_SUBTITLE_BYTES));
}

export function splitSubtitleLines(text: string): string[] {
  const lines = text.split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) throw unsupportedContainer(tooMany('lines of subtitles', MAX_LINES));
  return lines;
}
