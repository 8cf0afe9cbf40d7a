import type { WasmMemory } from '../wasm/memory.js';

// The layout of `SampleRecord` in assembly/queue/sample-ring.ts, in units of each field's own size.
const F64_FIELDS = { timeUs: 0, sequence: 1 } as const;
export const RecordField = {
  DATA: 4,
  SIZE_BYTES: 5,
  FLAGS: 6,
  FORMAT_ID: 7,
  SOURCE_ID: 8,
  TRIM_START_FRAMES: 9,
  TRIM_END_FRAMES: 10,
  ENCRYPTION_BYTES: 11,
} as const;

export function recordTimeUs(memory: WasmMemory, record: number): number {
  return memory.f64[(record >>> 3) + F64_FIELDS.timeUs];
}

export function recordSequence(memory: WasmMemory, record: number): number {
  return memory.f64[(record >>> 3) + F64_FIELDS.sequence];
}

export function recordField(memory: WasmMemory, record: number, field: number): number {
  return memory.i32[(record >>> 2) + field];
}
