// Which failures of a load another server or variant may mend.
import { HttpStatusError } from '../../datasource/errors.js';
import { ErrorCode, type PlaybackError } from '../../model/errors.js';

/** As in Media3's DefaultLoadErrorHandlingPolicy. */
const FALL_BACK_STATUSES = [403, 404, 410, 416, 500, 503];

/** Whether the server has turned down this resource, so that another may do better. */
export function isRefusal(error: PlaybackError): boolean {
  return error instanceof HttpStatusError && FALL_BACK_STATUSES.includes(error.status);
}

export function isOutOfReach({ errorCode }: PlaybackError): boolean {
  return errorCode === ErrorCode.IO_NETWORK_CONNECTION_FAILED || errorCode === ErrorCode.IO_NETWORK_CONNECTION_TIMEOUT;
}

/** Whether another variant may do better: this one is missing, out of reach, stuck or malformed. */
export function isFaultOfVariant(error: PlaybackError): boolean {
  if (error instanceof HttpStatusError) return isRefusal(error);
  return error.errorCode >= ErrorCode.IO_UNSPECIFIED && error.errorCode <= ErrorCode.PARSING_MANIFEST_UNSUPPORTED;
}
