import { areEqual } from '../model/equality.js';
import { unsupportedContainer } from '../model/errors.js';
import type { Format } from '../model/format.js';
import { MAX_SAMPLE_BYTES, tooLarge } from '../model/limits.js';
import { MimeType } from '../model/mime-types.js';
import { preRollUs } from '../model/pre-roll.js';
import type { Sample, SampleToWrite } from '../model/sample.js';
import type { QueueExports } from '../wasm/bindings/queue.js';
import type { CoreInstance } from '../wasm/core.js';
import type { WasmMemory } from '../wasm/memory.js';
import { QueuedSample } from './queued-sample.js';
import { RecordField, recordField, recordSequence, recordTimeUs } from './sample-record.js';

const NO_BYTES = new Uint8Array(0);

/**
 * The samples of one track, as in Media3's SampleQueue. They live in the core instance, and go with it. Indices count
 * from the last reset: `firstIndex <= readIndex <= writeIndex`.
 */
export class SampleQueue {
  readonly handle: number;
  readonly #exports: QueueExports;
  readonly #memory: WasmMemory;
  /** The formats that held samples may name, oldest first. */
  readonly #formats: Format[] = [];
  #firstFormatId = 1;
  #sampleOffsetUs = 0;
  #isEnabled = true;
  /** Set until the format tells how much pre-roll it needs. */
  #pendingStartTimeUs: number | undefined;
  #decodeFromUs = -Infinity;
  readonly #sample: QueuedSample;

  constructor({ exports, memory }: CoreInstance) {
    this.#exports = exports;
    this.#memory = memory;
    this.handle = exports.queueCreate();
    this.#sample = new QueuedSample(memory, exports.queueHatch());
  }

  /** While false, writes are dropped. They resume at a key frame. */
  get isEnabled(): boolean {
    return this.#isEnabled;
  }

  set isEnabled(isEnabled: boolean) {
    this.#isEnabled = isEnabled;
    this.#exports.queueSetEnabled(this.handle, Number(isEnabled));
  }

  get firstIndex(): number {
    return this.#exports.queueFirstIndex(this.handle);
  }

  get readIndex(): number {
    return this.#exports.queueReadIndex(this.handle);
  }

  get writeIndex(): number {
    return this.#exports.queueWriteIndex(this.handle);
  }

  get hasUnread(): boolean {
    return this.#exports.queuePeek(this.handle) !== 0;
  }

  /** Whether writing has yet to pass the start time, so that the next key frame may replace all that is held. */
  get isShortOfStart(): boolean {
    return this.#decodeFromUs > -Infinity && this.largestTimeUs <= this.#decodeFromUs;
  }

  get sizeBytes(): number {
    return this.#exports.queueSizeBytes(this.handle);
  }

  get firstTimeUs(): number | undefined {
    const record = this.#firstRecord();
    return record ? recordTimeUs(this.#memory, record) : undefined;
  }

  /** Discarded samples count too. `-Infinity` before the first. */
  get largestTimeUs(): number {
    return this.#exports.queueLargestTimeUs(this.handle);
  }

  /** Of the last write, even one that was dropped. `-Infinity` before the first. */
  get lastOfferedTimeUs(): number {
    return this.#exports.queueLastOfferedTimeUs(this.handle);
  }

  /** The format of the next read, which is known before its sample is. */
  get format(): Format | undefined {
    const record = this.#exports.queuePeek(this.handle);
    return record ? this.#formatOf(record) : this.upstreamFormat;
  }

  /** The format of the next write. */
  get upstreamFormat(): Format | undefined {
    return this.#formats.at(-1);
  }

  /** An equal format is no change, so readers may compare formats by identity. */
  setFormat(given: Format): void {
    // TTML states times of the track, which move with its samples.
    const isMoved = this.#sampleOffsetUs !== 0 && given.sampleMimeType === MimeType.APPLICATION_TTML;
    const format = isMoved ? { subsampleOffsetUs: this.#sampleOffsetUs, ...given } : given;
    if (areEqual(format, this.upstreamFormat)) return;
    this.#forgetUnusedFormats();
    this.#formats.push(format);
    this.#exports.queueSetFormatId(this.handle, this.#firstFormatId + this.#formats.length - 1);
    if (this.#pendingStartTimeUs !== undefined) this.setStartTimeUs(this.#pendingStartTimeUs);
  }

  /** Tags the samples written from now on, such as with the chunk that they came from. */
  setSourceId(sourceId: number): void {
    this.#exports.queueSetSourceId(this.handle, sourceId);
  }

  /** Is added to the times of the samples written from now on. */
  setSampleOffsetUs(offsetUs: number): void {
    this.#sampleOffsetUs = offsetUs;
    this.#exports.queueSetSampleOffset(this.handle, offsetUs);
  }

  /** Of the samples before `timeUs` that are yet to be written, keeps only those that decoding from there needs. */
  setStartTimeUs(timeUs: number): void {
    this.#pendingStartTimeUs = this.upstreamFormat ? undefined : timeUs;
    this.#decodeFromUs = this.decodeFromUs(timeUs);
    this.#exports.queueSetDecodeFrom(this.handle, this.#decodeFromUs);
  }

  /**
   * Drops writes until a key frame that is later than all that was read. It replaces the unread tail from its time.
   * Times within `toleranceUs` count as equal. `isRepeat` says that the very same samples come again, so that writing
   * can also go on after the last one that is held.
   */
  splice({ toleranceUs = 0, isRepeat = false } = {}): void {
    this.#exports.queueSplice(this.handle, toleranceUs, Number(isRepeat));
  }

  /** Whether the last splice that replaced any sample was made by a write of `sourceId`. */
  wasSplicedBy(sourceId: number): boolean {
    return this.#exports.queueReplacingSourceId(this.handle) === sourceId;
  }

  /** Where the samples of `sourceId` and later ones start, if all are unread. Precondition: source ids only rise. */
  unreadIndexOfSource(sourceId: number): number | undefined {
    const index = this.#exports.queueIndexOfSource(this.handle, sourceId);
    return index >= this.readIndex ? index : undefined;
  }

  /** Drops the bytes of a sample that its writer will not finish. */
  discardPending(): void {
    this.#exports.queueDiscardPending(this.handle);
  }

  writeSample(sample: SampleToWrite): void {
    const { timeUs, flags, data, trimStartFrames = 0, trimEndFrames = 0, encryptionData = NO_BYTES } = sample;
    const sizeBytes = encryptionData.length + data.length;
    if (sizeBytes > MAX_SAMPLE_BYTES) {
      throw unsupportedContainer(tooLarge('a sample', MAX_SAMPLE_BYTES));
    }
    // Making room may grow the memory, which would empty a view of it.
    const payload = data.buffer === this.#memory.buffer ? data.slice() : data;
    const target = this.#exports.queueAppend(this.handle, sizeBytes);
    this.#memory.u8.set(encryptionData, target);
    this.#memory.u8.set(payload, target + encryptionData.length);
    this.#exports.queueCommit(this.handle, timeUs, flags, trimStartFrames, trimEndFrames, encryptionData.length);
  }

  /** The next sample, without moving. It is borrowed until the next call on any queue of the instance. */
  peek(): Sample | undefined {
    return this.#sampleAt(this.#exports.queuePeek(this.handle));
  }

  read(): Sample | undefined {
    return this.#sampleAt(this.#exports.queueRead(this.handle));
  }

  /** Moves past the next sample, if there is one. */
  skip(): void {
    this.#exports.queueRead(this.handle);
  }

  /** Orders the next samples of one instance's queues as they were written. `Infinity` if all are read. */
  peekSequence(): number {
    const record = this.#exports.queuePeek(this.handle);
    return record ? recordSequence(this.#memory, record) : Infinity;
  }

  /** Moves ahead to the last key frame at or before `timeUs`, if there is one, and returns the samples passed. */
  skipTo(timeUs: number): number {
    const { readIndex } = this;
    const index = Math.max(readIndex, this.#find(readIndex, this.writeIndex, timeUs, true));
    this.seekToIndex(index);
    return index - readIndex;
  }

  /** Where decoding must start, at the latest, for exact output at `timeUs`. */
  decodeFromUs(timeUs: number): number {
    const { format } = this;
    return format ? timeUs - preRollUs(format) : -Infinity;
  }

  /**
   * Moves, also backwards, to the key frame from which `timeUs` can be decoded. It fails, and changes nothing, if that
   * is not held, or if `timeUs` is past all samples and `allowBeyond` is not set.
   */
  seekTo(timeUs: number, { allowBeyond = false } = {}): boolean {
    if (timeUs > this.largestTimeUs && !allowBeyond) return false;
    return this.seekToIndex(this.#find(this.firstIndex, this.writeIndex, this.decodeFromUs(timeUs), true));
  }

  seekToIndex(index: number): boolean {
    const isHeld = index >= this.firstIndex && index <= this.writeIndex;
    if (isHeld) this.#exports.queueSetReadIndex(this.handle, index);
    return isHeld;
  }

  /** Frees all before the last sample at or before `timeUs`. With `toKeyFrame`, a seek to `timeUs` stays possible. */
  discardTo(timeUs: number, { toKeyFrame = false, stopAtReadPosition = true } = {}): void {
    const endIndex = stopAtReadPosition ? Math.min(this.readIndex + 1, this.writeIndex) : this.writeIndex;
    const index = this.#find(this.firstIndex, endIndex, toKeyFrame ? this.decodeFromUs(timeUs) : timeUs, toKeyFrame);
    this.#exports.queueDiscardBefore(this.handle, index);
  }

  discardToRead(): void {
    this.#exports.queueDiscardBefore(this.handle, this.readIndex);
  }

  discardToEnd(): void {
    this.#exports.queueDiscardBefore(this.handle, this.writeIndex);
  }

  /** Takes back the unread samples from `index` on. */
  discardUpstreamSamples(index: number): void {
    if (!(index >= this.readIndex && index <= this.writeIndex)) {
      throw new RangeError(`index must be from ${this.readIndex} to ${this.writeIndex}, got ${index}`);
    }
    this.#exports.queueDiscardFrom(this.handle, index);
  }

  /** Empties the queue and forgets the start time. The format stays, and writes resume at a key frame. */
  reset(): void {
    this.#pendingStartTimeUs = undefined;
    this.#decodeFromUs = -Infinity;
    this.#exports.queueReset(this.handle);
  }

  #find(from: number, to: number, timeUs: number, mustBeKeyFrame: boolean): number {
    return this.#exports.queueFindSample(this.handle, from, to, timeUs, Number(mustBeKeyFrame));
  }

  #firstRecord(): number {
    const { firstIndex } = this;
    return firstIndex < this.writeIndex ? this.#exports.queueRecordAt(this.handle, firstIndex) : 0;
  }

  #formatOf(record: number): Format {
    return this.#formats[recordField(this.#memory, record, RecordField.FORMAT_ID) - this.#firstFormatId];
  }

  #forgetUnusedFormats(): void {
    const record = this.#firstRecord();
    const count = record ? this.#formats.indexOf(this.#formatOf(record)) : this.#formats.length;
    this.#formats.splice(0, count);
    this.#firstFormatId += count;
  }

  #sampleAt(record: number): Sample | undefined {
    return record ? this.#sample.load(record, this.#formatOf(record)) : undefined;
  }
}
