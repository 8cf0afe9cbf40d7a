import type { Format, TrackType } from './format.js';

/** How far a format can be played, with Media3's values: higher is better. */
export const FormatSupport = {
  UNSUPPORTED_TYPE: 0,
  UNSUPPORTED_SUBTYPE: 1,
  UNSUPPORTED_DRM: 2,
  EXCEEDS_CAPABILITIES: 3,
  HANDLED: 4,
} as const;
export type FormatSupport = (typeof FormatSupport)[keyof typeof FormatSupport];

/** The same content in one or more formats, between which playback may adapt. */
export interface TrackGroup {
  /** Unique within its period. */
  readonly id: string;
  readonly type: TrackType;
  readonly formats: readonly Format[];
}

/** A group, and for each of its formats whether it can be played and whether it is. */
export interface TrackGroupState extends TrackGroup {
  readonly support: readonly FormatSupport[];
  readonly selected: readonly boolean[];
}

/** The current item's groups of tracks, with what is supported and what is selected. */
export interface Tracks {
  readonly groups: readonly TrackGroupState[];
}

export const NO_TRACKS: Tracks = { groups: [] };
