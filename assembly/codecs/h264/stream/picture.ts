import { MOTION_BYTES } from '../macroblocks/macroblock-table';

/** Samples around the luma plane, on every side. Chroma has half as many. */
export const LUMA_BORDER = 32;
export const CHROMA_BORDER = LUMA_BORDER >> 1;
/** Lets a vector load start anywhere in a plane's border. */
const SLACK_BYTES = 64;
export const GREY: u8 = 128;

export const enum Marking {
  Unused,
  ShortTerm,
  LongTerm,
}

/** A decoded frame. It keeps its size, and is used again once it has been given out and nothing refers to it. */
export class Picture {
  /** Counts up from 1 with every frame of the stream, so it also tells apart those that used this memory in turn. */
  id: i32 = 0;
  /** PicOrderCnt, clause 8.2.1. */
  poc: i32 = 0;
  /** Of luma, in whole macroblocks' samples, before cropping. */
  readonly width: i32;
  readonly height: i32;
  readonly lumaStride: i32;
  readonly chromaStride: i32;
  /** The top left sample of each plane, inside the border. Rows start at multiples of 16 bytes. */
  readonly luma: usize;
  readonly cb: usize;
  readonly cr: usize;
  /** For co-location, laid out by the macroblock layer. It holds stale data where no macroblock was decoded. */
  readonly motion: usize;

  marking: Marking = Marking.Unused;
  frameNumber: i32 = 0;
  longTermIndex: i32 = 0;
  awaitsOutput: bool = false;
  /** Pictures leave by this, and then by `poc`. It goes up wherever the counts start anew. */
  period: i32 = 0;
  timeUs: f64 = 0;
  /** What the host is told of it, from its sequence parameter set. */
  cropLeft: i32 = 0;
  cropTop: i32 = 0;
  visibleWidth: i32 = 0;
  visibleHeight: i32 = 0;
  matrixCoefficients: i32 = 0;
  fullRangeFlag: i32 = 0;
  pixelAspect: f64 = 0;

  private readonly storage: StaticArray<u8>;
  private readonly sampleBytes: i32;

  /** Precondition: the size has been checked against `MAX_MACROBLOCKS`. */
  constructor(
    readonly widthInMbs: i32,
    readonly heightInMbs: i32,
  ) {
    const width = widthInMbs << 4;
    const height = heightInMbs << 4;
    const lumaStride = width + 2 * LUMA_BORDER;
    const chromaStride = ((lumaStride >> 1) + 15) & ~15;
    const lumaBytes = lumaStride * (height + 2 * LUMA_BORDER);
    const chromaBytes = chromaStride * ((height >> 1) + 2 * CHROMA_BORDER);
    const sampleBytes = lumaBytes + 2 * chromaBytes + 2 * SLACK_BYTES;
    const storage = new StaticArray<u8>(sampleBytes + widthInMbs * heightInMbs * MOTION_BYTES);
    const planes = changetype<usize>(storage) + SLACK_BYTES;
    const cb = planes + lumaBytes + CHROMA_BORDER * chromaStride + CHROMA_BORDER;
    this.storage = storage;
    this.sampleBytes = sampleBytes;
    this.width = width;
    this.height = height;
    this.lumaStride = lumaStride;
    this.chromaStride = chromaStride;
    this.luma = planes + LUMA_BORDER * lumaStride + LUMA_BORDER;
    this.cb = cb;
    this.cr = cb + chromaBytes;
    this.motion = changetype<usize>(storage) + sampleBytes;
  }

  /** Takes the samples of `source`, borders too, or turns grey without one. Precondition: the sizes are equal. */
  fillFrom(source: Picture | null): void {
    const start = changetype<usize>(this.storage);
    if (source) memory.copy(start, changetype<usize>(source.storage), this.sampleBytes);
    else memory.fill(start, GREY, this.sampleBytes);
  }
}
