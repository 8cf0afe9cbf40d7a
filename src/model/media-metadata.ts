import { definedFields } from './defined-fields.js';

export interface Artwork {
  readonly data: Uint8Array;
  readonly mimeType?: string;
  /** As in ID3's APIC frame: 3 is the front cover. */
  readonly pictureType?: number;
  readonly description?: string;
}

/** Times count from the start of the media. */
export interface Chapter {
  readonly startUs: number;
  readonly endUs?: number;
  readonly title?: string;
}

/** Gains bring the sound to ReplayGain's loudness of -18 LUFS. Full scale is a peak of 1. */
export interface ReplayGain {
  readonly trackGainDb?: number;
  readonly trackPeak?: number;
  readonly albumGainDb?: number;
  readonly albumPeak?: number;
}

/** One tag as the media has it. */
export interface MetadataEntry {
  readonly scheme: 'id3v1' | 'id3v2' | 'mp4' | 'vorbis' | 'matroska' | 'riff' | 'aiff' | 'icy' | 'lame' | 'ape';
  /** Such as `TIT2`, `©nam` or `TITLE`. */
  readonly key: string;
  /** What tells entries of one key apart, such as the description of a TXXX frame or the owner of a PRIV frame. */
  readonly description?: string;
  readonly values?: readonly string[];
  readonly data?: Uint8Array;
  readonly mimeType?: string;
  readonly language?: string;
  readonly fileName?: string;
}

/** What people read about an item, with Media3's field names where it has one. What is not known is left out. */
export interface MediaMetadata {
  readonly title?: string;
  readonly artist?: string;
  readonly albumTitle?: string;
  readonly albumArtist?: string;
  readonly composer?: string;
  readonly genre?: string;
  readonly description?: string;
  /** The name of a radio station. */
  readonly station?: string;
  readonly trackNumber?: number;
  readonly totalTrackCount?: number;
  readonly discNumber?: number;
  readonly totalDiscCount?: number;
  /** ISO 8601, as precise as it is known, such as `1999` or `1999-03-31`. */
  readonly date?: string;
  /** The front cover, or else the first picture. */
  readonly artwork?: Artwork;
  readonly artworkUri?: string;
  readonly chapters?: readonly Chapter[];
  readonly replayGain?: ReplayGain;
  /** The tags that all this was taken from, and those that have no field. */
  readonly entries?: readonly MetadataEntry[];
}

/** A `pictureType`. */
export const FRONT_COVER = 3;

/**
 * The earlier wins where both have a field, but a front cover wins over another picture. Gains are merged one by one,
 * and entries are joined.
 */
export function mergeMetadata(earlier: MediaMetadata, later: MediaMetadata): MediaMetadata {
  const hasBoth = (key: keyof MediaMetadata): boolean => earlier[key] !== undefined && later[key] !== undefined;
  const [hadCover, hasCover] = [earlier, later].map(({ artwork }) => artwork?.pictureType === FRONT_COVER);
  return {
    ...definedFields(later),
    ...definedFields(earlier),
    ...(hasCover && !hadCover && { artwork: later.artwork }),
    ...(hasBoth('replayGain') && {
      replayGain: { ...definedFields(later.replayGain ?? {}), ...definedFields(earlier.replayGain ?? {}) },
    }),
    ...(hasBoth('entries') && { entries: [...(earlier.entries ?? []), ...(later.entries ?? [])] }),
  };
}
