// The code points of ITU-T H.273, which containers and video codecs share.
import { type ColorInfo, ColorRange, ColorSpace, ColorTransfer } from '../../model/color-info.js';

const UNSPECIFIED = 2;
const SPACES: Readonly<Record<number, number>> = {
  1: ColorSpace.BT709,
  4: ColorSpace.BT601,
  5: ColorSpace.BT601,
  6: ColorSpace.BT601,
  7: ColorSpace.BT601,
  9: ColorSpace.BT2020,
};
const TRANSFERS: Readonly<Record<number, number>> = {
  1: ColorTransfer.SDR,
  4: ColorTransfer.GAMMA_2_2,
  6: ColorTransfer.SDR,
  7: ColorTransfer.SDR,
  8: ColorTransfer.LINEAR,
  13: ColorTransfer.SRGB,
  14: ColorTransfer.SDR,
  15: ColorTransfer.SDR,
  16: ColorTransfer.ST2084,
  18: ColorTransfer.HLG,
};

export interface ColorDescription {
  readonly primaries?: number;
  readonly transfer?: number;
  readonly matrix?: number;
  readonly isFullRange?: boolean;
}

export function toColorInfo(description: ColorDescription): ColorInfo {
  const { primaries = UNSPECIFIED, transfer = UNSPECIFIED, matrix = UNSPECIFIED, isFullRange } = description;
  return {
    ...(primaries in SPACES && { colorSpace: SPACES[primaries] }),
    ...(transfer in TRANSFERS && { colorTransfer: TRANSFERS[transfer] }),
    ...(matrix !== UNSPECIFIED && { matrixCoefficients: matrix }),
    ...(isFullRange !== undefined && { colorRange: isFullRange ? ColorRange.FULL : ColorRange.LIMITED }),
  };
}
