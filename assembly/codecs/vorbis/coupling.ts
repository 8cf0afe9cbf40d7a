/**
 * Turns a magnitude and an angle back into two channels, section 4.3.5. One of them is the magnitude itself, and the
 * angle's sign says which. Precondition: `lineCount` is a multiple of 4.
 */
export function uncouple(magnitudes: usize, angles: usize, lineCount: i32): void {
  const zeros = f32x4.splat(0);
  for (let at: usize = 0; at < usize(lineCount << 2); at += 16) {
    const magnitude = v128.load(magnitudes + at);
    const angle = v128.load(angles + at);
    const difference = v128.xor(angle, i32x4.shl(f32x4.le(magnitude, zeros), 31));
    const isFirstLarger = f32x4.gt(angle, zeros);
    v128.store(magnitudes + at, f32x4.add(magnitude, v128.andnot(difference, isFirstLarger)));
    v128.store(angles + at, f32x4.sub(magnitude, v128.and(difference, isFirstLarger)));
  }
}
