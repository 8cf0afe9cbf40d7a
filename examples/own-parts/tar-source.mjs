import { BytesDataSource, ErrorCode, PlaybackError } from 'exowasm';
/** @import { DataSource, DataSpec } from 'exowasm' */

const BLOCK_BYTES = 512;

/**
 * Takes a URI as the name of a file in a tar archive, as a game takes its assets from a pack.
 * @implements {DataSource}
 */
export class TarSource {
  #archive;
  /** @type {BytesDataSource | undefined} */
  #entry;

  /** @param {Uint8Array} archive */
  constructor(archive) {
    this.#archive = archive;
  }

  /** @param {DataSpec} spec */
  async open(spec) {
    this.#entry = new BytesDataSource(this.#find(spec.uri)); // It sees to the region that `spec` asks for.
    return this.#entry.open(spec);
  }

  async read() {
    return this.#entry?.read();
  }

  close() {
    this.#entry?.close();
  }

  /** @param {string} name */
  #find(name) {
    const archive = this.#archive;
    for (let header = 0; archive[header];) {
      const start = header + BLOCK_BYTES;
      const sizeBytes = parseInt(textOf(archive.subarray(header + 124, header + 136)), 8);
      if (!(sizeBytes >= 0)) break;
      if (textOf(archive.subarray(header, header + 100)) === name) return archive.subarray(start, start + sizeBytes);
      header = start + Math.ceil(sizeBytes / BLOCK_BYTES) * BLOCK_BYTES;
    }
    // The code says that another try would not help.
    throw new PlaybackError(ErrorCode.IO_FILE_NOT_FOUND, 'the archive has no such file');
  }
}

/** @param {Uint8Array} field */
function textOf(field) {
  return new TextDecoder().decode(field).split('\0')[0];
}
