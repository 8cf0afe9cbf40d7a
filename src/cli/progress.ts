import { Player } from '../player/player.js';
import { columnsOf, fitToColumns } from './columns.js';
import { type PlayerView, titleOf } from './playlist.js';
import { isTerminal, usableSizeOf } from './terminal.js';
import { formatTime, printable } from './text.js';

const CLEAR_LINE = '\r\x1b[K';
/** For the `^C` that a terminal echoes. If that wrapped, the line could not be cleared. */
const ECHO_COLUMNS = 2;
const MIN_BAR_COLUMNS = 8;
const MAX_BAR_COLUMNS = 60;
/** Leaves the rest of the line for what is being done. */
const WORK_BAR_SHARE = 0.35;

/** Each from 0 to 1. */
interface Shares {
  readonly done: number;
  /** Buffered, counting from the start. */
  readonly ready?: number;
}

export function formatTimes(positionMs: number, durationMs: number | undefined): string {
  return `${formatTime(positionMs)}${durationMs === undefined ? '' : ` / ${formatTime(durationMs)}`}`;
}

/** `text` after a bar that takes the rest of the line, if that is enough for one. */
export function withBar(text: string, shares: Shares, columns: number): string {
  return barOf(shares, columns - columnsOf(text) - 1) + text;
}

function barOf({ done, ready = done }: Shares, maxColumns: number): string {
  const columns = Math.min(Math.floor(maxColumns), MAX_BAR_COLUMNS);
  if (columns < MIN_BAR_COLUMNS) return '';
  const endOf = (share: number): number => Math.round(columns * Math.min(Math.max(share, 0), 1));
  return `${'█'.repeat(endOf(done)).padEnd(endOf(ready), '▒').padEnd(columns, '░')} `;
}

/** One line on standard error that shows how far long work has come. Without a terminal it prints nothing. */
export class ProgressBar {
  #line = '';

  /** `done` is from 0 to 1, and missing if the end is not known. */
  show(text: string, done?: number): void {
    const columns = usableSizeOf(process.stderr).columns - ECHO_COLUMNS;
    const bar = done === undefined ? '' : barOf({ done }, WORK_BAR_SHARE * columns);
    this.#draw(fitToColumns(bar + printable(text), columns));
  }

  clear(): void {
    this.#draw('');
  }

  #draw(line: string): void {
    if (line !== this.#line && isTerminal(process.stderr)) process.stderr.write(CLEAR_LINE + line);
    this.#line = line;
  }
}

/** The progress of a player that runs as fast as it can. Each item has the same share of the bar. */
export function renderingView(player: Player): PlayerView | undefined {
  if (!isTerminal(process.stderr)) return undefined;
  const bar = new ProgressBar();
  function refresh(): void {
    const [index, count] = [player.getCurrentMediaItemIndex(), player.getMediaItemCount()];
    const positionMs = player.getCurrentPosition();
    const durationMs = player.isCurrentMediaItemLive() ? undefined : player.getDuration();
    const isOpening = !positionMs && player.getPlaybackState() === Player.STATE_BUFFERING;
    const text = `${isOpening ? 'opening' : formatTimes(positionMs, durationMs)}  ${titleOf(player)}`;
    const done = durationMs ? (index + positionMs / durationMs) / count : undefined;
    bar.show(count > 1 ? `${index + 1}/${count}  ${text}` : text, done);
  }
  return { refresh, finish: () => bar.clear() };
}
