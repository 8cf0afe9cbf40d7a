import type { Cue, CuePosition, CueStyle } from '../../model/cue.js';
import { StyledText } from '../styled-text.js';

export const ROW_COUNT = 15;
export const COLUMN_COUNT = 32;
/** The grid fills the middle 80% of the picture. */
const SAFE_MARGIN = 0.1;

export interface Cell {
  readonly character: string;
  readonly style: CueStyle;
}

/** The grid of characters that a caption is written to. */
export type CaptionMemory = (Cell | undefined)[][];

export function emptyMemory(): CaptionMemory {
  return Array.from({ length: ROW_COUNT }, () => []);
}

interface Line {
  readonly row: number;
  readonly startColumn: number;
  readonly endColumn: number;
}

/** Rows that touch make one cue. */
export function cuesOf(memory: CaptionMemory): Cue[] {
  const blocks: Line[][] = [];
  memory.forEach((cells, row) => {
    const columns = cells.flatMap((cell, column) => (cell && cell.character !== ' ' ? column : []));
    if (!columns.length) return;
    if (blocks.at(-1)?.at(-1)?.row !== row - 1) blocks.push([]);
    blocks[blocks.length - 1].push({ row, startColumn: columns[0], endColumn: columns[columns.length - 1] + 1 });
  });
  return blocks.flatMap((lines) => {
    const text = new StyledText();
    for (const { row, startColumn, endColumn } of lines) {
      for (const cell of memory[row].slice(startColumn, endColumn)) text.append(cell?.character ?? ' ', cell?.style);
      text.append('\n');
    }
    return text.toCues(positionOf(lines));
  });
}

/** Captioners centre a line by indenting it, which holds in their font only, so such lines are centred anew. */
function positionOf(lines: readonly Line[]): CuePosition {
  const fractionOf = (cells: number, count: number): number => SAFE_MARGIN + ((1 - 2 * SAFE_MARGIN) * cells) / count;
  const [topRow, endRow] = [lines[0].row, lines[lines.length - 1].row + 1];
  const vertical: CuePosition =
    topRow < ROW_COUNT / 2
      ? { y: fractionOf(topRow, ROW_COUNT), yAnchor: 'start' }
      : { y: fractionOf(endRow, ROW_COUNT), yAnchor: 'end' };
  const leftColumn = Math.min(...lines.map((line) => line.startColumn));
  const isCentered =
    leftColumn > 0 && lines.every((line) => Math.abs(line.startColumn + line.endColumn - COLUMN_COUNT) <= 2);
  if (isCentered) return { ...vertical, x: 0.5, xAnchor: 'middle', textAlign: 'center' };
  return { ...vertical, x: fractionOf(leftColumn, COLUMN_COUNT), xAnchor: 'start', textAlign: 'left' };
}
