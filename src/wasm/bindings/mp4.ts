import type { F64, Handle, I32, Pointer } from './types.js';

/** assembly/extractors/mp4/events.ts */
export const Mp4Event = {
  DESCRIPTION: 0,
  MOVIE: 1,
  SEGMENT_INDEX: 2,
  FRAGMENT: 3,
  MESSAGE: 4,
  FRAGMENT_START: 5,
  KEY_SYSTEMS: 6,
  LINK_START: 7,
  CLOCK_RESET: 8,
} as const;
export const TRACK_INDEX_SHIFT = 8;

/** assembly/extractors/mp4/sample-writer.ts. From 1 to 4 it is the size of the length before each NAL unit. */
export const Framing = { AS_STORED: 0, AC4: 5, TRUEHD: 6, OPUS: 7 } as const;

/** assembly/extractors/mp4/mp4-parser.ts */
export const Mp4Status = { READING: 0, ENDED: 1, CUT_SHORT: 2, TOO_MANY_SAMPLES: 3 } as const;

/** assembly/extractors/mp4/fragment-summary.ts */
export const SummaryField = {
  POSITION: 0,
  HAS_DECODE_TIMES: 1,
  KEY_FRAME_US: 2,
  START_US: 3,
  END_US: 4,
  DECODE_TICKS: 5,
} as const;

/** assembly/extractors/mp4/exports.ts. Ticks are in the track's timescale, and indices are of the moov box's samples. */
export interface Mp4Exports {
  mp4Create(): Handle;
  /** Absolute positions in fragments count from `origin`. With `awaitsStart`, the next one emits `LINK_START`. */
  mp4SetLink(parser: Handle, origin: F64, awaitsStart: I32): void;
  /** Of the last ftyp box that was passed, or else the origin. */
  mp4FilePosition(parser: Handle): F64;
  /** Of the last moof box. */
  mp4FragmentPosition(parser: Handle): F64;
  /** Where the fragments since the last start end. */
  mp4ReachUs(parser: Handle): F64;
  /** Either may be `Infinity`: a size that is not known, and input that must be read in order. */
  mp4SetInput(parser: Handle, sizeBytes: F64, maxLeadUs: F64): void;
  mp4SetOptions(parser: Handle, ignoresDecodeTimes: I32, reportsSegments: I32): void;
  /** Is added to the times of the samples that are written. All other times here are without it. */
  mp4SetOffset(parser: Handle, offsetUs: F64): void;
  /** A `fragmentsPosition` of -1 says that no fragments follow. */
  mp4StartInMovie(parser: Handle, timeUs: F64, fragmentsPosition: F64): void;
  mp4StartAtBox(parser: Handle, position: F64): void;
  mp4StartScan(parser: Handle, position: F64, isBoxStart: I32, leadingTrack: Handle): void;
  /** Where the first window after a start should be, or -1 if there is nothing to read. */
  mp4FirstPosition(parser: Handle): F64;
  mp4BoxPosition(parser: Handle): F64;
  mp4Status(parser: Handle): I32;
  mp4AddTrack(parser: Handle, track: Handle, queue: Handle): void;
  mp4TrackAddCaptions(track: Handle, queue: Handle, isH265: I32): void;

  mp4TrackCreate(id: I32, areAllKeyFrames: I32, doubtsKeyFrames: I32): Handle;
  /** Returns the count of samples, or -1 if it is over `maxCount`. `packetFrames` is 0 for a track that is not sound. */
  mp4TrackReadTable(
    track: Handle,
    stbl: Pointer,
    sizeBytes: I32,
    maxCount: I32,
    packetFrames: I32,
    packetBytes: I32,
  ): I32;
  /** From the count of samples on, gives the time at which they end. Precondition: `index >= 0`. */
  mp4TrackSampleTicks(track: Handle, index: I32): F64;
  /** Precondition for these two: the table has that sample. */
  mp4TrackSamplePosition(track: Handle, index: I32): F64;
  mp4TrackSampleBytes(track: Handle, index: I32): I32;
  /** Where to put the bytes for the next two. Keys must be set before the table is read. */
  mp4KeyBuffer(sizeBytes: I32): Pointer;
  /** Takes the body of the seig sgpd box, if there is one. */
  mp4TrackResetKeys(track: Handle, sgpdBytes: I32): void;
  /** Takes the next description's key, or no bytes if it has none. */
  mp4TrackAddKey(track: Handle, sizeBytes: I32): void;
  /** False while auxiliary information outside the stbl box is yet to be read. */
  mp4TrackIsLoaded(track: Handle): I32;
  /** `Infinity` after the last, and NaN where a later fragment or an error may follow. */
  mp4TrackNextSampleUs(parser: Handle, track: Handle): F64;
  /** -1 if there is none. */
  mp4TrackLastSampleBy(track: Handle, ticks: F64): I32;
  /** 0 if there is none. */
  mp4TrackLastKeyFrameBy(track: Handle, ticks: F64): I32;
  /** Precondition: `0 <= first < end <=` the count of samples. */
  mp4TrackAddSpan(
    track: Handle,
    first: I32,
    end: I32,
    mediaTicks: F64,
    startUs: F64,
    trimStartFrames: I32,
    trimEndFrames: I32,
  ): void;
  /** In fragments, `mediaTicks` is presented at `startUs`. */
  mp4TrackSetTiming(track: Handle, timescale: F64, mediaTicks: F64, startUs: F64): void;
  /** The next sample then asks for its description anew. */
  mp4TrackSetDefaults(track: Handle, descriptionNumber: I32, durationTicks: I32, sizeBytes: I32, flags: I32): void;
  mp4TrackSetDecodeTicks(track: Handle, ticks: F64): void;
  /** Precondition for these two: the track has a span. */
  mp4TrackKeyFrameUsBy(track: Handle, timeUs: F64): F64;
  /** NaN if there is none. */
  mp4TrackKeyFrameUsFrom(track: Handle, timeUs: F64): F64;
}
