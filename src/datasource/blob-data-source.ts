import { ErrorCode, PlaybackError } from '../model/errors.js';
import type { DataSource } from './data-source.js';
import { resourceChanged } from './errors.js';
import { RandomAccessDataSource } from './random-access-data-source.js';

/** Reads a Blob slice by slice, so that a File of any size stays on its disk. */
export function createBlobDataSource(blob: Blob): DataSource {
  return new RandomAccessDataSource({
    sizeBytes: blob.size,
    async readAt(position, sizeBytes) {
      const slice = blob.slice(position, position + sizeBytes);
      const bytes = new Uint8Array(await slice.arrayBuffer().catch(throwUnreadable));
      if (!bytes.length) throw resourceChanged('size');
      return bytes;
    },
  });
}

function throwUnreadable(cause: Error): never {
  const errorCode = cause.name === 'NotFoundError' ? ErrorCode.IO_FILE_NOT_FOUND : ErrorCode.IO_UNSPECIFIED;
  throw new PlaybackError(errorCode, `it cannot be read, and may have been moved or changed (${cause.name})`, {
    cause,
  });
}
