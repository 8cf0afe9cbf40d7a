import { PlaybackError } from '../model/errors.js';
import { SignalError } from './playlist.js';
import { printable } from './text.js';

/** Prints one line on standard error, and sets the exit code. */
export function reportFailure(thrown: unknown): void {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const code = thrown instanceof PlaybackError ? ` [error ${thrown.errorCode}]` : '';
  console.error(`exowasm: ${printable(message)}${code}`);
  process.exitCode = thrown instanceof SignalError ? thrown.exitCode : 1;
}
