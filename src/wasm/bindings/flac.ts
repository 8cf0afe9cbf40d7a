import type { F64, Handle, I32 } from './types.js';

/** assembly/extractors/flac/exports.ts */
export interface FlacExports {
  flacCreate(streamLayout: I32, blockFrames: I32): Handle;
  flacRestart(parser: Handle, queue: Handle, timeUs: F64, stopsAtFrame: I32): void;
  flacFramePosition(parser: Handle): F64;
  flacFrameTimeUs(parser: Handle): F64;
  flacEndTimeUs(parser: Handle): F64;
}
