/** What the MP4 parser emits. The host's side is `Mp4Event` in src/wasm/bindings/mp4.ts. */
export const enum Mp4Event {
  /** A track's samples turn to another description. The data is the first of them, and the result their `Framing`. */
  DESCRIPTION,
  /** The data is the body of a moov box among the fragments. */
  MOVIE,
  /** While scanning: the data is the body of a sidx box, which ends at the parser's box position. */
  SEGMENT_INDEX,
  /** While scanning: the data is a fragment's summary. A result other than 0 ends the scan. */
  FRAGMENT,
  /** The data is the body of an emsg box. */
  MESSAGE,
  /** Where the host asked for it: a fragment's samples are about to be written. The data is the first time, an f64. */
  FRAGMENT_START,
  /** The data is the body of a moof box that holds pssh boxes. */
  KEY_SYSTEMS,
  /** Where the host asked for it: the first fragment after a further moov box is read. The data is its time, an f64. */
  LINK_START,
  /** The fragment that was just read starts no later than the one before it. The host may ask for `LINK_START`. */
  CLOCK_RESET,
}

/** The subject of `DESCRIPTION` is the track's index, shifted by this, and the description's. */
export const TRACK_INDEX_SHIFT = 8;
