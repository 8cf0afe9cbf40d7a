import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { PermanentError } from '../errors.js';

export const MAX_REDIRECTS = 20;

/** Explains what `fetch` or the body of its response threw. */
export function connectionFailure(thrown: unknown): PlaybackError {
  if (thrown instanceof PlaybackError) return thrown;
  // Node says only "fetch failed" or "terminated", and gives the reason as the cause.
  const { message, code } = ((thrown as Error | undefined)?.cause ?? thrown ?? {}) as Partial<Error & { code: string }>;
  const reason = message || code || String(thrown);
  if (/redirect count/.test(reason)) return badRedirect(tooMany('redirects', MAX_REDIRECTS));
  return new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, `the connection failed (${reason})`, {
    cause: thrown,
  });
}

/** Whether `fetch` failed as it does in a browser, without a reason. */
export function isUnexplained({ cause }: PlaybackError): boolean {
  return cause instanceof TypeError && cause.cause === undefined;
}

export function badRedirect(reason: string): PlaybackError {
  return new PermanentError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, reason);
}
