import { type ColorInfo, ColorRange } from '../../model/color-info.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { i420Of, type PixelLayout, pixelLayoutOf, RGB_COLOR_INFO, rgbaToI420 } from './pixel-layouts.js';
import type { DecodedPicture } from './video-decoder.js';
import { hasParameterSets, isRgb } from './web-codecs-video-config.js';

/** The code points of ITU-T H.273 for the names that WebCodecs has. */
const MATRICES: Readonly<Record<string, number>> = { bt709: 1, bt470bg: 5, smpte170m: 6, 'bt2020-ncl': 9 };
/** The only colour space that it has, by RFC 6386 section 9.2. */
const VP8_COLOR_INFO: ColorInfo = { matrixCoefficients: MATRICES.smpte170m };

/** Turns the host's frames into 8-bit I420 pictures, in buffers that are used again. */
export class FrameCopier {
  readonly #format: Format;
  readonly #spareBuffers: ArrayBuffer[] = [];

  constructor(format: Format) {
    this.#format = format;
  }

  async copy(frame: VideoFrame): Promise<DecodedPicture> {
    const { width, height } = frame.visibleRect ?? { width: frame.codedWidth, height: frame.codedHeight };
    const layout = frame.colorSpace.matrix === 'rgb' || isRgb(this.#format) ? undefined : pixelLayoutOf(frame.format);
    // The host can turn any frame into RGB, even one whose own layout it hides.
    const options: VideoFrameCopyToOptions = layout ? {} : { format: 'RGBA' };
    const copiedBytes = frame.allocationSize(options);
    const [chromaWidth, chromaHeight] = [(width + 1) >> 1, (height + 1) >> 1];
    const convertedBytes = frame.format === 'I420' && layout ? 0 : width * height + 2 * chromaWidth * chromaHeight;
    const buffer = this.#takeBuffer(copiedBytes + convertedBytes);
    const places = await frame.copyTo(buffer, options);
    const source = { width, height, bytes: new Uint8Array(buffer, 0, copiedBytes), places };
    const room = new Uint8Array(buffer, copiedBytes);
    return {
      timeUs: frame.timestamp,
      width,
      height,
      ...(layout ? i420Of(source, layout, room) : rgbaToI420(source, room)),
      colorInfo: this.#colorInfoOf(frame, layout),
    };
  }

  recycle({ planes }: DecodedPicture): void {
    this.#spareBuffers.push(planes[0].buffer as ArrayBuffer);
  }

  #takeBuffer(sizeBytes: number): ArrayBuffer {
    const spare = this.#spareBuffers.pop();
    return spare?.byteLength === sizeBytes ? spare : new ArrayBuffer(sizeBytes);
  }

  /** A frame's colour space may be the host's guess, so it counts only where the format may have missed something. */
  #colorInfoOf(
    { colorSpace: { matrix, fullRange } }: VideoFrame,
    layout: PixelLayout | undefined,
  ): ColorInfo | undefined {
    if (!layout) return RGB_COLOR_INFO;
    if (this.#format.sampleMimeType === MimeType.VIDEO_VP8) return { ...VP8_COLOR_INFO, ...this.#format.colorInfo };
    if (hasParameterSets(this.#format)) return this.#format.colorInfo;
    return {
      ...(matrix && matrix in MATRICES && { matrixCoefficients: MATRICES[matrix] }),
      ...(fullRange !== null && { colorRange: fullRange ? ColorRange.FULL : ColorRange.LIMITED }),
      ...this.#format.colorInfo,
    };
  }
}
