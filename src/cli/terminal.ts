import { execFileSync } from 'node:child_process';
import { openSync, readFileSync } from 'node:fs';
import { ReadStream } from 'node:tty';

const KEYBOARD_PATH = process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty';
const USUAL_SIZE: TerminalSize = { columns: 80, rows: 24 };

export interface TerminalSize {
  readonly columns: number;
  readonly rows: number;
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== 'dumb';
}

/** Less the last column and row, where terminals differ in when they wrap and scroll. */
export function usableSizeOf({ columns, rows }: NodeJS.WriteStream): TerminalSize {
  return { columns: (columns || USUAL_SIZE.columns) - 1, rows: Math.max(1, (rows || USUAL_SIZE.rows) - 1) };
}

/** The terminal's keys, even if standard input is taken by media. */
export function openKeyboard(): ReadStream | undefined {
  try {
    return new ReadStream(openSync(KEYBOARD_PATH, 'r+'));
  } catch {
    return undefined;
  }
}

/** A job in the background is stopped if it touches the keyboard. Where nothing tells, it is in the foreground. */
export function isInForeground(): boolean {
  try {
    const [group, foregroundGroup] = processGroups();
    return group === foregroundGroup || !(foregroundGroup > 0);
  } catch {
    return true;
  }
}

function processGroups(): number[] {
  if (process.platform === 'win32') return [];
  if (process.platform !== 'linux') {
    const args = ['-o', 'pgid=', '-o', 'tpgid=', '-p', String(process.pid)];
    return execFileSync('ps', args, { encoding: 'utf8' }).trim().split(/\s+/).map(Number);
  }
  // proc(5): the name in brackets is followed by state, ppid, pgrp, session, tty_nr and tpgid.
  const stat = readFileSync('/proc/self/stat', 'utf8');
  const [, , group, , , foregroundGroup] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return [group, foregroundGroup].map(Number);
}
