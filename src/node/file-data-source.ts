import { constants, createReadStream, open as openWithCallback } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { DataSource } from '../datasource/data-source.js';
import { PermanentError, resourceChanged } from '../datasource/errors.js';
import { type RandomAccess, RandomAccessDataSource } from '../datasource/random-access-data-source.js';
import { StreamDataSource } from '../datasource/stream-data-source.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../model/errors.js';
import { findFile } from './find-file.js';

/** The source for a file, pipe or device. It holds it open until it is released. */
export async function openFile(pathOrUrl: string, isFromManifest: boolean): Promise<DataSource> {
  try {
    const path = await findFile(pathOrUrl, isFromManifest);
    const stats = await stat(path);
    if (stats.isDirectory()) throw new PlaybackError(ErrorCode.IO_FILE_NOT_FOUND, 'it is a folder, not a file');
    if (stats.isFile()) return new RandomAccessDataSource(new OpenFile(await open(path), stats.size));
    return await openSequential(path, stats.isFIFO());
  } catch (thrown) {
    throw explain(thrown);
  }
}

async function openSequential(path: string, isPipe: boolean): Promise<DataSource> {
  // A blocking read of a silent pipe could not be cancelled, and would keep the process from ending.
  const fd = await promisify(openWithCallback)(path, constants.O_RDONLY | (isPipe ? constants.O_NONBLOCK : 0));
  const stream = isPipe ? new (await import('node:net')).Socket({ fd, writable: false }) : createReadStream('', { fd });
  const source = new StreamDataSource(stream);
  // Taken at once, so that `release` closes it even if nobody reads.
  await source.open({ uri: path, position: 0 });
  source.close();
  return source;
}

class OpenFile implements RandomAccess {
  readonly sizeBytes: number;
  readonly #handle: FileHandle;
  /** Absent while a read fills it: one that was abandoned must not write into the next one's result. */
  #spareBuffer: Uint8Array | undefined;

  constructor(handle: FileHandle, sizeBytes: number) {
    this.#handle = handle;
    this.sizeBytes = sizeBytes;
  }

  async readAt(position: number, sizeBytes: number): Promise<Uint8Array> {
    const spare = this.#spareBuffer;
    const buffer = spare && spare.length >= sizeBytes ? spare : new Uint8Array(sizeBytes);
    this.#spareBuffer = undefined;
    const { bytesRead } = await this.#handle.read(buffer, 0, sizeBytes, position);
    if (bytesRead === 0) throw resourceChanged('size');
    this.#spareBuffer = buffer;
    return buffer.subarray(0, bytesRead);
  }

  release(): void {
    // Nothing was written, so a failure to close loses nothing.
    this.#handle.close().catch(() => {});
  }
}

function explain(cause: unknown): PlaybackError {
  switch ((cause as NodeJS.ErrnoException).code) {
    case 'ENOENT':
    case 'ENOTDIR':
    case 'ENAMETOOLONG':
    case 'ELOOP':
      return new PlaybackError(ErrorCode.IO_FILE_NOT_FOUND, 'there is no such file', { cause });
    case 'EACCES':
    case 'EPERM':
      return new PlaybackError(ErrorCode.IO_NO_PERMISSION, 'there is no permission to read it', { cause });
    default:
      if (cause instanceof TypeError) return new PermanentError(ErrorCode.IO_UNSPECIFIED, cause.message, { cause });
      return toPlaybackError(cause, ErrorCode.IO_UNSPECIFIED);
  }
}
