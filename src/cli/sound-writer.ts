import type { AudioFormat, Planes } from '../model/audio.js';
import type { OutputFile } from './output-file.js';
import { interleave, type PcmEncoding } from './pcm-encoding.js';
import { wavHeader } from './wav-header.js';

const BLOCK_BYTES = 256 * 1024;

export interface SoundWriterOptions {
  format: AudioFormat;
  encoding: PcmEncoding;
  /** Whether to leave out the WAV header. */
  isRaw: boolean;
}

/** Streams sound into a WAV file or a raw one, a block at a time. */
export class SoundWriter {
  readonly #file: OutputFile;
  readonly #options: SoundWriterOptions;
  readonly #frameBytes: number;
  readonly #block = new DataView(new ArrayBuffer(BLOCK_BYTES));
  #blockFrames = 0;
  #writtenFrames = 0;
  #hasHeader = false;

  constructor(file: OutputFile, options: SoundWriterOptions) {
    this.#file = file;
    this.#options = options;
    this.#frameBytes = options.format.channelCount * options.encoding.sizeBytes;
  }

  /** The frames that are in the file. */
  get writtenFrames(): number {
    return this.#writtenFrames;
  }

  async write(planes: Planes): Promise<void> {
    const capacityFrames = Math.floor(BLOCK_BYTES / this.#frameBytes);
    for (let start = 0; start < planes[0].length;) {
      const frameCount = Math.min(planes[0].length - start, capacityFrames - this.#blockFrames);
      const part = planes.map((plane) => plane.subarray(start, start + frameCount));
      interleave(part, this.#options.encoding, this.#block, this.#blockFrames * this.#frameBytes);
      start += frameCount;
      this.#blockFrames += frameCount;
      if (this.#blockFrames === capacityFrames) await this.#flush();
    }
  }

  /** Makes the file valid as far as it has been written, even after a failure. */
  async finish(): Promise<void> {
    try {
      await this.#flush();
    } finally {
      const header = this.#header(this.#writtenFrames);
      const dataBytes = this.#writtenFrames * this.#frameBytes;
      const padBytes = this.#options.isRaw ? 0 : dataBytes % 2;
      await this.#file.seal(header, header.length + dataBytes + padBytes);
    }
  }

  async #flush(): Promise<void> {
    if (!this.#hasHeader) await this.#file.append(this.#header());
    this.#hasHeader = true;
    const frameCount = this.#blockFrames;
    this.#blockFrames = 0;
    await this.#file.append(new Uint8Array(this.#block.buffer, 0, frameCount * this.#frameBytes));
    this.#writtenFrames += frameCount;
  }

  #header(frameCount?: number): Uint8Array {
    const { format, encoding, isRaw } = this.#options;
    return isRaw ? new Uint8Array() : wavHeader(format, frameCount, encoding);
  }
}
