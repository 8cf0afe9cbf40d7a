import type { F64, Handle, I32, Pointer } from './types.js';

/** As in assembly/extractors/matroska/events.ts. */
export const MatroskaEvent = { EARLY_FRAME: 0, TEXT_FRAME: 1, CLUSTER: 2, KEY_FRAME: 3, CLOCK_RESET: 4 } as const;
export const MatroskaStatus = { READING: 0, AT_HOST_ELEMENT: 1, STOPPED: 2, ENDED: 3, CUT_SHORT: 4 } as const;
/** As in assembly/extractors/matroska/track.ts. */
export const MatroskaTrackKind = { VIDEO: 0, AUDIO: 1, TEXT: 2, OTHER: 3 } as const;

/** assembly/extractors/matroska/exports.ts */
export interface MatroskaExports {
  matroskaCreate(): Handle;
  matroskaSetTick(parser: Handle, tickUs: F64): void;
  /** Is added to the times of blocks. NaN asks for a `CLUSTER` event, in which it must be set. */
  matroskaSetOffset(parser: Handle, offsetUs: F64): void;
  /** Where the blocks since the last move end. */
  matroskaReachUs(parser: Handle): F64;
  matroskaNoteMove(parser: Handle): void;
  matroskaRestart(parser: Handle, isInSync: I32, isSurveying: I32): void;
  matroskaStatus(parser: Handle): I32;
  matroskaTimeUs(parser: Handle): F64;
  matroskaDurationUs(parser: Handle): F64;
  matroskaClusterPosition(parser: Handle): F64;
  matroskaAddTrack(parser: Handle, kind: I32, queue: Handle): Handle;
  matroskaTrackConfigure(track: Handle, number: F64, nalLengthBytes: I32, sampleRate: F64, codec: I32): void;
  matroskaTrackAddVorbisMode(track: Handle, blockFrames: I32): void;
  matroskaTrackSetStrippedBytes(track: Handle, bytes: Pointer, sizeBytes: I32): void;
  matroskaTrackSetTiming(track: Handle, frameUs: F64, stepUs: F64, originUs: F64, storedUs: F64): void;
  matroskaTrackEndUs(track: Handle): F64;
}
