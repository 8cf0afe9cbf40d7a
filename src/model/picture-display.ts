// How a picture is meant to look: its colours, and its size once it is stretched and turned.
import { ColorRange, ColorSpace } from './color-info.js';
import type { Picture, VideoSize } from './picture.js';

type LumaWeights = readonly [red: number, blue: number];

const BT601: LumaWeights = [0.299, 0.114];
const BT709: LumaWeights = [0.2126, 0.0722];
const BT2020: LumaWeights = [0.2627, 0.0593];
/** ITU-T H.273, table 4. */
const WEIGHTS_BY_MATRIX: Readonly<Record<number, LumaWeights>> = {
  1: BT709,
  4: [0.3, 0.11],
  5: BT601,
  6: BT601,
  7: [0.212, 0.087],
  9: BT2020,
  10: BT2020,
};
const WEIGHTS_BY_SPACE: Readonly<Record<number, LumaWeights>> = {
  [ColorSpace.BT601]: BT601,
  [ColorSpace.BT709]: BT709,
  [ColorSpace.BT2020]: BT2020,
};
const MAX_STANDARD_DEFINITION = { width: 1024, height: 576 };
/** No real pixel is further from square, so a file cannot ask for a huge image. */
const MAX_STRETCH = 4;

/** With `luma = (Y - black) * lumaGain`, and Cb and Cr less 128: `red = luma + redPerCr * Cr`, and so on. */
export interface ColorConversion {
  readonly black: number;
  readonly lumaGain: number;
  readonly redPerCr: number;
  readonly greenPerCb: number;
  readonly greenPerCr: number;
  readonly bluePerCb: number;
}

/** Where nothing is stated, the range is limited, and the matrix is the one that is usual at the picture's size. */
export function colorConversionOf({ width, height, colorInfo = {} }: Picture): ColorConversion {
  const { matrixCoefficients, colorSpace, colorRange } = colorInfo;
  const isSmall = width <= MAX_STANDARD_DEFINITION.width && height <= MAX_STANDARD_DEFINITION.height;
  const [red, blue] =
    (matrixCoefficients && WEIGHTS_BY_MATRIX[matrixCoefficients]) ||
    (colorSpace && WEIGHTS_BY_SPACE[colorSpace]) ||
    (isSmall ? BT601 : BT709);
  const [black, lumaGain, chromaGain] = colorRange === ColorRange.FULL ? [0, 1, 1] : [16, 255 / 219, 255 / 224];
  const [redPerCr, bluePerCb] = [2 * (1 - red) * chromaGain, 2 * (1 - blue) * chromaGain];
  const green = 1 - red - blue;
  return {
    black,
    lumaGain,
    redPerCr,
    greenPerCb: (-blue * bluePerCb) / green,
    greenPerCr: (-red * redPerCr) / green,
    bluePerCb,
  };
}

/** In square pixels. One side is stretched and none is shrunk, so that no detail is lost. */
export function displaySizeOf(size: VideoSize): { width: number; height: number } {
  const ratio = Math.min(Math.max(size.pixelWidthHeightRatio || 1, 1 / MAX_STRETCH), MAX_STRETCH);
  const width = Math.round(size.width * Math.max(ratio, 1));
  const height = Math.round(size.height / Math.min(ratio, 1));
  return quarterTurnsOf(size) % 2 ? { width: height, height: width } : { width, height };
}

/** Clockwise, from 0 to 3. */
export function quarterTurnsOf({ rotationDegrees }: VideoSize): number {
  return Math.round(rotationDegrees / 90) & 3;
}

/** Fills `rgba` with the picture at its stored size, neither stretched nor turned. */
export function convertToRgba(picture: Picture, rgba: Uint8ClampedArray): void {
  const { width, height, strides } = picture;
  const [lumaPlane, cbPlane, crPlane] = picture.planes;
  const { black, lumaGain, redPerCr, greenPerCb, greenPerCr, bluePerCb } = colorConversionOf(picture);
  for (let y = 0, at = 0; y < height; y++) {
    const [lumaRow, cbRow, crRow] = [y * strides[0], (y >> 1) * strides[1], (y >> 1) * strides[2]];
    for (let x = 0; x < width; x++) {
      const luma = (lumaPlane[lumaRow + x] - black) * lumaGain;
      const cb = cbPlane[cbRow + (x >> 1)] - 128;
      const cr = crPlane[crRow + (x >> 1)] - 128;
      rgba[at++] = luma + redPerCr * cr;
      rgba[at++] = luma + greenPerCb * cb + greenPerCr * cr;
      rgba[at++] = luma + bluePerCb * cb;
      rgba[at++] = 255;
    }
  }
}
