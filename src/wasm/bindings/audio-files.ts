import type { F64, Handle, I32 } from './types.js';

/** assembly/extractors/frame-file/exports.ts */
export interface AudioFileExports {
  frameFileCreate(reader: Handle, tagQueue: Handle, endPosition: F64): Handle;
  frameFileRestart(parser: Handle, timeUs: F64, isInSync: I32): void;
  frameFileTimeUs(parser: Handle): F64;
  frameFileIsAtFrame(parser: Handle): I32;
  frameFilePendingBytes(parser: Handle): I32;
  frameFileLastBytes(parser: Handle): I32;
  frameFileTotalFrameBytes(parser: Handle): F64;
}
