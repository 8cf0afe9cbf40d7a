import type { F64, Handle, I32 } from './types.js';

/** assembly/extractors/ts/exports.ts */
export interface TsExports {
  tsCreate(mindsGaps: I32): Handle;
  tsReset(parser: Handle): void;
  tsEndWindow(parser: Handle): void;
  tsScrambledCount(parser: Handle): I32;
  tsSetReader(parser: Handle, pid: I32, reader: Handle): void;
  tsReadTablesFrom(parser: Handle, pid: I32): void;
  pesCreate(adjuster: Handle, isSparse: I32): Handle;
  pesSetReader(pes: Handle, reader: Handle): void;
  pesReset(pes: Handle): void;
  pesStartSegment(pes: Handle, isContinuation: I32): void;
  pesStartTimeUs(pes: Handle): F64;
  pesSampleStartTimeUs(pes: Handle): F64;
  pesEndTimeUs(pes: Handle): F64;
  id3ReaderCreate(queue: Handle): Handle;
  dvbSubtitleReaderCreate(queue: Handle): Handle;
  dvbSubtitleReaderAddQueue(reader: Handle, queue: Handle): void;
  hostPacketReaderCreate(queue: Handle): Handle;
  hostPacketFlags(reader: Handle): I32;
  hostPacketTimeUs(reader: Handle): F64;
  sectionReaderCreate(adjuster: Handle, queue: Handle): Handle;
  adjusterCreate(): Handle;
  adjusterRestart(adjuster: Handle, nowUs: F64, hasOffset: I32, offsetTicks: F64): void;
  adjusterHasStamp(adjuster: Handle): I32;
  adjusterNowUs(adjuster: Handle): F64;
  adjusterPresentationUs(adjuster: Handle): F64;
  adjusterOffsetTicks(adjuster: Handle): F64;
  adjusterJumpCount(adjuster: Handle): I32;
}
