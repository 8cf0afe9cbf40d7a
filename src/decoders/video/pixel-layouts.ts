// Brings the pixel formats of WebCodecs to 8-bit I420. Chroma is thinned and depth is cut, without filtering.
import { type ColorInfo, ColorRange } from '../../model/color-info.js';
import type { Picture } from '../../model/picture.js';

/** What `rgbaToI420` gives. */
export const RGB_COLOR_INFO: ColorInfo = { matrixCoefficients: 6, colorRange: ColorRange.FULL };

export interface PixelLayout {
  readonly depthBits: number;
  /** Stored chroma values and rows for each one of I420. */
  readonly chromaStep: number;
  readonly chromaRowStep: number;
  /** Whether Cb and Cr take turns in one plane. */
  readonly isInterleaved: boolean;
}

interface CopiedFrame {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8Array;
  readonly places: readonly PlaneLayout[];
}

type Planes = Pick<Picture, 'planes' | 'strides'>;

/** `undefined` for RGB, and for what is not known. */
export function pixelLayoutOf(format: string | null): PixelLayout | undefined {
  if (format === 'NV12') return { depthBits: 8, chromaStep: 2, chromaRowStep: 1, isInterleaved: true };
  const [, sampling, depth = '8'] = /^I(420|422|444)A?(?:P(\d+))?$/.exec(format ?? '') ?? [];
  if (!sampling) return undefined;
  return {
    depthBits: Number(depth),
    chromaStep: sampling === '444' ? 2 : 1,
    chromaRowStep: sampling === '420' ? 1 : 2,
    isInterleaved: false,
  };
}

/** Planes that are right already stay where they are. Others go to `room`, which must then hold a whole picture. */
export function i420Of({ width, height, bytes, places }: CopiedFrame, layout: PixelLayout, room: Uint8Array): Planes {
  const { depthBits, isInterleaved } = layout;
  const valueBytes = depthBits > 8 ? 2 : 1;
  const values = depthBits > 8 ? new Uint16Array(bytes.buffer, 0, bytes.length >> 1) : bytes;
  const { planes, strides } = layOut(width, height, room);
  for (let index = 0; index < planes.length; index++) {
    const { offset, stride } = places[isInterleaved ? Math.min(index, 1) : index];
    const [step, rowStep] = index ? [layout.chromaStep, layout.chromaRowStep] : [1, 1];
    if (step === 1 && valueBytes === 1) {
      planes[index] = bytes.subarray(offset, places[index + 1]?.offset);
      strides[index] = stride * rowStep;
      continue;
    }
    const [plane, columnCount] = [planes[index], strides[index]];
    let rowStart = offset / valueBytes + (isInterleaved && index === 2 ? 1 : 0);
    for (let at = 0; at < plane.length; rowStart += (stride * rowStep) / valueBytes) {
      for (let x = 0; x < columnCount; x++) plane[at++] = values[rowStart + x * step] >> (depthBits - 8);
    }
  }
  return { planes, strides };
}

/** With the matrix of ITU-R BT.601, in full range. `room` must hold a whole picture. */
export function rgbaToI420({ width, height, bytes, places }: CopiedFrame, room: Uint8Array): Planes {
  const { planes, strides } = layOut(width, height, room);
  const [luma, cb, cr] = planes.map(
    ({ buffer, byteOffset, length }) => new Uint8ClampedArray(buffer, byteOffset, length),
  );
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = places[0].offset + y * places[0].stride; x < width; x++, at += 4) {
      const value = 0.299 * bytes[at] + 0.587 * bytes[at + 1] + 0.114 * bytes[at + 2];
      luma[y * width + x] = value;
      if ((x | y) & 1) continue;
      const chromaAt = (y >> 1) * strides[1] + (x >> 1);
      cb[chromaAt] = 128 + (bytes[at + 2] - value) / 1.772;
      cr[chromaAt] = 128 + (bytes[at] - value) / 1.402;
    }
  }
  return { planes, strides };
}

function layOut(width: number, height: number, room: Uint8Array): { planes: Uint8Array[]; strides: number[] } {
  const chromaWidth = (width + 1) >> 1;
  const [lumaBytes, chromaBytes] = [width * height, chromaWidth * ((height + 1) >> 1)];
  const chromaAt = (start: number): Uint8Array => room.subarray(start, start + chromaBytes);
  return {
    planes: [room.subarray(0, lumaBytes), chromaAt(lumaBytes), chromaAt(lumaBytes + chromaBytes)],
    strides: [width, chromaWidth, chromaWidth],
  };
}
