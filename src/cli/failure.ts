import { PlaybackError } from '../model/errors.js';
import { SignalError } from './playlist.js';
import { printable } from './text.js';

/** Prints one line on standard error, and sets the exit code. */
export function reportFailure(thrown: unknown): void {
  // A reader that has seen enough, such as `head`, is no failure.
  if (isClosedPipe(thrown)) return;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const code = thrown instanceof PlaybackError ? ` [error ${thrown.errorCode}]` : '';
  console.error(`exowasm: ${printable(message)}${code}`);
  process.exitCode = thrown instanceof SignalError ? thrown.exitCode : 1;
}

function isClosedPipe(thrown: unknown): boolean {
  if (!(thrown instanceof Error) || thrown instanceof PlaybackError) return false;
  return (thrown as NodeJS.ErrnoException).code === 'EPIPE' || isClosedPipe(thrown.cause);
}
