import type { Picture } from '../../model/picture.js';

/** One way to draw on a canvas. */
export interface Painter {
  /** Fills the canvas, whatever its size, with the picture turned upright. */
  paint(picture: Picture): void;
  clear(): void;
  release(): void;
}
