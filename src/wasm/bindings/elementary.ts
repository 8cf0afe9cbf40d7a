import type { F64, Handle } from './types.js';

/** assembly/extractors/elementary/exports.ts */
export interface ElementaryExports {
  readerSetFrameDuration(reader: Handle, durationUs: F64): void;
  ac3ReaderCreate(queue: Handle): Handle;
  adtsReaderCreate(queue: Handle): Handle;
  ac4ReaderCreate(queue: Handle): Handle;
  dtsReaderCreate(queue: Handle): Handle;
  dtsUhdReaderCreate(queue: Handle): Handle;
  mpeghReaderCreate(queue: Handle): Handle;
  opusReaderCreate(queue: Handle): Handle;
  readerAddCaptionQueue(reader: Handle, queue: Handle): void;
  mpeg4VisualReaderCreate(queue: Handle): Handle;
  h262ReaderCreate(queue: Handle): Handle;
  h265ReaderCreate(queue: Handle): Handle;
  h264ReaderCreate(queue: Handle): Handle;
  latmReaderCreate(queue: Handle): Handle;
  mpegAudioReaderCreate(queue: Handle): Handle;
}
