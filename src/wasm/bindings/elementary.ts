import type { F64, Handle } from './types.js';

/** assembly/extractors/elementary/exports.ts */
export interface ElementaryExports {
  readerSetFrameDuration(reader: Handle, durationUs: F64): void;
  adtsReaderCreate(queue: Handle): Handle;
  h264ReaderCreate(queue: Handle): Handle;
  latmReaderCreate(queue: Handle): Handle;
}
