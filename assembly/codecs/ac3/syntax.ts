// Sizes that ATSC A/52 fixes. The clauses cited in this folder are that standard's.

export const BLOCKS_PER_FRAME = 6;
export const BLOCK_LINES = 256;
export const BLOCK_BYTES = BLOCK_LINES * 4;
export const FRAME_LENGTH = BLOCKS_PER_FRAME * BLOCK_LINES;
export const MAX_FRAME_BYTES = 3840;
export const MAX_CHANNELS = 6;
/** The lines that a channel may code. */
export const MAX_LINES = 253;
export const LFE_LINES = 7;
/** Of the bit allocation. */
export const BAND_COUNT = 50;

// Values of acmod.
export const DUAL_MONO = 0;
export const MONO = 1;
export const STEREO = 2;
