export const MAX_MOVIE_BYTES = 256 * 1024 * 1024;
/** In the moov box, over all tracks: 40 hours of 60 pictures a second with sound. */
export const MAX_MOVIE_SAMPLES = 16 * 1024 * 1024;
/** A table of equal sizes takes no room, so beyond this it may list no more samples than the input has bytes. */
export const MAX_UNPROVEN_SAMPLES = 1024 * 1024;
/** As in assembly/extractors/mp4/fragment-reader.ts. */
export const MAX_FRAGMENT_SAMPLES = 1024 * 1024;
/** Of one track. As in assembly/extractors/mp4/sample-table.ts, which keeps the last number for those beyond. */
export const MAX_DESCRIPTIONS = 63;
/** Over all tracks. */
export const MAX_EDITS = 65_536;
/** Within a box that is read whole, at any depth. */
export const MAX_BOXES = 262_144;
/** A larger sidx or mfra box is passed over. */
export const MAX_INDEX_BYTES = 32 * 1024 * 1024;
