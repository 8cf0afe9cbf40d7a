/** What the parser emits. The subject is a track's index. A result other than 0 stops it after the present element. */
export enum MatroskaEvent {
  /** One of a track's first frames, which tell what its header leaves out. */
  EARLY_FRAME,
  /** A frame of a text track, for the host to write. */
  TEXT_FRAME,
  /** In a survey: the time of a cluster has been read. */
  CLUSTER,
  /** In a survey: a key frame of a picture track, or a cluster's first frame of any other track. */
  KEY_FRAME,
  /** A track's time has gone back at this cluster. The host may set the offset anew. */
  CLOCK_RESET,
}

export enum MatroskaStatus {
  READING,
  /** It stands at an element that the host reads. */
  AT_HOST_ELEMENT,
  STOPPED,
  ENDED,
  /** The input ends within a cluster. */
  CUT_SHORT,
}
