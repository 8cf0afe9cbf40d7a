import { HttpStatusError } from '../../datasource/errors.js';
import { ErrorCode, type PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { LoadingInfo } from '../media-period.js';
import type { SourceContext } from '../media-source.js';
import type { Chunk, ChunkSource } from './chunk-source.js';
import type { ChunkTransfer } from './chunk-transfer.js';

// Media3's DefaultLoadErrorHandlingPolicy.
const FALL_BACK_STATUSES = [403, 404, 410, 416, 500, 503];

/** Where loading stands. */
export interface ChoiceState extends LoadingInfo {
  readonly chunks: readonly Chunk[];
  /** Where the next chunk, or the one that is loading, is needed from. */
  readonly loadPositionUs: number;
}

/** Whether the server has turned down this resource, so that another may do better. */
export function isRefusal(error: PlaybackError): boolean {
  return error instanceof HttpStatusError && FALL_BACK_STATUSES.includes(error.status);
}

export function isOutOfReach({ errorCode }: PlaybackError): boolean {
  return errorCode === ErrorCode.IO_NETWORK_CONNECTION_FAILED || errorCode === ErrorCode.IO_NETWORK_CONNECTION_TIMEOUT;
}

/** Which of the selected formats to load. */
export class FormatChoice {
  readonly formats: readonly Format[];
  #index = 0;

  constructor({ formats }: { context: SourceContext; source: ChunkSource; formats: readonly Format[] }) {
    this.formats = formats;
  }

  choose(_state: ChoiceState): Format {
    return this.formats[this.#index];
  }

  chunksToKeep({ chunks }: ChoiceState): number {
    return chunks.length;
  }

  shouldCancel(_state: ChoiceState, _format: Format, _transfer: ChunkTransfer): boolean {
    return false;
  }

  exclude(_format: Format): boolean {
    if (this.#index + 1 === this.formats.length) return false;
    this.#index++;
    return true;
  }

  release(): void {}
}
