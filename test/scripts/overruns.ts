// AssemblyScript that touches memory wherever it is told to.
import { ByteBuffer } from '../../assembly/bits/byte-buffer';

const input = new ByteBuffer();
const table: StaticArray<u8> = [1, 2, 3, 4, 5];

/** Each kind of buffer, with five bytes. */
export function bufferOf(kind: i32): usize {
  if (kind == 0) return memory.data(5);
  if (kind == 1) return changetype<usize>(table);
  if (kind == 2) return changetype<usize>(new StaticArray<u8>(5));
  return heap.realloc(heap.alloc(500), 5);
}

export function free(address: usize): void {
  heap.free(address);
}

export function inputBuffer(sizeBytes: i32): usize {
  return input.reserve(sizeBytes);
}

export function loadByte(address: usize): u8 {
  return load<u8>(address);
}

export function storeWordAfterOne(address: usize): void {
  store<u32>(address, 7, 1);
}

export function loadLane(address: usize): i32 {
  return i32x4.extract_lane(v128.load_lane<u32>(address, i32x4.splat(0), 2), 2);
}

export function copy(target: usize, source: usize, sizeBytes: usize): void {
  memory.copy(target, source, sizeBytes);
}
