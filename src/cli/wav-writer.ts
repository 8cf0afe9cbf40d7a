import type { AudioFormat, Planes } from '../model/audio.js';
import type { OutputFile } from './output-file.js';
import { BYTES_PER_VALUE, wavHeader } from './wav-header.js';

const BLOCK_BYTES = 256 * 1024;

/** Streams sound into a WAV file, a block at a time. */
export class WavWriter {
  readonly #file: OutputFile;
  readonly #format: AudioFormat;
  readonly #block: Float32Array;
  #blockFrames = 0;
  #writtenFrames = 0;
  #hasHeader = false;

  constructor(file: OutputFile, format: AudioFormat) {
    this.#file = file;
    this.#format = format;
    this.#block = new Float32Array(BLOCK_BYTES / BYTES_PER_VALUE);
  }

  /** The frames that are in the file. */
  get writtenFrames(): number {
    return this.#writtenFrames;
  }

  async write(planes: Planes): Promise<void> {
    const capacityFrames = Math.floor(this.#block.length / planes.length);
    for (let start = 0; start < planes[0].length;) {
      const frameCount = Math.min(planes[0].length - start, capacityFrames - this.#blockFrames);
      interleave(planes, start, frameCount, this.#block.subarray(this.#blockFrames * planes.length));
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
      const header = wavHeader(this.#format, this.#writtenFrames);
      await this.#file.seal(header, header.length + this.#sizeBytesOf(this.#writtenFrames));
    }
  }

  async #flush(): Promise<void> {
    if (!this.#hasHeader) await this.#file.append(wavHeader(this.#format));
    this.#hasHeader = true;
    const frameCount = this.#blockFrames;
    this.#blockFrames = 0;
    await this.#file.append(new Uint8Array(this.#block.buffer, 0, this.#sizeBytesOf(frameCount)));
    this.#writtenFrames += frameCount;
  }

  #sizeBytesOf(frameCount: number): number {
    return frameCount * this.#format.channelCount * BYTES_PER_VALUE;
  }
}

function interleave(planes: Planes, start: number, frameCount: number, target: Float32Array): void {
  const channelCount = planes.length;
  for (let channel = 0; channel < channelCount; channel++) {
    const plane = planes[channel];
    for (let i = 0; i < frameCount; i++) target[i * channelCount + channel] = plane[start + i];
  }
}
