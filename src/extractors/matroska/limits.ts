/** Of an element that is read whole. Larger Info or Tracks are an error; others are passed over. */
export const MAX_ELEMENT_BYTES = 64 * 1024 * 1024;
/** Later children of one element are dropped. Cue points are not counted. */
export const MAX_CHILDREN = 65_536;
/** The same for all within an element that is read whole, at any depth. */
export const MAX_DESCENDANTS = 1024 * 1024;
/** 58 hours of ten key frames a second. Later ones are dropped, and seeks read on from the last. */
export const MAX_SEEK_POINTS = 2 * 1024 * 1024;
/** Each may cost a request. */
export const MAX_SOUGHT_ELEMENTS = 32;
export const MAX_ATTACHMENTS = 256;
/** Of tags within tags, and chapters within chapters. */
export const MAX_NESTING = 8;
export const MAX_STRIPPED_BYTES = 256;
