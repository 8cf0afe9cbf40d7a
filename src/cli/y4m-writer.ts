import { ColorRange } from '../model/color-info.js';
import type { Picture } from '../model/picture.js';
import { US_PER_SECOND } from '../model/time.js';
import type { OutputFile } from './output-file.js';

const FRAME_HEADER = 'FRAME\n';
/** The header waits for this many pictures, whose times give the rate where the format does not. */
const MEASURED_PICTURES = 16;
const DEFAULT_FRAME_RATE = 25;
const MAX_DENOMINATOR = 1001;

/** Streams pictures into a YUV4MPEG2 file, each once and as it is stored. */
export class Y4mWriter {
  readonly #file: OutputFile;
  readonly #pending: { timeUs: number; bytes: Buffer }[] = [];
  /** Without its planes, which were borrowed. */
  #first: Picture | undefined;
  #statedRate: number | undefined;
  #header: Buffer | undefined;
  #sizeBytes = 0;
  #writtenCount = 0;

  constructor(file: OutputFile) {
    this.#file = file;
  }

  get writtenCount(): number {
    return this.#writtenCount;
  }

  /** Keeps a copy until `flush`. It throws if the size is not that of the first picture. */
  add(picture: Picture, frameRate: number | undefined): void {
    if (!this.#first) this.#statedRate = frameRate;
    const { width, height } = (this.#first ??= { ...picture, planes: [] });
    if (picture.width !== width || picture.height !== height) {
      const change = `from ${width}x${height} to ${picture.width}x${picture.height}`;
      throw new Error(`the pictures change ${change}, and a Y4M file has one size`);
    }
    this.#pending.push({ timeUs: picture.timeUs, bytes: frameOf(picture) });
  }

  async flush(): Promise<void> {
    if (this.#header || this.#pending.length >= MEASURED_PICTURES) await this.#writePending();
  }

  /** Makes the file valid as far as it has been written, even after a failure. */
  async finish(): Promise<void> {
    try {
      await this.#writePending();
    } finally {
      await this.#file.seal(this.#header ?? new Uint8Array(), this.#sizeBytes);
    }
  }

  async #writePending(): Promise<void> {
    if (!this.#first) return;
    if (!this.#header) await this.#append((this.#header = headerOf(this.#first, this.#frameRate())));
    for (const { bytes } of this.#pending.splice(0)) {
      await this.#append(bytes);
      this.#writtenCount++;
    }
  }

  async #append(bytes: Buffer): Promise<void> {
    await this.#file.append(bytes);
    this.#sizeBytes += bytes.length;
  }

  #frameRate(): number {
    const gapCount = this.#pending.length - 1;
    const spanUs = this.#pending[gapCount].timeUs - this.#pending[0].timeUs;
    return this.#statedRate || (spanUs > 0 ? (gapCount * US_PER_SECOND) / spanUs : DEFAULT_FRAME_RATE);
  }
}

function headerOf({ width, height, pixelWidthHeightRatio, colorInfo }: Picture, frameRate: number): Buffer {
  const range = colorInfo?.colorRange === ColorRange.FULL ? 'FULL' : 'LIMITED';
  const shape = `W${width} H${height} F${rateOf(frameRate)} Ip A${ratioOf(pixelWidthHeightRatio)}`;
  return Buffer.from(`YUV4MPEG2 ${shape} C420mpeg2 XCOLORRANGE=${range}\n`);
}

/** Containers round the rates of NTSC, such as 30000:1001. */
function rateOf(frameRate: number): string {
  const nominal = Math.round(frameRate);
  const isNtsc = nominal > 0 && Math.abs(frameRate * 1.001 - nominal) < nominal * 1e-4;
  return isNtsc ? `${nominal * 1000}:1001` : ratioOf(frameRate);
}

/** The simplest one that is off by less than a ten-thousandth. */
function ratioOf(value: number): string {
  let denominator = 1;
  const isClose = (scaled: number): boolean => Math.abs(scaled - Math.round(scaled)) < scaled * 1e-4;
  while (denominator < MAX_DENOMINATOR && !isClose(value * denominator)) denominator++;
  return `${Math.max(1, Math.round(value * denominator))}:${denominator}`;
}

function frameOf({ width, height, planes, strides }: Picture): Buffer {
  const rows = planes.flatMap((plane, index) => {
    const [columns, length] = index ? [(width + 1) >> 1, (height + 1) >> 1] : [width, height];
    return Array.from({ length }, (_, y) => plane.subarray(y * strides[index], y * strides[index] + columns));
  });
  return Buffer.concat([Buffer.from(FRAME_HEADER), ...rows]);
}
