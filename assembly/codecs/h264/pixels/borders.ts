// A motion vector may point outside the picture, where the nearest sample stands in (ITU-T H.264 clause 8.4.2.2).
// A border around each plane serves most such vectors, and a copy with clamped coordinates serves the others.

export const WINDOW_STRIDE = 32;

/** Repeats a plane's outermost samples into its border. `plane` is sample (0, 0); `border` is a multiple of 16. */
export function fillBorder(plane: usize, stride: usize, width: i32, height: i32, border: i32): void {
  let row = plane;
  for (let y = 0; y < height; y++, row += stride) {
    const left = v128.load8_splat(row);
    const right = v128.load8_splat(row + width - 1);
    for (let x = 0; x < border; x += 16) {
      v128.store(row - border + x, left);
      v128.store(row + width + x, right);
    }
  }
  const top = plane - border;
  const bottom = row - stride - border;
  for (let y = 1; y <= border; y++) {
    memory.copy(top - stride * y, top, width + 2 * border);
    memory.copy(bottom + stride * y, bottom, width + 2 * border);
  }
}

/**
 * Copies `rowCount` rows of 32 samples from any (x, y) to `window`.
 *
 * Precondition: the plane has a filled border of at least 16 samples.
 */
export function copyClampedWindow(
  window: usize,
  plane: usize,
  stride: usize,
  width: i32,
  height: i32,
  x: i32,
  y: i32,
  rowCount: i32,
): void {
  const left = min(max(x, -16), width);
  const right = min(max(x + 16, -16), width);
  for (let i = 0; i < rowCount; i++, window += WINDOW_STRIDE) {
    const clampedY = min(max(y + i, 0), height - 1);
    const row = plane + stride * clampedY;
    v128.store(window, v128.load(row + left));
    v128.store(window, v128.load(row + right), 16);
  }
}
