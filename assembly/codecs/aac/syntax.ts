// Figures of the AAC syntax that several stages share. Clauses in this folder are those of ISO/IEC 14496-3.

export const MAX_CHANNELS = 8;
export const FRAME_LINES = 1024;
export const FRAME_BYTES = 4 * FRAME_LINES;
export const SHORT_WINDOWS = 8;
export const SHORT_LINES = FRAME_LINES / SHORT_WINDOWS;
export const SHORT_BYTES = 4 * SHORT_LINES;
/** Over all groups: eight of 15 short bands. A long window has at most 51. */
export const MAX_BANDS = 120;
/** Far above any real sound, and far below where later arithmetic would overflow. */
export const MAX_AMPLITUDE: f32 = 65536;

/** id_syn_ele */
export enum ElementType {
  SINGLE = 0,
  PAIR = 1,
  COUPLING = 2,
  LFE = 3,
  DATA = 4,
  PROGRAM_CONFIG = 5,
  FILL = 6,
  END = 7,
}

export enum WindowSequence {
  ONLY_LONG = 0,
  LONG_START = 1,
  EIGHT_SHORT = 2,
  LONG_STOP = 3,
}

/** sect_cb. Those from 1 to `ESCAPE` code spectral lines. */
export enum Codebook {
  ZERO = 0,
  LAST_QUAD = 4,
  ESCAPE = 11,
  RESERVED = 12,
  NOISE = 13,
  INVERTED_INTENSITY = 14,
  INTENSITY = 15,
}
