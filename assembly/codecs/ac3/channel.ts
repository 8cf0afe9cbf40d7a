import { BAND_COUNT, BLOCK_LINES } from './syntax';

export const MAX_SUBBANDS = 18;

/** What the blocks of a frame so far have said of one channel: a full one, the LFE or the coupling channel. */
export class Channel {
  /** The lines that have exponents. None have while `endLine` is 0. */
  startLine: i32 = 0;
  endLine: i32 = 0;
  exponentStrategy: i32 = 0;
  hasShortBlocks: bool = false;
  isDithered: bool = false;
  isCoupled: bool = false;
  hasCoordinates: bool = false;
  /** dynrng, as a factor. */
  gain: f32 = 1;

  snrOffset: i32 = 0;
  fastGain: i32 = 0;
  /** Where the two leaky integrators of the masking curve start. Only the coupling channel has these. */
  fastLeak: i32 = 0;
  slowLeak: i32 = 0;
  deltaMode: i32 = 0;
  hasDeltas: bool = false;
  /** Whether the bit allocation must be computed again. */
  isStale: bool = true;

  /** By line. */
  readonly exponents: StaticArray<u8> = new StaticArray<u8>(BLOCK_LINES + 16);
  /** By line: the bit allocation pointer, which picks the quantizer. */
  readonly baps: StaticArray<u8> = new StaticArray<u8>(BLOCK_LINES);
  /** By line: the worth of a mantissa of 1, with the sign bit set if the line has no bits. */
  readonly steps: StaticArray<f32> = new StaticArray<f32>(BLOCK_LINES);
  /** By line: fractions of 2^31. */
  readonly mantissas: StaticArray<i32> = new StaticArray<i32>(BLOCK_LINES);
  /** By band: what the encoder adds to the masking curve. */
  readonly deltas: StaticArray<i16> = new StaticArray<i16>(BAND_COUNT);
  /** By coupling band. */
  readonly coordinates: StaticArray<f32> = new StaticArray<f32>(MAX_SUBBANDS);

  /** No frame depends on an earlier one. */
  startFrame(): void {
    this.startLine = this.endLine = this.snrOffset = this.fastGain = this.fastLeak = this.slowLeak = 0;
    this.hasShortBlocks = this.isDithered = this.isCoupled = this.hasCoordinates = this.hasDeltas = false;
    this.gain = 1;
  }
}
