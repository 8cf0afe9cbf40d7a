import { overLimit } from '../audio-codec';

export const MAX_CHANNELS = 32;
/** A block of N frames has N / 2 lines. */
export const MIN_LINES = 32;
export const MAX_LINES = 4096;

/** A few bytes of header can describe a codebook of terabytes. Those of real streams take about a megabyte in all. */
const MAX_CODEBOOK_BYTES: i64 = 32 << 20;

/** What the codebooks of one setup header may still allocate. All its other parts are small by their syntax. */
export class Allowance {
  private leftBytes: i64 = MAX_CODEBOOK_BYTES;

  take(sizeBytes: i64): bool {
    this.leftBytes -= sizeBytes;
    return this.leftBytes >= 0 || overLimit('its codebooks are over the limit of 32 MiB');
  }
}
