import { Resource } from '../host/resources';
import { SampleData } from './sample-data';
import { KEY_FRAME, SampleRecord, SampleRing } from './sample-ring';

/** No parser may let a sample grow past this. */
export const MAX_SAMPLE_BYTES = 64 * 1024 * 1024;

let nextSequence: f64 = 0;

/**
 * The samples of one track, between an extractor and a reader, as in Media3's SampleQueue. An extractor writes bytes to
 * `data`, where it may also parse them in place, and then commits them. `firstIndex <= readIndex <= endIndex`.
 */
export class SampleQueue extends Resource {
  readonly data: SampleData = new SampleData();
  readonly ring: SampleRing = new SampleRing();
  readIndex: i32 = 0;
  /** Of all the samples that it holds. */
  sizeBytes: i32 = 0;
  largestTimeUs: f64 = -Infinity;
  /** Of the last commit, whether or not it was dropped. */
  lastOfferedTimeUs: f64 = -Infinity;

  /** While false, commits are dropped, and an extractor need not copy or even load the track's bytes. */
  isEnabled: bool = true;
  /** Formats live in the host, which numbers them from 1. */
  formatId: i32 = 0;
  sourceId: i32 = 0;
  sampleOffsetUs: f64 = 0;
  /** Until a later sample comes, each key frame at or before this time replaces the samples before it. */
  decodeFromUs: f64 = -Infinity;
  /** Of the last splice that replaced any sample. */
  replacingSourceId: i32 = -1;
  needsKeyFrame: bool = true;

  /** These three describe the next commit only. */
  trimStartFrames: i32 = 0;
  trimEndFrames: i32 = 0;
  /** How many of its first bytes are encryption data, not sample. */
  encryptionBytes: i32 = 0;

  private largestDiscardedTimeUs: f64 = -Infinity;
  private discardedSourceId: i32 = -1;
  private isSplicing: bool = false;
  private spliceToleranceUs: f64 = 0;
  /** A splice also ends after a sample of this time, with no key frame. */
  private repeatedUntilUs: f64 = NaN;

  /** Makes a sample of the first `sizeBytes` that are pending. Precondition: there are that many. */
  commit(containerTimeUs: f64, flags: i32, sizeBytes: i32): void {
    const timeUs = containerTimeUs + this.sampleOffsetUs;
    this.lastOfferedTimeUs = timeUs;
    if (this.admit(timeUs, (flags & KEY_FRAME) != 0)) this.push(timeUs, flags, sizeBytes);
    else this.data.skip(sizeBytes);
    this.trimStartFrames = this.trimEndFrames = this.encryptionBytes = 0;
  }

  /** Copies and commits a whole sample. Preconditions: nothing is pending, and those of `SampleData.append`. */
  write(timeUs: f64, flags: i32, source: usize, sizeBytes: i32): void {
    this.data.append(source, sizeBytes);
    this.commit(timeUs, flags, sizeBytes);
  }

  /** The last sample in `[from, to)` at or before `timeUs`, looking no further than the first one after it, or -1. */
  findSample(from: i32, to: i32, timeUs: f64, mustBeKeyFrame: bool): i32 {
    let found = -1;
    for (let index = from; index < to; index++) {
      const record = this.ring.at(index);
      if (record.timeUs > timeUs) break;
      if (mustBeKeyFrame && !(record.flags & KEY_FRAME)) continue;
      found = index;
      if (record.timeUs == timeUs) break;
    }
    return found;
  }

  /** Where the samples of `sourceId` and later ones start, or -1 if any is gone. Precondition: source ids only rise. */
  indexOfSource(sourceId: i32): i32 {
    if (this.discardedSourceId >= sourceId) return -1;
    let index = this.ring.endIndex;
    while (index > this.ring.firstIndex && this.ring.at(index - 1).sourceId >= sourceId) index--;
    return index;
  }

  splice(toleranceUs: f64, isRepeat: bool): void {
    const ring = this.ring;
    this.isSplicing = true;
    this.spliceToleranceUs = toleranceUs;
    this.repeatedUntilUs = isRepeat && ring.endIndex > ring.firstIndex ? ring.at(ring.endIndex - 1).timeUs : NaN;
  }

  /** Forgets the sample that was being written. */
  discardPending(): void {
    this.data.discardPending();
    this.trimStartFrames = this.trimEndFrames = this.encryptionBytes = 0;
  }

  /** Precondition: `index <= endIndex`. */
  discardBefore(index: i32): void {
    const ring = this.ring;
    while (ring.firstIndex < index) {
      const record = ring.at(ring.firstIndex++);
      this.largestDiscardedTimeUs = max(this.largestDiscardedTimeUs, record.timeUs);
      this.discardedSourceId = record.sourceId;
      this.release(record);
    }
    this.readIndex = max(this.readIndex, index);
  }

  /** Precondition: `readIndex <= index`. */
  discardFrom(index: i32): void {
    const ring = this.ring;
    while (ring.endIndex > index) this.release(ring.at(--ring.endIndex));
    this.largestTimeUs = this.largestTimeUsBefore(ring.endIndex);
  }

  /** Drops the unread tail whose times are at or after `timeUs`. */
  discardFromTime(timeUs: f64): void {
    let index = this.ring.endIndex;
    while (index > this.readIndex && this.ring.at(index - 1).timeUs >= timeUs) index--;
    this.discardFrom(index);
  }

  /** Empties the queue and starts its indices again. The format stays. */
  reset(): void {
    this.discardPending();
    this.discardBefore(this.ring.endIndex);
    this.ring.firstIndex = this.ring.endIndex = this.readIndex = 0;
    this.largestTimeUs = this.lastOfferedTimeUs = this.largestDiscardedTimeUs = this.decodeFromUs = -Infinity;
    this.discardedSourceId = this.replacingSourceId = -1;
    this.needsKeyFrame = true;
    this.isSplicing = false;
  }

  dispose(): void {
    this.discardBefore(this.ring.endIndex);
    this.data.dispose();
    this.ring.dispose();
  }

  @inline private admit(timeUs: f64, isKeyFrame: bool): bool {
    if (!this.isEnabled || this.formatId == 0 || (this.needsKeyFrame && !isKeyFrame)) return false;
    if (this.isSplicing && !this.trySplice(timeUs, isKeyFrame)) return false;
    this.needsKeyFrame = false;
    if (timeUs > this.decodeFromUs) this.decodeFromUs = -Infinity;
    else if (isKeyFrame) this.discardBefore(this.ring.endIndex);
    return true;
  }

  private trySplice(timeUs: f64, isKeyFrame: bool): bool {
    if (Math.abs(timeUs - this.repeatedUntilUs) <= this.spliceToleranceUs) {
      this.isSplicing = false;
      return false;
    }
    const earliestUs = timeUs - this.spliceToleranceUs;
    if (!isKeyFrame || earliestUs <= this.largestTimeUsBefore(this.readIndex)) return false;
    const endIndex = this.ring.endIndex;
    this.discardFromTime(earliestUs);
    if (this.ring.endIndex < endIndex) this.replacingSourceId = this.sourceId;
    this.isSplicing = false;
    return true;
  }

  @inline private push(timeUs: f64, flags: i32, sizeBytes: i32): void {
    const data = this.data;
    data.reserve(0); // An empty first sample needs a block too.
    const record = this.ring.push();
    record.timeUs = timeUs;
    record.sequence = nextSequence++;
    record.data = data.pendingStart + this.encryptionBytes;
    record.sizeBytes = sizeBytes - this.encryptionBytes;
    record.flags = flags;
    record.formatId = this.formatId;
    record.sourceId = this.sourceId;
    record.trimStartFrames = this.trimStartFrames;
    record.trimEndFrames = this.trimEndFrames;
    record.encryptionBytes = this.encryptionBytes;
    record.block = data.block;
    data.take(sizeBytes);
    this.sizeBytes += record.sizeBytes;
    if (timeUs > this.largestTimeUs) this.largestTimeUs = timeUs;
  }

  @inline private release(record: SampleRecord): void {
    this.sizeBytes -= record.sizeBytes;
    this.data.release(record.block);
  }

  /** Reordering does not reach back past a key frame, so the search stops at one. */
  private largestTimeUsBefore(endIndex: i32): f64 {
    let largestUs = this.largestDiscardedTimeUs;
    for (let index = endIndex - 1; index >= this.ring.firstIndex; index--) {
      const record = this.ring.at(index);
      largestUs = max(largestUs, record.timeUs);
      if (record.flags & KEY_FRAME) break;
    }
    return largestUs;
  }
}
