import type { AudioFileExports } from './audio-files.js';
import type { ElementaryExports } from './elementary.js';
import type { FlacExports } from './flac.js';
import type { MatroskaExports } from './matroska.js';
import type { H264FileExports } from './h264-file.js';
import type { Mp4Exports } from './mp4.js';
import type { OggExports } from './ogg.js';
import type { QueueExports } from './queue.js';
import type { TsExports } from './ts.js';
import type { F64, Handle, I32, ModuleExports, Pointer } from './types.js';

interface ResourceExports {
  dispose(resource: Handle): void;
  disposeAll(): void;
  pin(resource: Handle): void;
  disposeUnpinned(): void;
  collectGarbage(): void;
}

interface ParserExports {
  inputBuffer(sizeBytes: I32): Pointer;
  parserFeed(parser: Handle, sizeBytes: I32, position: F64, isLast: I32): F64;
  parserWantedBytes(parser: Handle): I32;
}

type SharedExports = ModuleExports & ResourceExports & ParserExports & QueueExports;

/** assembly/modules/core-ts.ts */
export type TsCoreExports = SharedExports & ElementaryExports & TsExports & AudioFileExports;

/** assembly/modules/core-mp4.ts */
export type Mp4CoreExports = SharedExports & Mp4Exports;

/** assembly/modules/core.ts */
export type CoreExports = SharedExports &
  FlacExports &
  OggExports &
  Mp4Exports &
  MatroskaExports &
  ElementaryExports &
  TsExports &
  H264FileExports &
  AudioFileExports;
