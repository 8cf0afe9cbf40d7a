import { type BigIntStats, fstatSync } from 'node:fs';
import { type FileHandle, lstat, open, realpath, rename, stat, unlink } from 'node:fs/promises';
import { extname } from 'node:path';
import type { DataSourceFactory } from '../datasource/data-source.js';
import { PermanentError } from '../datasource/errors.js';
import { UriDataSource } from '../datasource/uri-data-source.js';
import { ErrorCode } from '../model/errors.js';
import { findFile } from '../node/find-file.js';
import { STANDARD_INPUT } from './inputs.js';

const BOTH = 'it is both an input and the output';

/** Where `render` writes. */
export interface OutputFile {
  /** Where the bytes are until `commit`, if that is not their final place. */
  readonly partialPath?: string;
  append(bytes: Uint8Array): Promise<void>;
  /** Closes it. Where it can, it first replaces the header and cuts or pads the file to `sizeBytes`. */
  seal(header: Uint8Array, sizeBytes: number): Promise<void>;
  commit?(): Promise<void>;
  discard?(): Promise<void>;
}

/** Opens `path`, or standard output for `-`. It refuses to be one of `inputs`, under whatever name. */
export async function openOutputFile(path: string, inputs: readonly string[]): Promise<OutputFile> {
  const stats = await statOfOutput(path);
  if (stats?.isFile()) {
    for (const uri of inputs) if (await isSameFile(stats, uri)) throw new Error(`${uri}: ${BOTH}`);
  }
  if (path === '-') return standardOutput();
  if (stats?.isDirectory()) throw new Error(`${path}: it is a folder, not a file`);
  try {
    if (stats && !stats.isFile()) return await pipeOrDevice(path);
    return await fileOnDisk(stats && (await lstat(path)).isSymbolicLink() ? await realpath(path) : path);
  } catch (cause) {
    throw unwritable(path, cause);
  }
}

/** Refuses to read the output at `path`: only loading shows which files a manifest names. */
export function sparingOutput(path: string, factory: DataSourceFactory): DataSourceFactory {
  const output = statOfOutput(path);
  return () =>
    new UriDataSource(async (uri, { itemUri }) => {
      const stats = await output;
      if (itemUri !== undefined && stats?.isFile() && (await isSameFile(stats, uri, true))) {
        throw new PermanentError(ErrorCode.IO_NO_PERMISSION, BOTH);
      }
      return factory();
    });
}

/** Adds to `error` where the good part is, after the words `kept`. Without them, nothing was good. */
export async function keepPartialResult(file: OutputFile, error: Error, kept: string | undefined): Promise<void> {
  if (!kept) await file.discard?.();
  else if (file.partialPath) error.message += `; ${kept} ${file.partialPath}`;
}

function unwritable(path: string, cause: unknown): Error {
  // Node's message goes on to name the call and the partial file.
  return new Error(`${path}: it cannot be written (${(cause as Error).message.split(',')[0]})`, { cause });
}

function appenderOf(handle: FileHandle, path: string): OutputFile['append'] {
  return (bytes) => handle.writeFile(bytes).catch((cause: unknown) => Promise.reject(unwritable(path, cause)));
}

async function statOfOutput(path: string): Promise<BigIntStats | undefined> {
  return path === '-' ? fstatSync(1, { bigint: true }) : statIfThere(path);
}

async function isSameFile(output: BigIntStats, uri: string, isFromManifest = false): Promise<boolean> {
  const input =
    uri === STANDARD_INPUT ? fstatSync(0, { bigint: true }) : await statIfThere(findFile(uri, isFromManifest));
  return input?.dev === output.dev && input.ino === output.ino;
}

async function statIfThere(path: string | Promise<string>): Promise<BigIntStats | undefined> {
  try {
    return await stat(await path, { bigint: true });
  } catch {
    return undefined; // Whoever opens it reports why.
  }
}

function standardOutput(): OutputFile {
  if (process.stdout.isTTY) throw new Error('standard output is a terminal: send it to a file or a pipe');
  return {
    append: (bytes) => new Promise((resolve) => process.stdout.write(bytes, () => resolve())),
    async seal() {},
  };
}

async function pipeOrDevice(path: string): Promise<OutputFile> {
  const handle = await open(path, 'w');
  return { append: appenderOf(handle, path), seal: () => handle.close() };
}

/** Only a whole result takes the final name, so that a failure neither looks like success nor spoils an older file. */
async function fileOnDisk(path: string): Promise<OutputFile> {
  const { handle, partialPath } = await createPartialFile(path);
  return {
    partialPath,
    append: appenderOf(handle, path),
    async seal(header, sizeBytes) {
      try {
        await handle.truncate(sizeBytes);
        await handle.write(header, 0, header.length, 0);
      } finally {
        await handle.close();
      }
    },
    commit: () => rename(partialPath, path),
    discard: () => unlink(partialPath),
  };
}

async function createPartialFile(path: string): Promise<{ handle: FileHandle; partialPath: string }> {
  const extension = extname(path);
  for (let count = 1; ; count++) {
    const partialPath = `${path.slice(0, path.length - extension.length)}.partial${count > 1 ? count : ''}${extension}`;
    try {
      return { handle: await open(partialPath, 'wx'), partialPath };
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'EEXIST') throw thrown;
    }
  }
}
