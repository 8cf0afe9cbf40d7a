import { ErrorCode, PlaybackError } from '../model/errors.js';

/** Request Timeout, Too Early, Too Many Requests, and the server errors that say nothing against the request. */
const isTransientStatus = (status: number): boolean =>
  [408, 425, 429].includes(status) || (status >= 500 && status !== 501 && status !== 505);

/** A failure that another try cannot mend, although its code does not say so. */
export class PermanentError extends PlaybackError {}

/** Error 2004. It is the `cause` of the error that the player or the reader reports. */
export class HttpStatusError extends PlaybackError {
  readonly status: number;

  constructor(status: number, statusText = '') {
    super(ErrorCode.IO_BAD_HTTP_STATUS, `the server answered with HTTP status ${status} ${statusText}`.trim());
    this.status = status;
  }
}

export function pastTheEnd(position: number, sizeBytes?: number): PlaybackError {
  const where = sizeBytes === undefined ? '' : `, at ${sizeBytes} bytes`;
  return new PlaybackError(ErrorCode.IO_READ_POSITION_OUT_OF_RANGE, `position ${position} is past the end${where}`);
}

export function resourceChanged(what: string): PlaybackError {
  return new PermanentError(ErrorCode.IO_UNSPECIFIED, `it changed while it was being read (its ${what} differs)`);
}

/** What a call ends with when its source is closed under it. */
export function closedError(): PlaybackError {
  return new PermanentError(ErrorCode.IO_UNSPECIFIED, 'the data source is closed');
}

export function isWorthRetrying(error: PlaybackError): boolean {
  if (error instanceof PermanentError) return false;
  if (error instanceof HttpStatusError) return isTransientStatus(error.status);
  return error.errorCode >= ErrorCode.IO_UNSPECIFIED && error.errorCode <= ErrorCode.IO_BAD_HTTP_STATUS;
}
