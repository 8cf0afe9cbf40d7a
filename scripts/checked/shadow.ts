// AssemblyScript that a checked module is linked with. It knows which bytes belong to a live buffer, and traps on an
// access to any other. The bottom of memory is a shadow of the rest: each of its bytes tells how many leading bytes of a
// 16-byte granule may be touched.

const GRANULE_SHIFT: usize = 4;
const GRANULE_BYTES: usize = 1 << GRANULE_SHIFT;
/** What the shadow covers. Accesses above it are not checked. */
const COVERED_BYTES: usize = (<usize>ASC_MEMORY_BASE) << GRANULE_SHIFT;
/** The gap after each allocation. */
const GAP_BYTES: usize = 128;
/** The collector's part of an object, which lies before its address. */
const OBJECT_HEADER_BYTES: usize = 16;
/** See assembly/bits/byte-buffer.ts. */
const PADDING_BYTES: usize = 32;

function isAllowed(address: usize): bool {
  return address >= COVERED_BYTES || (address & (GRANULE_BYTES - 1)) < <usize>load<u8>(address >> GRANULE_SHIFT);
}

/** Its name marks the trap's stack. */
export function accessOutsideBuffer(): void {
  unreachable();
}

/** For up to a granule of bytes. */
export function checkAccess(address: usize, sizeBytes: usize): void {
  if (!isAllowed(address) || !isAllowed(address + sizeBytes - 1)) accessOutsideBuffer();
}

export function checkRange(address: usize, sizeBytes: usize): void {
  if (sizeBytes == 0) return;
  const last = address + sizeBytes - 1;
  if (last < address || !isAllowed(last)) accessOutsideBuffer();
  const lastGranule = min(last, COVERED_BYTES) >> GRANULE_SHIFT;
  for (let granule = address >> GRANULE_SHIFT; granule < lastGranule; granule++) {
    if (load<u8>(granule) != GRANULE_BYTES) accessOutsideBuffer();
  }
}

/** Precondition for both: `address` starts a granule. */
function allow(address: usize, sizeBytes: usize): void {
  if (address >= COVERED_BYTES) return;
  const end = min(address + sizeBytes, COVERED_BYTES);
  memory.fill(address >> GRANULE_SHIFT, <u8>GRANULE_BYTES, (end - address) >> GRANULE_SHIFT);
  if (end < COVERED_BYTES) store<u8>(end >> GRANULE_SHIFT, end & (GRANULE_BYTES - 1));
}

function forbid(address: usize, sizeBytes: usize): void {
  if (address >= COVERED_BYTES) return;
  const end = min(address + sizeBytes + GRANULE_BYTES - 1, COVERED_BYTES);
  memory.fill(address >> GRANULE_SHIFT, 0, (end - address) >> GRANULE_SHIFT);
}

/** The allocator keeps a block's size, with two flags, in the word before it. */
function forbidBlock(address: usize): void {
  if (address >= __heap_base) forbid(address, load<usize>(address - 4) & ~3);
}

// These stand in for the runtime's functions of the same names.

export function checked__alloc(sizeBytes: usize): usize {
  const address = __alloc(sizeBytes + GAP_BYTES);
  allow(address, sizeBytes);
  return address;
}

export function checked__realloc(old: usize, sizeBytes: usize): usize {
  forbidBlock(old);
  const address = __realloc(old, sizeBytes + GAP_BYTES);
  allow(address, sizeBytes);
  return address;
}

export function checked__free(address: usize): void {
  forbidBlock(address);
  __free(address);
}

export function checked__new(sizeBytes: usize, id: i32): usize {
  return hideHeader(__new(sizeBytes, id));
}

export function checked__renew(old: usize, sizeBytes: usize): usize {
  return hideHeader(__renew(old, sizeBytes));
}

function hideHeader(object: usize): usize {
  forbid(object - OBJECT_HEADER_BYTES, OBJECT_HEADER_BYTES);
  return object;
}

/** An input buffer never shrinks, so a read past a short input would find the rest of a longer one. */
export function fitInput(storage: usize, sizeBytes: usize): usize {
  forbid(storage, changetype<StaticArray<u8>>(storage).length);
  allow(storage, sizeBytes + PADDING_BYTES);
  return storage;
}
