import type { Planes } from '../model/audio.js';

/** How one value of sound is stored. All are little-endian. */
export interface PcmEncoding {
  readonly sizeBytes: number;
  readonly isFloat: boolean;
  /** Writes `values` from `offset` on, `strideBytes` apart. */
  write(values: Float32Array, target: DataView, offset: number, strideBytes: number): void;
}

export const PCM_ENCODINGS = {
  s16: {
    sizeBytes: 2,
    isFloat: false,
    write(values, target, offset, strideBytes) {
      for (let i = 0; i < values.length; i++)
        target.setInt16(offset + i * strideBytes, toInteger(values[i], 2 ** 15), true);
    },
  },
  s24: {
    sizeBytes: 3,
    isFloat: false,
    write(values, target, offset, strideBytes) {
      for (let i = 0; i < values.length; i++) {
        const value = toInteger(values[i], 2 ** 23);
        target.setUint8(offset + i * strideBytes, value & 0xff);
        target.setInt16(offset + i * strideBytes + 1, value >> 8, true);
      }
    },
  },
  f32: {
    sizeBytes: 4,
    isFloat: true,
    write(values, target, offset, strideBytes) {
      for (let i = 0; i < values.length; i++) target.setFloat32(offset + i * strideBytes, values[i], true);
    },
  },
} as const satisfies Record<string, PcmEncoding>;

export function interleave(planes: Planes, encoding: PcmEncoding, target: DataView, offset: number): void {
  const { sizeBytes } = encoding;
  planes.forEach((plane, channel) =>
    encoding.write(plane, target, offset + channel * sizeBytes, planes.length * sizeBytes),
  );
}

/** Without dither, so that sound of the same depth comes out bit for bit. */
function toInteger(value: number, fullScale: number): number {
  return Math.min(Math.max(Math.floor(value * fullScale + 0.5), -fullScale), fullScale - 1);
}
