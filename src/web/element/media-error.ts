import { ErrorCode, type PlaybackError } from '../../model/errors.js';

/** Shaped like `MediaError`, which scripts cannot construct. */
export class PlayerMediaError implements MediaError {
  readonly MEDIA_ERR_ABORTED = 1;
  readonly MEDIA_ERR_NETWORK = 2;
  readonly MEDIA_ERR_DECODE = 3;
  readonly MEDIA_ERR_SRC_NOT_SUPPORTED = 4;
  readonly code: number;
  readonly message: string;
  readonly cause: PlaybackError;

  /** @internal As in HTML, any failure before the metadata is the source's, even one of the network. */
  constructor(cause: PlaybackError, hasMetadata: boolean) {
    const { errorCode, message } = cause;
    const isIo = errorCode >= ErrorCode.IO_UNSPECIFIED && errorCode < ErrorCode.PARSING_CONTAINER_MALFORMED;
    if (!hasMetadata || errorCode === ErrorCode.DECODING_FORMAT_UNSUPPORTED)
      this.code = this.MEDIA_ERR_SRC_NOT_SUPPORTED;
    else this.code = isIo ? this.MEDIA_ERR_NETWORK : this.MEDIA_ERR_DECODE;
    this.message = message;
    this.cause = cause;
  }
}
