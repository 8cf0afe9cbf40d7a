import type { Format } from '../model/format.js';
import { RangeCopier } from '../model/range-copier.js';
import type { Sample } from '../model/sample.js';
import type { WasmMemory } from '../wasm/memory.js';
import { RecordField, recordTimeUs } from './sample-record.js';

/**
 * A sample whose bytes lie in a queue. A view of them is garbage, so it is made only when `data` is asked for, which
 * `sizeBytesOf` and `copyDataOf` avoid.
 */
export class QueuedSample implements Sample {
  /** `data` is each sample's own property, so that spreading one copies it. */
  static readonly #dataProperty: PropertyDescriptor = {
    enumerable: true,
    get(this: QueuedSample): Uint8Array {
      return (this.#data ??= this.#memory.bytesAt(this.#pointer, this.#sizeBytes));
    },
    set(this: QueuedSample, data: Uint8Array): void {
      this.#data = data;
    },
  };

  timeUs = 0;
  flags = 0;
  format: Format = { sampleMimeType: '' };
  declare data: Uint8Array;
  trimStartFrames = 0;
  trimEndFrames = 0;
  encryptionData: Uint8Array | undefined;
  readonly #memory: WasmMemory;
  readonly #hatch: number;
  #copier: RangeCopier<Uint8Array> | undefined;
  #pointer = 0;
  #sizeBytes = 0;
  #data: Uint8Array | undefined;

  /** `hatch` is the address of `HATCH_BYTES` of scratch. */
  constructor(memory: WasmMemory, hatch: number) {
    this.#memory = memory;
    this.#hatch = hatch;
    Object.defineProperty(this, 'data', QueuedSample.#dataProperty);
  }

  /** `sample.data.length`, for any sample. */
  static sizeBytesOf(sample: Sample): number {
    return #data in sample && !sample.#data ? sample.#sizeBytes : sample.data.length;
  }

  /** `target.set(sample.data, targetStart)`, for any sample. */
  static copyDataOf(sample: Sample, target: Uint8Array, targetStart: number): void {
    if (!(#data in sample) || sample.#data) return target.set(sample.data, targetStart);
    const { u8 } = sample.#memory;
    if (sample.#copier?.source !== u8) sample.#copier = new RangeCopier(u8, sample.#hatch);
    sample.#copier.copy(sample.#pointer, sample.#sizeBytes, target, targetStart);
  }

  /** Becomes the sample that the `SampleRecord` at `record` describes. */
  load(record: number, format: Format): this {
    const memory = this.#memory;
    const { i32 } = memory;
    const at = record >>> 2;
    const pointer = i32[at + RecordField.DATA] >>> 0;
    const encryptionBytes = i32[at + RecordField.ENCRYPTION_BYTES];
    this.timeUs = recordTimeUs(memory, record);
    this.flags = i32[at + RecordField.FLAGS];
    this.format = format;
    this.trimStartFrames = i32[at + RecordField.TRIM_START_FRAMES];
    this.trimEndFrames = i32[at + RecordField.TRIM_END_FRAMES];
    this.encryptionData = encryptionBytes ? memory.bytesAt(pointer - encryptionBytes, encryptionBytes) : undefined;
    this.#pointer = pointer;
    this.#sizeBytes = i32[at + RecordField.SIZE_BYTES];
    this.#data = undefined;
    return this;
  }
}
