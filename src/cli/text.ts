import { printable } from '../model/printable.js';
import { columnsOf } from './columns.js';

export { printable };

/** `printable` for text whose line breaks are ours. JSON keeps its meaning. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Such as `3:07`, `1:03:07` or, with a `fractionDigits` of 3, `3:07.250`. */
export function formatTime(timeMs: number, fractionDigits = 0): string {
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  const wholeMs = Math.round(timeMs);
  const [hours, minutes, seconds] = [wholeMs / 3_600_000, (wholeMs / 60_000) % 60, (wholeMs / 1000) % 60].map(
    Math.floor,
  );
  const fraction = fractionDigits
    ? `.${String(wholeMs % 1000)
        .padStart(3, '0')
        .slice(0, fractionDigits)}`
    : '';
  return `${hours ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(seconds)}${fraction}`;
}

export function formatChannels(channelCount: number): string {
  return ['mono', 'stereo'][channelCount - 1] ?? `${channelCount} channels`;
}

/** Aligned columns. Cells are made printable. From `firstNumberColumn` on, they keep to the right. */
export function formatTable(rows: readonly (readonly string[])[], firstNumberColumn = Infinity): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((width, row) => Math.max(width, columnsOf(row[column])), 0));
  const pad = (cell: string, column: number): string => {
    const room = ' '.repeat(widths[column] - columnsOf(cell));
    return column < firstNumberColumn ? cell + room : room + cell;
  };
  const lines = cells.map((row) => row.map(pad).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}
