import type { F64, Handle } from './types.js';

/** assembly/extractors/h264/exports.ts */
export interface H264FileExports {
  h264FileReaderCreate(queue: Handle): Handle;
  h264FileParserCreate(reader: Handle): Handle;
  h264FileRestart(reader: Handle, position: F64, timeUs: F64): void;
  h264FileEntryPosition(reader: Handle): F64;
  h264FileEntryTimeUs(reader: Handle): F64;
  h264FileEndTimeUs(reader: Handle): F64;
}
