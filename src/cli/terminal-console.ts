import { emitKeypressEvents, type Key } from 'node:readline';
import type { ReadStream } from 'node:tty';
import { fitToColumns } from './columns.js';
import { isInForeground, openKeyboard, type TerminalSize, usableSizeOf } from './terminal.js';
import { printable } from './text.js';

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';
const CLEAR_LINE = '\x1b[K';
/** The line goes first, since tmux takes clearing from the top left corner for a new page, and keeps the old one. */
const CLEAR_PANEL = `\r${CLEAR_LINE} \x1b[J\r`;
/** A shell sends no signal when it brings a running job to the foreground. */
const FOREGROUND_POLL_MS = 500;
const HAS_JOB_CONTROL = process.platform !== 'win32';

export interface ConsoleOptions {
  /** The lines to show now. They may hold text from media. */
  layOut: (size: TerminalSize, hasKeys: boolean) => string[];
  /** A key is a character, or a name such as `left` or `space`. */
  onKey: (key: string) => void;
}

/**
 * Holds the terminal for a panel of a few lines and for single keys, while the process is in the foreground. The cursor
 * rests at the panel's start, which stays true when a resized terminal wraps the lines anew.
 */
export class TerminalConsole {
  readonly #screen = process.stdout;
  readonly #layOut: ConsoleOptions['layOut'];
  readonly #onKey: ConsoleOptions['onKey'];
  readonly #listeners: [NodeJS.EventEmitter, string, () => void][];
  readonly #onSuspend = (): void => this.#suspend(process.pid);
  /** Open only while the terminal is held: even a paused stream reads, which would stop a job in the background. */
  #keyboard: ReadStream | undefined;
  #isHeld = false;
  #drawn = '';
  #poll: NodeJS.Timeout | undefined;

  constructor({ layOut, onKey }: ConsoleOptions) {
    this.#layOut = layOut;
    this.#onKey = onKey;
    this.#listeners = [
      [process, 'exit', () => this.#letGo()],
      [process, 'SIGCONT', () => this.#hold()],
      [this.#screen, 'resize', () => this.#redraw()],
    ];
    if (HAS_JOB_CONTROL) this.#listeners.push([process, 'SIGTSTP', this.#onSuspend]);
    for (const [emitter, event, listener] of this.#listeners) emitter.on(event, listener);
    this.#hold();
  }

  draw(): void {
    if (!this.#isHeld) return;
    const size = usableSizeOf(this.#screen);
    const lines = this.#layOut(size, Boolean(this.#keyboard)).slice(0, size.rows);
    const text = lines.map((line) => CLEAR_LINE + fitToColumns(printable(line), size.columns)).join('\r\n');
    if (text === this.#drawn) return;
    this.#drawn = text;
    // Without wrapping, a letter that this terminal draws wider than we reckon cannot add a row.
    this.#screen.write(`\r${WRAP_OFF}${text}\x1b[J${WRAP_ON}\r${'\x1b[A'.repeat(Math.max(0, lines.length - 1))}`);
  }

  /** Whatever `print` writes stays above the panel. */
  above(print: () => void): void {
    this.#clear();
    print();
    this.draw();
  }

  /** Takes the panel away, and leaves the terminal as it was. */
  close(): void {
    this.#letGo();
    for (const [emitter, event, listener] of this.#listeners) emitter.off(event, listener);
  }

  #redraw(): void {
    this.#clear();
    this.draw();
  }

  #clear(): void {
    if (this.#isHeld) this.#screen.write(CLEAR_PANEL);
    this.#drawn = '';
  }

  #hold(): void {
    if (this.#isHeld) return;
    clearTimeout(this.#poll);
    if (!isInForeground()) {
      this.#poll = setTimeout(() => this.#hold(), FOREGROUND_POLL_MS);
      return;
    }
    this.#isHeld = true;
    this.#takeKeys();
    this.#screen.write(HIDE_CURSOR);
    // The terminal may have been resized while another job had it, and then only that job was told.
    if (HAS_JOB_CONTROL) process.kill(process.pid, 'SIGWINCH');
    this.draw();
  }

  #letGo(): void {
    clearTimeout(this.#poll);
    if (!this.#isHeld) return;
    this.#clear();
    this.#isHeld = false;
    this.#screen.write(SHOW_CURSOR);
    this.#keyboard?.setRawMode(false).destroy();
  }

  #takeKeys(): void {
    const keyboard = (this.#keyboard = openKeyboard());
    if (!keyboard) return;
    keyboard.on('error', () => {}); // The terminal is gone, which SIGHUP also tells.
    emitKeypressEvents(keyboard.setRawMode(true));
    keyboard.on('keypress', (text: string | undefined, key: Key) => {
      if (keyboard.destroyed) return;
      if (key.ctrl) this.#onControlKey(key.name);
      else if (!key.meta) this.#onKey(key.name ?? text ?? '');
    });
  }

  /** In raw mode the terminal sends no signals. They go to the whole job, with whatever feeds standard input. */
  #onControlKey(name: string | undefined): void {
    if (name === 'l') this.#redraw();
    else if (name === 'z' && HAS_JOB_CONTROL) this.#suspend(0);
    else if (name === 'c' && HAS_JOB_CONTROL) {
      this.#letGo();
      process.kill(0, 'SIGINT');
    } else if (name === 'c') process.emit('SIGINT', 'SIGINT');
  }

  /** Returns when the process goes on. A `pid` of 0 is the whole job. */
  #suspend(pid: number): void {
    this.#letGo();
    process.off('SIGTSTP', this.#onSuspend);
    process.kill(pid, 'SIGTSTP');
    process.on('SIGTSTP', this.#onSuspend);
    this.#hold();
  }
}
