// Which neighbours of a block may be used for intra prediction. The kernels take any union of these as `available`.
//
// They read the neighbours from around `dst`, so those must not have been deblocked yet. They may also load those
// that are not available, which is safe in a plane with a border.
export const HAS_LEFT = 1;
export const HAS_TOP = 2;
export const HAS_TOP_RIGHT = 4;
export const HAS_TOP_LEFT = 8;

/** The sum of `count` samples, `step` bytes apart. */
export function sumSamples(first: usize, step: usize, count: i32): i32 {
  let sum = 0;
  for (let i = 0; i < count; i++, first += step) sum += load<u8>(first);
  return sum;
}

/** The DC prediction: the mean of the available sides, each of 2 ** `log2Size` samples. */
export function meanOfSides(topSum: i32, leftSum: i32, log2Size: i32, available: i32): i32 {
  const size = 1 << log2Size;
  if (available & HAS_LEFT && available & HAS_TOP) return (topSum + leftSum + size) >> (log2Size + 1);
  if (available & HAS_LEFT) return (leftSum + (size >> 1)) >> log2Size;
  if (available & HAS_TOP) return (topSum + (size >> 1)) >> log2Size;
  return 128;
}
