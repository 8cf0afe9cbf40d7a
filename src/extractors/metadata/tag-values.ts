/** `3/12` gives 3 and 12. Taggers write zero for what they do not know, so that is left out. */
export function parsePosition(text: string | undefined): { number?: number; total?: number } {
  const [, number, total] = /^(\d{0,9})(?: ?(?:\/|of) ?(\d{1,9}))?/.exec(text?.trim() ?? '') ?? [];
  return { number: Number(number) || undefined, total: Number(total) || undefined };
}

/** The day in ISO 8601, as far as it is known and possible: from `1999`, `1999/3/31`, `19990331` or a time stamp. */
export function parseDate(text: string | undefined): string | undefined {
  const trimmed = text?.trim() ?? '';
  const [, year, month, day] =
    /^(\d{4})(\d\d)(\d\d)(?!\d)/.exec(trimmed) ??
    /^(\d{4})(?!\d)(?:[-/.](\d\d?)(?!\d)(?:[-/.](\d\d?))?)?/.exec(trimmed) ??
    // In `03/04/1999` and `Sat Apr 3 1999`, only the year is beyond doubt.
    /\b([12]\d{3})\b/.exec(trimmed) ??
    [];
  if (!Number(year)) return undefined;
  if (!(Number(month) >= 1 && Number(month) <= 12)) return year;
  const parts = Number(day) >= 1 && Number(day) <= 31 ? [year, month, day] : [year, month];
  return parts.map((part) => part.padStart(2, '0')).join('-');
}

/** From `-6.5 dB`, also with the decimal comma of a tagger's locale. */
export function parseDecimal(text: string | undefined): number | undefined {
  const value = parseFloat(text?.replace(',', '.') ?? '');
  return Number.isFinite(value) ? value : undefined;
}

/** From `01:02:03.500`, where the hours may be missing. */
export function parseClockTimeUs(text: string | undefined): number | undefined {
  const match = /^(?:(\d{1,5}):)?(\d{1,5}):(\d\d?(?:[.,]\d+)?)$/.exec(text?.trim() ?? '');
  if (!match) return undefined;
  const [hours, minutes, seconds] = match.slice(1).map((part) => parseDecimal(part) ?? 0);
  return Math.round(((hours * 60 + minutes) * 60 + seconds) * 1e6);
}
