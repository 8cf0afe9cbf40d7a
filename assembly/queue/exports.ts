// The host's side of a SampleQueue. src/queue/sample-queue.ts checks the indices that it passes.
import { keep } from '../host/resources';
import { SampleQueue } from './sample-queue';

/** As in src/model/range-copier.ts. */
const HATCH_BYTES = 4096;

export function queueCreate(): SampleQueue {
  return keep(new SampleQueue());
}

/** Scratch for the host, through which it copies samples out. All queues share it, and it never moves. */
export function queueHatch(): usize {
  return memory.data(HATCH_BYTES, 16);
}

export function queueReset(queue: SampleQueue): void {
  queue.reset();
}

export function queueSetEnabled(queue: SampleQueue, isEnabled: bool): void {
  if (!isEnabled) queue.needsKeyFrame = true;
  queue.isEnabled = isEnabled;
}

export function queueSetFormatId(queue: SampleQueue, formatId: i32): void {
  queue.formatId = formatId;
}

export function queueSetSourceId(queue: SampleQueue, sourceId: i32): void {
  queue.sourceId = sourceId;
}

export function queueSetSampleOffset(queue: SampleQueue, offsetUs: f64): void {
  queue.sampleOffsetUs = offsetUs;
}

export function queueSetDecodeFrom(queue: SampleQueue, timeUs: f64): void {
  queue.decodeFromUs = timeUs;
}

export function queueSplice(queue: SampleQueue, toleranceUs: f64, isRepeat: bool): void {
  queue.splice(toleranceUs, isRepeat);
}

export function queueReplacingSourceId(queue: SampleQueue): i32 {
  return queue.replacingSourceId;
}

export function queueIndexOfSource(queue: SampleQueue, sourceId: i32): i32 {
  return queue.indexOfSource(sourceId);
}

export function queueDiscardPending(queue: SampleQueue): void {
  queue.discardPending();
}

/** Adds `sizeBytes` to what is pending, and returns where the host must write them. */
export function queueAppend(queue: SampleQueue, sizeBytes: i32): usize {
  const target = queue.data.reserve(sizeBytes);
  queue.data.advance(sizeBytes);
  return target;
}

export function queueCommit(
  queue: SampleQueue,
  timeUs: f64,
  flags: i32,
  trimStartFrames: i32,
  trimEndFrames: i32,
  encryptionBytes: i32,
): void {
  queue.trimStartFrames = trimStartFrames;
  queue.trimEndFrames = trimEndFrames;
  queue.encryptionBytes = encryptionBytes;
  queue.commit(timeUs, flags, queue.data.pendingBytes);
}

/** The next record, or 0 if all are read. */
export function queuePeek(queue: SampleQueue): usize {
  return queue.readIndex < queue.ring.endIndex ? changetype<usize>(queue.ring.at(queue.readIndex)) : 0;
}

export function queueRead(queue: SampleQueue): usize {
  const record = queuePeek(queue);
  if (record) queue.readIndex++;
  return record;
}

export function queueRecordAt(queue: SampleQueue, index: i32): usize {
  return changetype<usize>(queue.ring.at(index));
}

export function queueSetReadIndex(queue: SampleQueue, index: i32): void {
  queue.readIndex = index;
}

export function queueFindSample(queue: SampleQueue, from: i32, to: i32, timeUs: f64, mustBeKeyFrame: bool): i32 {
  return queue.findSample(from, to, timeUs, mustBeKeyFrame);
}

export function queueDiscardBefore(queue: SampleQueue, index: i32): void {
  queue.discardBefore(index);
}

export function queueDiscardFrom(queue: SampleQueue, index: i32): void {
  queue.discardFrom(index);
}

export function queueFirstIndex(queue: SampleQueue): i32 {
  return queue.ring.firstIndex;
}

export function queueReadIndex(queue: SampleQueue): i32 {
  return queue.readIndex;
}

export function queueWriteIndex(queue: SampleQueue): i32 {
  return queue.ring.endIndex;
}

export function queueSizeBytes(queue: SampleQueue): i32 {
  return queue.sizeBytes;
}

export function queueLargestTimeUs(queue: SampleQueue): f64 {
  return queue.largestTimeUs;
}

export function queueLastOfferedTimeUs(queue: SampleQueue): f64 {
  return queue.lastOfferedTimeUs;
}
