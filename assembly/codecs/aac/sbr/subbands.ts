// How SBR and parametric stereo hold sound: a row for each time slot, with the real parts of its QMF bands and then
// the imaginary parts. Kernels take four bands at a time from any band, so each part has room to overshoot.

export const BANDS = 64;
/** The bands that the core's sound can fill. */
export const CORE_BANDS = 32;
export const PADDED_BANDS = BANDS + 4;
export const IMAGINARY = 4 * PADDED_BANDS;
export const SLOT_BYTES = 2 * IMAGINARY;
export const FRAME_SLOTS = 32;
/** A frame's last envelope may reach this far into the next frame. */
export const OVERHANG_SLOTS = 6;
/** The order of the predictor, and so the slots of history that the low band needs. */
export const HISTORY_SLOTS = 2;

/** Zeroed floats, addressed by kernels. */
export function floats(sizeBytes: i32): StaticArray<f32> {
  return new StaticArray<f32>(sizeBytes >> 2);
}

export function addressOf<T>(values: StaticArray<T>): usize {
  return changetype<usize>(values);
}

export function clear<T>(values: StaticArray<T>): void {
  memory.fill(addressOf(values), 0, values.length * sizeof<T>());
}

/** Arithmetic on four complex values at once. They are methods so that they can be marked `@inline`. */
export class Complex {
  /** The real part of (a + ib)(c + id). */
  @inline static real(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d));
  }

  /** The imaginary part of (a + ib)(c + id). */
  @inline static imaginary(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c));
  }

  /** The real part of (a + ib)(c - id). */
  @inline static dot(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(f32x4.mul(a, c), f32x4.mul(b, d));
  }

  /** The imaginary part of (a + ib)(c - id). */
  @inline static cross(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.sub(f32x4.mul(b, c), f32x4.mul(a, d));
  }

  @inline static power(a: v128, b: v128): v128 {
    return Complex.dot(a, b, a, b);
  }
}
