import type { ColorInfo } from './color-info.js';

/** The size of pictures as they are stored, and how to show them. */
export interface VideoSize {
  readonly width: number;
  readonly height: number;
  /** How far to turn them clockwise: 0, 90, 180 or 270. */
  readonly rotationDegrees: number;
  /** The width of a pixel over its height, before turning. */
  readonly pixelWidthHeightRatio: number;
}

export const NO_VIDEO_SIZE: VideoSize = { width: 0, height: 0, rotationDegrees: 0, pixelWidthHeightRatio: 1 };

/** One cropped 8-bit I420 picture. The object and its planes are borrowed. */
export interface Picture extends VideoSize {
  readonly timeUs: number;
  /** Y, Cb and Cr, each from its first visible value. Chroma has half the width and height, rounded up. */
  readonly planes: readonly Uint8Array[];
  /** For each plane, the bytes from one row to the next. */
  readonly strides: readonly number[];
  /** The colour matrix and range, as far as the stream or its container states them. */
  readonly colorInfo?: ColorInfo;
}

/** Where a player's pictures go. */
export interface VideoOutput {
  /** Called when the picture is due. It is borrowed for the call. */
  render(picture: Picture): void;
}

export function checkVideoOutput(name: string, output: VideoOutput | undefined): VideoOutput | undefined {
  if (output === undefined || typeof (Object(output) as VideoOutput).render === 'function') return output;
  throw new TypeError(`${name} must be a VideoOutput, with a render method`);
}
