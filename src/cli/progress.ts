import { formatTime, printable } from './text.js';

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';
const CLEAR_LINE = '\r\x1b[K';
const MIN_BAR_COLUMNS = 8;
const MAX_BAR_COLUMNS = 50;
/** Of media time, between the lines of a log. */
const LINE_INTERVAL_MS = 10_000;

export interface Progress {
  readonly positionMs: number;
  readonly durationMs?: number;
  /** A word or two of our own, such as `buffering`. */
  readonly note?: string;
}

export interface ProgressDisplay {
  /** Prints a line that stays. */
  say(line: string): void;
  show(progress: Progress | undefined): void;
  /** Leaves the last progress in view, and the terminal as it was. */
  finish(): void;
}

/** A bar on a terminal, and plain lines anywhere else. */
export function createProgressDisplay(stream: NodeJS.WriteStream): ProgressDisplay {
  return isTerminal(stream) ? new ProgressBar(stream) : new ProgressLines(stream);
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== 'dumb';
}

/** Draws one line of our own ASCII text over the last, on a terminal only. An empty one clears it. */
export function showStatus(stream: NodeJS.WriteStream, line: string): void {
  if (isTerminal(stream)) stream.write(`${CLEAR_LINE}${line.slice(0, (stream.columns || 80) - 1)}`);
}

function describe({ positionMs, durationMs, note }: Progress): string {
  const times = [positionMs, durationMs].filter((timeMs) => timeMs !== undefined).map((timeMs) => formatTime(timeMs));
  return `${times.join(' / ')}${note ? `  ${note}` : ''}`;
}

class ProgressBar implements ProgressDisplay {
  readonly #stream: NodeJS.WriteStream;
  readonly #showCursor = (): void => void this.#stream.write(SHOW_CURSOR);
  #line = '';

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
    stream.write(HIDE_CURSOR);
    process.once('exit', this.#showCursor);
  }

  say(line: string): void {
    this.#stream.write(`${CLEAR_LINE}${printable(line)}\n${this.#line}`);
  }

  show(progress: Progress | undefined): void {
    // A line that wrapped could not be drawn over.
    const columns = (this.#stream.columns || 80) - 1;
    const line = progress ? `${barOf(progress, columns)}${describe(progress)}`.slice(0, columns) : '';
    if (line !== this.#line) this.#stream.write(`${CLEAR_LINE}${line}`);
    this.#line = line;
  }

  finish(): void {
    // Drawn again, over the ^C that the terminal may have echoed.
    if (this.#line) this.#stream.write(`${CLEAR_LINE}${this.#line}\n`);
    process.off('exit', this.#showCursor);
    this.#showCursor();
  }
}

function barOf({ positionMs, durationMs }: Progress, columns: number): string {
  if (!durationMs) return '';
  // Room for the longest text, so that the bar keeps its length.
  const textColumns = describe({ positionMs: durationMs, durationMs, note: 'buffering' }).length + 1;
  const barColumns = Math.min(columns - textColumns, MAX_BAR_COLUMNS);
  if (barColumns < MIN_BAR_COLUMNS) return '';
  const doneColumns = Math.round(barColumns * Math.min(Math.max(positionMs / durationMs, 0), 1));
  return `${'█'.repeat(doneColumns).padEnd(barColumns, '░')} `;
}

class ProgressLines implements ProgressDisplay {
  readonly #stream: NodeJS.WriteStream;
  #step = 0;
  #unprinted: Progress | undefined;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
  }

  say(line: string): void {
    this.#stream.write(`${printable(line)}\n`);
  }

  show(progress: Progress | undefined): void {
    if (!progress || progress.note) return;
    const step = Math.floor(progress.positionMs / LINE_INTERVAL_MS);
    this.#unprinted = progress;
    if (step > this.#step) this.finish();
    this.#step = step;
  }

  finish(): void {
    if (this.#unprinted) this.say(describe(this.#unprinted));
    this.#unprinted = undefined;
  }
}
