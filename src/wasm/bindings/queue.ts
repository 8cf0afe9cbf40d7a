import type { F64, Handle, I32, Pointer } from './types.js';

/** assembly/queue/exports.ts */
export interface QueueExports {
  queueCreate(): Handle;
  queueHatch(): Pointer;
  queueReset(queue: Handle): void;
  queueSetEnabled(queue: Handle, isEnabled: I32): void;
  queueSetFormatId(queue: Handle, formatId: I32): void;
  queueSetSourceId(queue: Handle, sourceId: I32): void;
  queueSetSampleOffset(queue: Handle, offsetUs: F64): void;
  queueSetDecodeFrom(queue: Handle, timeUs: F64): void;
  queueSplice(queue: Handle, toleranceUs: F64, isRepeat: I32): void;
  queueReplacingSourceId(queue: Handle): I32;
  queueIndexOfSource(queue: Handle, sourceId: I32): I32;
  queueDiscardPending(queue: Handle): void;
  queueAppend(queue: Handle, sizeBytes: I32): Pointer;
  queueCommit(
    queue: Handle,
    timeUs: F64,
    flags: I32,
    trimStartFrames: I32,
    trimEndFrames: I32,
    encryptionBytes: I32,
  ): void;
  queuePeek(queue: Handle): Pointer;
  queueRead(queue: Handle): Pointer;
  queueRecordAt(queue: Handle, index: I32): Pointer;
  queueSetReadIndex(queue: Handle, index: I32): void;
  queueFindSample(queue: Handle, from: I32, to: I32, timeUs: F64, mustBeKeyFrame: I32): I32;
  queueDiscardBefore(queue: Handle, index: I32): void;
  queueDiscardFrom(queue: Handle, index: I32): void;
  queueFirstIndex(queue: Handle): I32;
  queueReadIndex(queue: Handle): I32;
  queueWriteIndex(queue: Handle): I32;
  queueSizeBytes(queue: Handle): I32;
  queueLargestTimeUs(queue: Handle): F64;
  queueLastOfferedTimeUs(queue: Handle): F64;
}
