import { Lanes } from '../lanes';
import { expandALaw, expandMuLaw } from './g711';

export enum ValueKind {
  UNSIGNED = 0,
  SIGNED = 1,
  FLOAT = 2,
  A_LAW = 3,
  MU_LAW = 4,
}

/** A swizzle index that gives a zero byte. */
const NO_BYTE = 0x80;
const INTEGER_SCALE: f32 = 1.0 / 2147483648.0;
/** The float for each code of A-law or µ-law. */
const expansions = memory.data(256 * 4, 4);

/** Turns PCM values of one encoding into floats. One swizzle deals with every width and byte order. */
export class FloatConverter {
  valueBytes: i32 = 2;
  private kind: ValueKind = ValueKind.SIGNED;
  /** Moves each value to the top of its lane, in little-endian order. */
  private readonly swizzle: StaticArray<u8> = new StaticArray<u8>(16);

  /** Precondition: integers have 1 to 4 bytes, floats 4 or 8, and companded values 1. */
  configure(kind: ValueKind, valueBytes: i32, isBigEndian: bool): void {
    this.kind = kind;
    this.valueBytes = valueBytes;
    for (let code = 0; kind >= ValueKind.A_LAW && code < 256; code++) {
      const value = kind == ValueKind.A_LAW ? expandALaw(code) : expandMuLaw(code);
      store<f32>(expansions + (code << 2), f32(value << 16) * INTEGER_SCALE);
    }
    const laneBytes = max(4, valueBytes);
    for (let i = 0; i < 16; i++) {
      const significance = (i % laneBytes) - (laneBytes - valueBytes);
      const byte = isBigEndian ? valueBytes - 1 - significance : significance;
      this.swizzle[i] = u8(significance < 0 ? NO_BYTE : (i / laneBytes) * valueBytes + byte);
    }
  }

  /** Precondition: 32 bytes past the source may be read, and 3 floats past the target overwritten. */
  convert(target: usize, source: usize, valueCount: i32): void {
    const end = target + (valueCount << 2);
    const swizzle = v128.load(changetype<usize>(this.swizzle));
    if (this.kind >= ValueKind.A_LAW) {
      for (; target < end; target += 4, source++)
        store<f32>(target, load<f32>(expansions + (i32(load<u8>(source)) << 2)));
    } else if (this.kind != ValueKind.FLOAT) {
      const bias = i32x4.splat(this.kind == ValueKind.UNSIGNED ? i32.MIN_VALUE : 0);
      const scale = f32x4.splat(INTEGER_SCALE);
      for (const stepBytes = this.valueBytes << 2; target < end; target += 16, source += stepBytes) {
        const integers = v128.xor(i8x16.swizzle(v128.load(source), swizzle), bias);
        v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(integers), scale));
      }
    } else if (this.valueBytes == 4) {
      for (; target < end; target += 16, source += 16) {
        v128.store(target, finiteOrZero(i8x16.swizzle(v128.load(source), swizzle)));
      }
    } else {
      for (; target < end; target += 16, source += 32) {
        const low = f32x4.demote_f64x2_zero(i8x16.swizzle(v128.load(source), swizzle));
        const high = f32x4.demote_f64x2_zero(i8x16.swizzle(v128.load(source, 16), swizzle));
        v128.store(target, finiteOrZero(Lanes.lowHalves(low, high)));
      }
    }
  }
}

/** One NaN or infinity would stay in every filter after the decoder. */
function finiteOrZero(values: v128): v128 {
  return v128.and(values, f32x4.eq(f32x4.sub(values, values), f32x4.splat(0)));
}
