// The prediction and transform formulas of ITU-T H.264 clause 8, one sample at a time.
export const times = (length, make) => Array.from({ length }, (_, i) => make(i));
export const grid = (width, height, make) => times(height, (y) => times(width, (x) => make(x, y)));
export const clip = (low, high, value) => Math.min(high, Math.max(low, value));
export const clipSample = (value) => clip(0, 255, value);
export const sum = (count, term) => times(count, term).reduce((total, value) => total + value, 0);
const mean2 = (a, b) => (a + b + 1) >> 1;
const mean3 = (a, b, c) => (a + 2 * b + c + 2) >> 2;
const sixTaps = (at) => sum(6, (i) => [1, -5, 20, 20, -5, 1][i] * at(i - 2));

/** Clause 8.4.2.2.1, with the letters of figure 8-4. `at` is relative to the whole sample G. */
export function lumaSample(at, xFraction, yFraction) {
  const across = (y) => clipSample((sixTaps((x) => at(x, y)) + 16) >> 5);
  const down = (x) => clipSample((sixTaps((y) => at(x, y)) + 16) >> 5);
  const [G, H, M, b, s, h, m] = [at(0, 0), at(1, 0), at(0, 1), across(0), across(1), down(0), down(1)];
  const j = clipSample((sixTaps((y) => sixTaps((x) => at(x, y))) + 512) >> 10);
  return [
    [G, mean2(G, b), b, mean2(H, b)],
    [mean2(G, h), mean2(b, h), mean2(b, j), mean2(b, m)],
    [h, mean2(h, j), j, mean2(j, m)],
    [mean2(M, h), mean2(h, s), mean2(j, s), mean2(m, s)],
  ][yFraction][xFraction];
}

/** Clause 8.4.2.2.2. */
export function chromaSample(at, x, y) {
  return ((8 - x) * (8 - y) * at(0, 0) + x * (8 - y) * at(1, 0) + (8 - x) * y * at(0, 1) + x * y * at(1, 1) + 32) >> 6;
}

function dc(size, top, left) {
  const sides = [top, left].filter(Boolean);
  const count = sides.length * size;
  return count ? Math.floor((sum(sides.length, (i) => sum(size, sides[i])) + count / 2) / count) : 128;
}

/** Clause 8.3.2.2.1. In `top` and `left`, index -1 is the corner. */
export function smoothedNeighbours({ top, left, ...has }) {
  const smooth = (side, last) => (i) => {
    if (i < 0) return mean3(top(0), top(-1), left(0));
    return mean3(side(i === 0 && !has.hasCorner ? 0 : i - 1), side(i), side(Math.min(i + 1, last)));
  };
  return { ...has, top: smooth(top, 15), left: smooth(left, 7) };
}

/** Vertical_Right, and with the sides and coordinates exchanged, Horizontal_Down. */
function steepDiagonal(top, left, x, y) {
  const z = 2 * x - y;
  const i = x - (y >> 1);
  if (z >= 0) return z % 2 ? mean3(top(i - 2), top(i - 1), top(i)) : mean2(top(i - 1), top(i));
  return z === -1 ? mean3(left(0), top(-1), top(0)) : mean3(left(-z - 1), left(-z - 2), left(-z - 3));
}

/** Clauses 8.3.1.2 and 8.3.2.2. */
export function intraBlockSample(size, mode, { top, left, hasTop, hasLeft }, x, y) {
  const slant = (side, i, isOdd) => (isOdd ? mean3(side(i), side(i + 1), side(i + 2)) : mean2(side(i), side(i + 1)));
  return [
    () => top(x),
    () => left(y),
    () => dc(size, hasTop && top, hasLeft && left),
    () => mean3(top(x + y), top(x + y + 1), top(Math.min(x + y + 2, 2 * size - 1))),
    () => (x === y ? mean3(top(0), top(-1), left(0)) : slant(x > y ? top : left, Math.abs(x - y) - 2, true)),
    () => steepDiagonal(top, left, x, y),
    () => steepDiagonal(left, top, y, x),
    () => slant(top, x + (y >> 1), y % 2),
    () => slant((i) => left(Math.min(i, size - 1)), y + (x >> 1), x % 2),
  ][mode]();
}

function planeSample(size, gain, { top, left }, x, y) {
  const half = size / 2;
  const slope = (side) => (gain * sum(half, (i) => (i + 1) * (side(half + i) - side(half - 2 - i))) + 32) >> 6;
  const base = 16 * (top(size - 1) + left(size - 1));
  return clipSample((base + slope(top) * (x - half + 1) + slope(left) * (y - half + 1) + 16) >> 5);
}

/** Clause 8.3.3. */
export function intra16x16Sample(mode, neighbours, x, y) {
  return mode === 3 ? planeSample(16, 5, neighbours, x, y) : intraBlockSample(16, mode, neighbours, x, y);
}

/** Clause 8.3.4. */
export function intraChromaSample(mode, neighbours, x, y) {
  const { top, left, hasTop, hasLeft } = neighbours;
  if (mode === 3) return planeSample(8, 34, neighbours, x, y);
  if (mode > 0) return mode === 1 ? left(y) : top(x);
  const above = hasTop && ((i) => top((x & 4) + i));
  const beside = hasLeft && ((i) => left((y & 4) + i));
  if ((x & 4) === (y & 4)) return dc(4, above, beside);
  return dc(4, x & 4 ? above || beside : beside || above, undefined);
}

function transform4([d0, d1, d2, d3]) {
  const e = [d0 + d2, d0 - d2, (d1 >> 1) - d3, d1 + (d3 >> 1)];
  return [e[0] + e[3], e[1] + e[2], e[1] - e[2], e[0] - e[3]];
}

function transform8([d0, d1, d2, d3, d4, d5, d6, d7]) {
  const even = transform4([d0, d2, d4, d6]);
  const e1 = -d3 + d5 - d7 - (d7 >> 1);
  const e3 = d1 + d7 - d3 - (d3 >> 1);
  const e5 = -d1 + d7 + d5 + (d5 >> 1);
  const e7 = d3 + d5 + d1 + (d1 >> 1);
  const odd = [e7 - (e1 >> 2), (e3 >> 2) - e5, e3 + (e5 >> 2), e1 + (e7 >> 2)];
  return times(8, (i) => (i < 4 ? even[i] + odd[i] : even[7 - i] - odd[7 - i]));
}

const transposed = (rows) => grid(rows.length, rows.length, (x, y) => rows[x][y]);
const rowsThenColumns = (rows, transform) => transposed(transposed(rows.map(transform)).map(transform));

/** Clauses 8.5.12.2 and 8.5.13.2. */
export function residualOf(rows) {
  return rowsThenColumns(rows, rows.length === 4 ? transform4 : transform8).map((row) => row.map((h) => (h + 32) >> 6));
}

/** Clauses 8.5.10 and 8.5.11.1. */
export function hadamardOf(rows) {
  const four = ([a, b, c, d]) => [a + b + c + d, a + b - c - d, a - b - c + d, a - b + c - d];
  return rowsThenColumns(rows, rows.length === 4 ? four : ([a, b]) => [a + b, a - b]);
}
