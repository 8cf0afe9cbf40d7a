import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { CacheStore, StoredFile } from './cache-store.js';
import { CachedResource } from './cached-resource.js';
import { isSameVersion } from './entries.js';
import {
  type DownloadRecord,
  DOWNLOADS_FOLDER,
  type Entry,
  ENTRY_NAME,
  FORMAT_FOLDER,
  FORMAT_VERSION,
  hashOf,
  isResourceFolder,
  parseSpanName,
  parseVersionFileName,
  resourceFolderOf,
  seal,
  sealRecord,
  type Span,
  spanNameOf,
  unseal,
  unsealRecord,
  versionFileName,
} from './stored-format.js';

export interface Folder {
  readonly name: string;
  readonly files: readonly StoredFile[];
}

/**
 * Reads and writes the stored format. It keeps no index, and no file depends on another for being right, so other
 * processes may use the store, or die, at any moment.
 */
export class CacheFiles {
  readonly #store: CacheStore;
  #isMarked = false;
  #downloaded: { listing: string; folders: ReadonlySet<string> } | undefined;

  constructor(store: CacheStore) {
    this.#store = store;
  }

  async checkFormat(): Promise<void> {
    const version = Math.max(
      0,
      ...(await this.#store.list(FORMAT_FOLDER)).map(({ name }) => parseVersionFileName(name)),
    );
    this.#isMarked = version === FORMAT_VERSION;
    if (version <= FORMAT_VERSION) return;
    const reason = `the cache has format ${version}, and this release reads only up to ${FORMAT_VERSION}`;
    throw new PlaybackError(ErrorCode.IO_UNSPECIFIED, reason);
  }

  async readResource(key: string): Promise<CachedResource> {
    const entry = await this.#readEntry(key);
    if (!entry) return new CachedResource();
    const spans = (await this.#store.list(resourceFolderOf(key))).flatMap(({ name }) => parseSpanName(name) ?? []);
    return new CachedResource(
      entry,
      spans.filter(({ version }) => version === entry.version),
    );
  }

  /** Gives `undefined` for a span that is gone or damaged. */
  async readSpan(key: string, span: Span): Promise<Uint8Array | undefined> {
    const [folder, name] = [resourceFolderOf(key), spanNameOf(span)];
    const bytes = unseal(await this.#store.read(folder, name));
    const isSound = bytes?.length === span.end - span.start;
    // A store that cannot be changed can still be read.
    await (isSound ? this.#store.touch(folder, name) : this.#store.remove(folder, name)).catch(() => {});
    return isSound ? bytes : undefined;
  }

  /** Adds bytes, which may be none, to a version. That takes the place of any other, a one-off once its size is known. */
  async writeSpan(entry: Entry, start: number, bytes: Uint8Array): Promise<void> {
    const folder = resourceFolderOf(entry.key);
    const stored = await this.#readEntry(entry.key);
    const known = stored && isSameVersion(stored, entry) ? stored : undefined;
    const { version } = known ?? entry;
    if (bytes.length) await this.#write(folder, spanNameOf({ version, start, end: start + bytes.length }), seal(bytes));
    if (entry.sizeBytes === undefined ? known || entry.isOneOff : known?.sizeBytes !== undefined) return;
    await this.#write(folder, ENTRY_NAME, sealRecord({ ...(known ?? entry), sizeBytes: entry.sizeBytes }));
    for (const { name } of await this.#store.list(folder)) {
      if ((parseSpanName(name)?.version ?? version) !== version) await this.#store.remove(folder, name);
    }
  }

  async removeResource(key: string): Promise<void> {
    const { name, files } = await this.#readFolder(resourceFolderOf(key));
    for (const file of files) await this.removeFile(name, file.name);
  }

  removeFile(folder: string, name: string): Promise<void> {
    return this.#store.remove(folder, name);
  }

  /** The resources that belong to a download, or those that do not. */
  async listResources({ downloaded }: { downloaded: boolean }): Promise<Folder[]> {
    const kept = await this.#downloadedFolders();
    const folders: Folder[] = [];
    for (const name of await this.#store.listFolders()) {
      if (isResourceFolder(name) && kept.has(name) === downloaded) folders.push(await this.#readFolder(name));
    }
    return folders;
  }

  async readDownloads(): Promise<DownloadRecord[]> {
    const records: DownloadRecord[] = [];
    for (const { name } of await this.#store.list(DOWNLOADS_FOLDER)) {
      const record = unsealRecord<DownloadRecord>(await this.#store.read(DOWNLOADS_FOLDER, name));
      if (record) records.push(record);
    }
    return records;
  }

  async readDownload(key: string): Promise<DownloadRecord | undefined> {
    return unsealRecord<DownloadRecord>(await this.#store.read(DOWNLOADS_FOLDER, hashOf(key)));
  }

  writeDownload(key: string, record: DownloadRecord): Promise<void> {
    return this.#write(DOWNLOADS_FOLDER, hashOf(key), sealRecord(record));
  }

  removeDownload(key: string): Promise<void> {
    return this.#store.remove(DOWNLOADS_FOLDER, hashOf(key));
  }

  /** Records may name many thousand keys, so they are read again only when one has changed. */
  async #downloadedFolders(): Promise<ReadonlySet<string>> {
    const listing = JSON.stringify(await this.#store.list(DOWNLOADS_FOLDER));
    if (this.#downloaded?.listing !== listing) {
      const keys = (await this.readDownloads()).flatMap((record) => record.keys);
      this.#downloaded = { listing, folders: new Set(keys.map(resourceFolderOf)) };
    }
    return this.#downloaded.folders;
  }

  async #readEntry(key: string): Promise<Entry | undefined> {
    const entry = unsealRecord<Entry>(await this.#store.read(resourceFolderOf(key), ENTRY_NAME));
    return entry?.key === key ? entry : undefined;
  }

  /** Files that are not ours are left out. */
  async #readFolder(name: string): Promise<Folder> {
    const files = await this.#store.list(name);
    return { name, files: files.filter((file) => file.name === ENTRY_NAME || parseSpanName(file.name)) };
  }

  async #write(folder: string, name: string, bytes: Uint8Array): Promise<void> {
    if (!this.#isMarked) await this.#store.write(FORMAT_FOLDER, versionFileName(FORMAT_VERSION), new Uint8Array(0));
    this.#isMarked = true;
    await this.#store.write(folder, name, bytes);
  }
}
