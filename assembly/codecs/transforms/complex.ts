/** Complex values are kept in blocks of four: their real parts, then their imaginary parts. */
export const BLOCK_BYTES: usize = 32;
export const IMAGINARY: usize = 16;

/** Writes `magnitude * exp(i * angle)` as value `index` of `blocks`. */
export function setPolar(blocks: StaticArray<f32>, index: i32, magnitude: f64, angle: f64): void {
  const at = 2 * (index & ~3) + (index & 3);
  blocks[at] = f32(magnitude * Math.cos(angle));
  blocks[at + 4] = f32(magnitude * Math.sin(angle));
}

export class Complex {
  /** The real part of the product with the block at `factor`. */
  @inline static productRe(re: v128, im: v128, factor: usize): v128 {
    return f32x4.sub(f32x4.mul(re, v128.load(factor)), f32x4.mul(im, v128.load(factor, IMAGINARY)));
  }

  @inline static productIm(re: v128, im: v128, factor: usize): v128 {
    return f32x4.add(f32x4.mul(re, v128.load(factor, IMAGINARY)), f32x4.mul(im, v128.load(factor)));
  }

  @inline static store(block: usize, re: v128, im: v128): void {
    v128.store(block, re);
    v128.store(block, im, IMAGINARY);
  }
}
