// The deblocking filter of ITU-T H.264 clause 8.7, one line of samples at a time.
import { tablesOf } from '../../../fixtures/aac/generated-tables.mjs';
import { clip, clipSample, times } from './formulas.js';

const [ALPHAS, BETAS, CLIPPING_LIMITS] = ['ALPHAS', 'BETAS', 'CLIPPING_LIMITS'].map(tablesOf('h264/deblocking'));

function movesAlike(pPredictions, qPredictions) {
  const [p, q] = [pPredictions, qPredictions].map((lists) => lists.filter(({ id }) => id >= 0));
  const isNear = (a, b) => a.id === b.id && Math.abs(a.x - b.x) < 4 && Math.abs(a.y - b.y) < 4;
  return p.length === q.length && [q, [...q].reverse()].some((order) => order.every((b, i) => isNear(p[i], b)));
}

function strengthOf(p, pBlock, q, qBlock) {
  if (p.isIntra || q.isIntra) return p === q ? 3 : 4;
  if ((p.codedBlocks >> pBlock) & 1 || (q.codedBlocks >> qBlock) & 1) return 2;
  return movesAlike(p.motion[pBlock], q.motion[qBlock]) ? 0 : 1;
}

/** The new samples of both sides, each counted from the edge. */
function filterLine(p, q, strength, indexA, indexB, isLuma) {
  const [alpha, beta, step] = [ALPHAS[indexA], BETAS[indexB], Math.abs(p[0] - q[0])];
  if (!strength || step >= alpha || Math.abs(p[1] - p[0]) >= beta || Math.abs(q[1] - q[0]) >= beta) return [p, q];
  const isSmooth = (x) => isLuma && Math.abs(x[2] - x[0]) < beta;
  if (strength === 4) {
    const side = (x, y) => {
      if (!isSmooth(x) || step >= (alpha >> 2) + 2) return [(2 * x[1] + x[0] + y[1] + 2) >> 2];
      const core = x[1] + x[0] + y[0];
      return [(x[2] + 2 * core + y[1] + 4) >> 3, (x[2] + core + 2) >> 2, (2 * x[3] + 3 * x[2] + core + 4) >> 3];
    };
    return [side(p, q), side(q, p)];
  }
  const tc0 = CLIPPING_LIMITS[4 * indexA + strength];
  const tc = tc0 + (isLuma ? [p, q].filter(isSmooth).length : 1);
  const delta = clip(-tc, tc, (4 * (q[0] - p[0]) + p[1] - q[1] + 4) >> 3);
  const second = (x) => x[1] + (isSmooth(x) ? clip(-tc0, tc0, (x[2] + ((p[0] + q[0] + 1) >> 1) - 2 * x[1]) >> 1) : 0);
  return [
    [clipSample(p[0] + delta), second(p)],
    [clipSample(q[0] - delta), second(q)],
  ];
}

/** Filters `rows`, the samples of plane 0, 1 or 2, in place. `macroblocks` is a grid too. */
export function deblockPlane(rows, plane, macroblocks) {
  const size = plane ? 8 : 16;
  const macroblockAt = (x, y) => macroblocks[Math.floor(y / size)]?.[Math.floor(x / size)];
  const blockAt = (x, y) => 4 * Math.floor((4 * (y % size)) / size) + Math.floor((4 * (x % size)) / size);

  function filterAt(x, y, dx, dy) {
    const [p, q] = [macroblockAt(x - dx, y - dy), macroblockAt(x, y)];
    if (!p?.slice || !q.slice || q.filterMode === 1 || (q.filterMode === 2 && p.slice !== q.slice)) return;
    const strength = strengthOf(p, blockAt(x - dx, y - dy), q, blockAt(x, y));
    const [indexA, indexB] = q.offsets.map((offset) => clip(0, 51, ((p.qps[plane] + q.qps[plane] + 1) >> 1) + offset));
    const sampleAt = (i) => rows[y + i * dy][x + i * dx];
    const [before, after] = filterLine(
      times(4, (i) => sampleAt(-1 - i)),
      times(4, sampleAt),
      strength,
      indexA,
      indexB,
      plane === 0,
    );
    before.forEach((value, i) => (rows[y - (i + 1) * dy][x - (i + 1) * dx] = value));
    after.forEach((value, i) => (rows[y + i * dy][x + i * dx] = value));
  }

  for (let top = 0; top < rows.length; top += size) {
    for (let left = 0; left < rows[0].length; left += size) {
      const spacing = plane === 0 && macroblockAt(left, top).has8x8 ? 8 : 4;
      for (let x = 0; x < size; x += spacing) times(size, (y) => filterAt(left + x, top + y, 1, 0));
      for (let y = 0; y < size; y += spacing) times(size, (x) => filterAt(left + x, top + y, 0, 1));
    }
  }
}
