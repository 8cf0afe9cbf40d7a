const VECTOR_BYTES: usize = 16;
/** From here on `memory.copy` wins; below, its call out of WASM costs more than the copy. */
const BULK_COPY_BYTES: usize = 1024;

/**
 * Copies in whole vectors. Precondition: the regions do not overlap, and 31 bytes past the end of each may be read and
 * overwritten.
 */
export function copyPadded(target: usize, source: usize, sizeBytes: usize): void {
  if (sizeBytes >= BULK_COPY_BYTES) {
    memory.copy(target, source, sizeBytes);
    return;
  }
  for (let i: usize = 0; i < sizeBytes; i += 2 * VECTOR_BYTES) {
    v128.store(target + i, v128.load(source + i));
    v128.store(target + i, v128.load(source + i, VECTOR_BYTES), VECTOR_BYTES);
  }
}
