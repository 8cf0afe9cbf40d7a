// The `fmt ` chunks of IMA and Microsoft ADPCM, from Microsoft's Multimedia Standards Update, revision 3.0.

export const AdpcmTag = { MICROSOFT: 2, IMA: 0x11 } as const;
const CODE_BITS = 4;
const Offset = {
  CHANNELS: 2,
  BLOCK_BYTES: 12,
  BITS: 14,
  BLOCK_FRAMES: 18,
  PREDICTOR_COUNT: 20,
  PREDICTORS: 22,
} as const;
/** Every file starts its list of predictors with these. */
const STANDARD_COEFFICIENTS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];

export interface AdpcmFormat {
  readonly blockBytes: number;
  readonly blockFrames: number;
  /** Of Microsoft ADPCM: two for each predictor. */
  readonly coefficients: readonly number[];
  /** The frames in a run of blocks, of which the last may be short. */
  framesIn(sizeBytes: number): number;
}

/** Returns `undefined` for another codec, for codes of other than 4 bits, and for blocks too small to hold sound. */
export function parseAdpcmFormat(tag: number, chunk: Uint8Array): AdpcmFormat | undefined {
  const u16 = (offset: number): number => chunk[offset] | (chunk[offset + 1] << 8);
  const [channelCount, blockBytes] = [u16(Offset.CHANNELS), u16(Offset.BLOCK_BYTES)];
  if ((tag !== AdpcmTag.IMA && tag !== AdpcmTag.MICROSOFT) || u16(Offset.BITS) !== CODE_BITS) return undefined;
  const roomIn = (sizeBytes: number): number => roomFrames(tag, sizeBytes / channelCount);
  const blockFrames = Math.min(u16(Offset.BLOCK_FRAMES) || Infinity, roomIn(blockBytes));
  if (!channelCount || !blockFrames) return undefined;
  // An extensible chunk has other fields in their place.
  const statedCount = u16(0) === AdpcmTag.MICROSOFT ? 2 * u16(Offset.PREDICTOR_COUNT) : 0;
  const hasCoefficients = statedCount > 0 && Offset.PREDICTORS + 2 * statedCount <= chunk.length;
  return {
    blockBytes,
    blockFrames,
    coefficients: hasCoefficients
      ? Array.from({ length: statedCount }, (_, index) => (u16(Offset.PREDICTORS + 2 * index) << 16) >> 16)
      : STANDARD_COEFFICIENTS,
    framesIn: (sizeBytes) =>
      Math.floor(sizeBytes / blockBytes) * blockFrames + Math.min(blockFrames, roomIn(sizeBytes % blockBytes)),
  };
}

/** IMA has a header of 4 bytes with one frame, and then words of 4 bytes. Microsoft's has 7 bytes with two frames. */
function roomFrames(tag: number, channelBytes: number): number {
  if (tag === AdpcmTag.IMA) return channelBytes < 4 ? 0 : 1 + 8 * Math.floor((channelBytes - 4) / 4);
  return channelBytes < 7 ? 0 : 2 + Math.floor(2 * (channelBytes - 7));
}
