import { withoutLogin } from './media-input.js';
import { printable } from './printable.js';

/** Media3's error codes. Those from 1,000,000 up are free for applications. */
export const ErrorCode = {
  UNSPECIFIED: 1000,
  REMOTE_ERROR: 1001,
  BEHIND_LIVE_WINDOW: 1002,
  TIMEOUT: 1003,
  FAILED_RUNTIME_CHECK: 1004,
  IO_UNSPECIFIED: 2000,
  IO_NETWORK_CONNECTION_FAILED: 2001,
  IO_NETWORK_CONNECTION_TIMEOUT: 2002,
  IO_INVALID_HTTP_CONTENT_TYPE: 2003,
  IO_BAD_HTTP_STATUS: 2004,
  IO_FILE_NOT_FOUND: 2005,
  IO_NO_PERMISSION: 2006,
  IO_CLEARTEXT_NOT_PERMITTED: 2007,
  IO_READ_POSITION_OUT_OF_RANGE: 2008,
  PARSING_CONTAINER_MALFORMED: 3001,
  PARSING_MANIFEST_MALFORMED: 3002,
  PARSING_CONTAINER_UNSUPPORTED: 3003,
  PARSING_MANIFEST_UNSUPPORTED: 3004,
  DECODER_INIT_FAILED: 4001,
  DECODER_QUERY_FAILED: 4002,
  DECODING_FAILED: 4003,
  DECODING_FORMAT_EXCEEDS_CAPABILITIES: 4004,
  DECODING_FORMAT_UNSUPPORTED: 4005,
  DECODING_RESOURCES_RECLAIMED: 4006,
  AUDIO_TRACK_INIT_FAILED: 5001,
  AUDIO_TRACK_WRITE_FAILED: 5002,
  DRM_UNSPECIFIED: 6000,
  DRM_SCHEME_UNSUPPORTED: 6001,
  DRM_PROVISIONING_FAILED: 6002,
  DRM_CONTENT_ERROR: 6003,
  DRM_LICENSE_ACQUISITION_FAILED: 6004,
  DRM_DISALLOWED_OPERATION: 6005,
  DRM_SYSTEM_ERROR: 6006,
  DRM_DEVICE_REVOKED: 6007,
  DRM_LICENSE_EXPIRED: 6008,
  VIDEO_FRAME_PROCESSOR_INIT_FAILED: 7000,
  VIDEO_FRAME_PROCESSING_FAILED: 7001,
} as const;

/** Every failure of loading, parsing, decoding or output. The message names the item and the reason. */
export class PlaybackError extends Error {
  override readonly name = 'PlaybackError';
  readonly errorCode: number;
  /** The URI or name of the item that failed, which also leads the message. */
  itemName: string | undefined;

  constructor(errorCode: number, message: string, options?: { cause?: unknown }) {
    // Messages quote media and servers, and end up in terminals and logs.
    super(printable(withoutLogin(message)), options);
    this.errorCode = errorCode;
  }

  /** Such as `ERROR_CODE_IO_FILE_NOT_FOUND`. */
  get errorCodeName(): string {
    const known = Object.entries(ErrorCode).find(([, code]) => code === this.errorCode);
    return known ? `ERROR_CODE_${known[0]}` : `custom error code ${this.errorCode}`;
  }
}

/** The container breaks its own rules, or is cut short. */
export function malformedContainer(reason: string): PlaybackError {
  return new PlaybackError(ErrorCode.PARSING_CONTAINER_MALFORMED, reason);
}

/** The container may be valid, but uses something that we lack or goes past one of our limits. */
export function unsupportedContainer(reason: string): PlaybackError {
  return new PlaybackError(ErrorCode.PARSING_CONTAINER_UNSUPPORTED, reason);
}

/** How V8 and SpiderMonkey, JavaScriptCore, Node and webpack say that an `import()` has failed. */
const FAILED_IMPORT = /dynamically imported module|Importing a module script|^Cannot find module|^Loading chunk/;

/**
 * Passes a `PlaybackError` on, and wraps anything else in one with `errorCode`. Code that fails to load is an I/O
 * error wherever it was wanted, since the media is not to blame.
 */
export function toPlaybackError(thrown: unknown, errorCode: number = ErrorCode.UNSPECIFIED): PlaybackError {
  if (thrown instanceof PlaybackError) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (!FAILED_IMPORT.test(message)) return new PlaybackError(errorCode, message, { cause: thrown });
  return new PlaybackError(ErrorCode.IO_UNSPECIFIED, `a part of exowasm did not load: ${message}`, { cause: thrown });
}

/** The same error, led by the name of the item it befell, unless it names one already. Lower layers give only the reason. */
export function blameItem(itemName: string, thrown: unknown): PlaybackError {
  const error = toPlaybackError(thrown);
  if (error.itemName !== undefined) return error;
  const blamed = new PlaybackError(error.errorCode, `${itemName}: ${error.message}`, { cause: error.cause ?? error });
  blamed.itemName = itemName;
  return blamed;
}

/** What `parse` gives, or `undefined` if it throws a `PlaybackError`. For a part that the media can do without. */
export function unlessRefused<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (thrown) {
    if (thrown instanceof PlaybackError) return undefined;
    throw thrown;
  }
}
