// The DCT-IV at the heart of a long block's IMDCT, as a 3 × 3 complex FFT between two rotations.

/** A complex vector: real parts, then imaginary ones. */
const COMPLEX_BYTES = 32;
const BEFORE = memory.data(9 * COMPLEX_BYTES, 16);
const BETWEEN = memory.data(9 * COMPLEX_BYTES, 16);
const AFTER = memory.data(9 * COMPLEX_BYTES, 16);
/** As a rotation: 1/2 and √3/2. */
const SIXTH_TURN = memory.data(COMPLEX_BYTES, 16);
const work = memory.data(9 * COMPLEX_BYTES, 16);

function storeRotation(at: usize, angle: f64): void {
  v128.store(at, f32x4.splat(f32(Math.cos(angle))));
  v128.store(at, f32x4.splat(f32(Math.sin(angle))), 16);
}

storeRotation(SIXTH_TURN, Math.PI / 3);
for (let i = 0; i < 9; i++) {
  storeRotation(BEFORE + i * COMPLEX_BYTES, (Math.PI * (4 * i + 1)) / 72);
  storeRotation(BETWEEN + i * COMPLEX_BYTES, (2 * Math.PI * (i / 3) * (i % 3)) / 9);
  storeRotation(AFTER + i * COMPLEX_BYTES, (Math.PI * i) / 18);
}

export class Dct18 {
  /** Replaces 18 vectors X with c[n] = Σ X[k] cos((2n + 1)(2k + 1) π / 72). */
  @inline static transform(values: usize): void {
    Dct18.firstPass(values, 0);
    Dct18.firstPass(values, 1);
    Dct18.firstPass(values, 2);
    Dct18.secondPass(values, 0);
    Dct18.secondPass(values, 1);
    Dct18.secondPass(values, 2);
  }

  /** Takes points `column`, `column + 3` and `column + 6`, where point k is X[2k] + i X[17 - 2k]. */
  @inline private static firstPass(values: usize, column: i32): void {
    const real = values + 32 * column;
    const imaginary = values + 16 * 17 - 32 * column;
    const rotations = BEFORE + column * COMPLEX_BYTES;
    const target = work + 3 * column * COMPLEX_BYTES;
    Dct18.butterfly(real, 96, imaginary, -96, rotations, target, column, false);
  }

  @inline private static secondPass(values: usize, row: i32): void {
    const real = work + row * COMPLEX_BYTES;
    const rotations = BETWEEN + row * COMPLEX_BYTES;
    Dct18.butterfly(real, 3 * COMPLEX_BYTES, real + 16, 3 * COMPLEX_BYTES, rotations, values, row, true);
  }

  /** Rotates three points clockwise, and takes their DFT. */
  @inline private static butterfly(
    real: usize,
    realStep: i32,
    imaginary: usize,
    imaginaryStep: i32,
    rotations: usize,
    target: usize,
    index: i32,
    isLast: bool,
  ): void {
    let x = v128.load(real);
    let y = v128.load(imaginary);
    const aReal = isLast ? x : Dct18.rotatedReal(x, y, rotations);
    const aImaginary = isLast ? y : Dct18.rotatedImaginary(x, y, rotations);
    x = v128.load(real + realStep);
    y = v128.load(imaginary + imaginaryStep);
    const bReal = Dct18.rotatedReal(x, y, rotations + 3 * COMPLEX_BYTES);
    const bImaginary = Dct18.rotatedImaginary(x, y, rotations + 3 * COMPLEX_BYTES);
    x = v128.load(real + 2 * realStep);
    y = v128.load(imaginary + 2 * imaginaryStep);
    const cReal = Dct18.rotatedReal(x, y, rotations + 6 * COMPLEX_BYTES);
    const cImaginary = Dct18.rotatedImaginary(x, y, rotations + 6 * COMPLEX_BYTES);

    const sumReal = f32x4.add(bReal, cReal);
    const sumImaginary = f32x4.add(bImaginary, cImaginary);
    const midReal = f32x4.sub(aReal, f32x4.mul(sumReal, v128.load(SIXTH_TURN)));
    const midImaginary = f32x4.sub(aImaginary, f32x4.mul(sumImaginary, v128.load(SIXTH_TURN)));
    const turnReal = f32x4.mul(f32x4.sub(bImaginary, cImaginary), v128.load(SIXTH_TURN, 16));
    const turnImaginary = f32x4.mul(f32x4.sub(cReal, bReal), v128.load(SIXTH_TURN, 16));
    Dct18.put(target, index, 0, f32x4.add(aReal, sumReal), f32x4.add(aImaginary, sumImaginary), isLast);
    Dct18.put(target, index, 1, f32x4.add(midReal, turnReal), f32x4.add(midImaginary, turnImaginary), isLast);
    Dct18.put(target, index, 2, f32x4.sub(midReal, turnReal), f32x4.sub(midImaginary, turnImaginary), isLast);
  }

  /** After the last pass and its rotation, point n is c[2n] - i c[17 - 2n]. */
  @inline private static put(target: usize, index: i32, output: i32, x: v128, y: v128, isLast: bool): void {
    if (isLast) {
      const n = index + 3 * output;
      v128.store(target + 32 * n, Dct18.rotatedReal(x, y, AFTER + n * COMPLEX_BYTES));
      v128.store(target + 16 * 17 - 32 * n, f32x4.neg(Dct18.rotatedImaginary(x, y, AFTER + n * COMPLEX_BYTES)));
    } else {
      v128.store(target + output * COMPLEX_BYTES, x);
      v128.store(target + output * COMPLEX_BYTES, y, 16);
    }
  }

  @inline private static rotatedReal(x: v128, y: v128, rotation: usize): v128 {
    return f32x4.add(f32x4.mul(x, v128.load(rotation)), f32x4.mul(y, v128.load(rotation, 16)));
  }

  @inline private static rotatedImaginary(x: v128, y: v128, rotation: usize): v128 {
    return f32x4.sub(f32x4.mul(y, v128.load(rotation)), f32x4.mul(x, v128.load(rotation, 16)));
  }
}
