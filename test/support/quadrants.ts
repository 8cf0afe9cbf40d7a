import { expect } from 'vitest';

/** The colours of the quadrant fixtures in `canvas/`. */
export const [RED, GREEN, BLUE, GREY] = [
  [200, 50, 50],
  [50, 200, 50],
  [50, 50, 200],
  [64, 64, 64],
];

/** Holds the middle of each quadrant, in reading order, against `colors`. */
export function expectQuadrants({ width, height, rgba }, colors, tolerance = 4) {
  const found = colors.map((color, index) => {
    const [x, y] = [(width * (index % 2 ? 3 : 1)) >> 2, (height * (index > 1 ? 3 : 1)) >> 2];
    const pixel = [...rgba.slice(4 * (y * width + x)).slice(0, 3)];
    return pixel.every((value, channel) => Math.abs(value - color[channel]) <= tolerance) ? color : pixel;
  });
  expect(found).toEqual(colors);
}
