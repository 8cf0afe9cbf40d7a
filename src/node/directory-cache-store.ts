import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rmdir, stat, unlink, utimes, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CacheStore, StoredFile } from '../datasource/cache/cache-store.js';
import { plainBytes } from '../model/bytes.js';

const PARTIAL_FOLDER = 'exowasm-partial';
/** A partial file of this age has lost its writer. */
const ABANDONED_AFTER_MS = 10 * 60 * 1000;
/** Another process may remove a folder as empty just after we have made it. */
const MAX_RENAME_TRIES = 5;

/** Keeps a cache in a directory, which is made at the first write. It holds no file open, and takes no lock. */
export class DirectoryCacheStore implements CacheStore {
  readonly #path: string;
  #isSwept = false;
  #lastUsedAtMs = 0;

  constructor(path: string | URL) {
    if (!(path instanceof URL) && (typeof path !== 'string' || !path)) {
      throw new TypeError('path must be the path or file: URL of a directory');
    }
    this.#path = path instanceof URL ? fileURLToPath(path) : resolve(path);
  }

  async listFolders(): Promise<string[]> {
    const children = (await readdir(this.#path, { withFileTypes: true }).catch(ifMissing)) ?? [];
    return children.filter((child) => child.isDirectory()).map(({ name }) => name);
  }

  async list(folder: string): Promise<StoredFile[]> {
    const names = (await readdir(join(this.#path, folder)).catch(ifMissing)) ?? [];
    const files = names.map(async (name) => {
      const file = await stat(join(this.#path, folder, name)).catch(ifMissing);
      return file?.isFile() ? [{ name, sizeBytes: file.size, usedAtMs: file.mtimeMs }] : [];
    });
    return (await Promise.all(files)).flat();
  }

  async read(folder: string, name: string): Promise<Uint8Array | undefined> {
    const bytes = await readFile(join(this.#path, folder, name)).catch(ifMissing);
    return bytes && plainBytes(bytes);
  }

  async write(folder: string, name: string, bytes: Uint8Array): Promise<void> {
    await this.#sweep();
    const partial = join(this.#path, PARTIAL_FOLDER, randomUUID());
    await mkdir(join(this.#path, PARTIAL_FOLDER), { recursive: true });
    try {
      await writeFile(partial, bytes);
      await this.#stamp(partial);
      await moveInto(join(this.#path, folder), name, partial);
    } catch (error) {
      await unlink(partial).catch(() => {});
      throw error;
    }
  }

  async touch(folder: string, name: string): Promise<void> {
    await this.#stamp(join(this.#path, folder, name)).catch(ifMissing);
  }

  async remove(folder: string, name: string): Promise<void> {
    await unlink(join(this.#path, folder, name)).catch(ifMissing);
    await rmdir(join(this.#path, folder)).catch(() => {}); // It fails unless that was the last file.
  }

  /** The system's own stamps are too coarse to order files that are used in quick succession. */
  #stamp(path: string): Promise<void> {
    this.#lastUsedAtMs = Math.max(Date.now(), this.#lastUsedAtMs + 0.01);
    return utimes(path, this.#lastUsedAtMs / 1000, this.#lastUsedAtMs / 1000);
  }

  async #sweep(): Promise<void> {
    if (this.#isSwept) return;
    this.#isSwept = true;
    for (const { name, usedAtMs } of await this.list(PARTIAL_FOLDER)) {
      if (usedAtMs < Date.now() - ABANDONED_AFTER_MS)
        await unlink(join(this.#path, PARTIAL_FOLDER, name)).catch(ifMissing);
    }
  }
}

async function moveInto(folder: string, name: string, source: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await mkdir(folder, { recursive: true });
      return await rename(source, join(folder, name));
    } catch (error) {
      if (tries === MAX_RENAME_TRIES) throw error;
      ifMissing(error as NodeJS.ErrnoException);
    }
  }
}

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}
