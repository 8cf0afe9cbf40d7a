/** Values of `ColorInfo`'s fields, with Media3's numbers. */
export const ColorSpace = { BT709: 1, BT601: 2, BT2020: 6 } as const;
/** Whether a picture's values use their whole range, with Media3's numbers. */
export const ColorRange = { FULL: 1, LIMITED: 2 } as const;
/** Transfer curves, with Media3's numbers. */
export const ColorTransfer = { LINEAR: 1, SRGB: 2, SDR: 3, ST2084: 6, HLG: 7, GAMMA_2_2: 10 } as const;

/** How a picture's values stand for colours. What is not known is left out. */
export interface ColorInfo {
  readonly colorSpace?: number;
  readonly colorRange?: number;
  readonly colorTransfer?: number;
  /** As in ITU-T H.273: 1 is BT.709, 5 and 6 are BT.601, and 9 is BT.2020. */
  readonly matrixCoefficients?: number;
  readonly lumaBitdepth?: number;
  readonly chromaBitdepth?: number;
  /** The mastering display and light levels, as the 25 bytes of CTA-861.3's static metadata of type 1. */
  readonly hdrStaticInfo?: Uint8Array;
}
