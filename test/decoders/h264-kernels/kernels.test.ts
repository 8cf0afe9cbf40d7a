import { beforeAll, describe, expect, it } from 'vitest';
import { compileKernels } from '../../support/kernels.js';
import { seededRandom } from '../../support/random.js';
import { deblockPlane } from './deblocking-formulas.js';
import * as formulas from './formulas.js';

const { clip, clipSample, grid, times } = formulas;
const random = seededRandom(1);
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const oneOf = (...choices) => choices[between(0, choices.length - 1)];
const noise = () => between(0, 255);
/** Black and white drive the sums to the ends of their range. */
const anyTexture = () => oneOf(noise, () => oneOf(0, 255));

let kernels;
const coefficientsAt = (offset, length) =>
  new Int16Array(kernels.memory.buffer, kernels.scratch.value + offset, length);

/** Paints plane 0, 1 or 2 of a picture of 3×3 macroblocks. */
function paint(index, sampleAt) {
  const [start, stride, size] = [kernels.planeAt(index), kernels.strideOf(index), index ? 24 : 48];
  const bytes = new Uint8Array(kernels.memory.buffer);
  const pointer = (x, y) => start + y * stride + x;
  const rows = grid(size, size, sampleAt);
  rows.forEach((row, y) => bytes.set(row, pointer(0, y)));
  kernels.fillBorder(start, stride, size, size, index ? 16 : 32);
  const at = (x, y) => rows[clip(0, size - 1, y)][clip(0, size - 1, x)];
  const read = () => times(size, (y) => [...bytes.subarray(pointer(0, y), pointer(size, y))]);
  /** Checks the block at (4, 4), and that nothing around it has changed. */
  function expectBlock(width, height, expectedAt, label) {
    const block = grid(width, height, expectedAt);
    expect(read().join('\n'), label).toBe(grid(size, size, (x, y) => block[y - 4]?.[x - 4] ?? at(x, y)).join('\n'));
  }
  return { start, stride, size, rows, at, read, block: pointer(4, 4), expectBlock };
}

beforeAll(async () => {
  kernels = await compileKernels('test/decoders/h264-kernels/module.ts');
}, 60_000);

describe('H.264 inter prediction', () => {
  const anyPosition = () => oneOf(between(0, 30), between(-45, 85), between(-45, 85), between(-9000, 9000));

  it.each(times(16, (i) => [i & 3, i >> 2]))('interpolates luma at the fraction %i, %i', (xFraction, yFraction) => {
    for (let round = 0; round < 16; round++) {
      const [source, target] = [paint(0, anyTexture()), paint(1, noise)];
      const [left, top, width, height] = [anyPosition(), anyPosition(), oneOf(4, 8, 16), oneOf(4, 8, 16)];
      const position = [4 * left + xFraction, 4 * top + yFraction];
      kernels.predictLuma(target.block, target.stride, source.start, source.stride, 48, 48, ...position, width, height);
      target.expectBlock(width, height, (x, y) =>
        formulas.lumaSample((dx, dy) => source.at(left + x + dx, top + y + dy), xFraction, yFraction),
      );
    }
  });

  it('interpolates chroma', () => {
    for (let round = 0; round < 128; round++) {
      const [target, cb, cr] = times(3, (index) => paint(index, anyTexture()));
      const [left, top, width, height] = [anyPosition() >> 1, anyPosition() >> 1, oneOf(2, 4, 8), oneOf(2, 4, 8)];
      const [xFraction, yFraction] = [round & 7, (round >> 3) & 7];
      const planes = [target.block, target.block + width, target.stride, cb.start, cr.start, cb.stride, 24, 24];
      kernels.predictChroma(...planes, 8 * left + xFraction, 8 * top + yFraction, width, height);
      target.expectBlock(2 * width, height, (x, y) => {
        const at = (dx, dy) => (x < width ? cb : cr).at(left + (x % width) + dx, top + y + dy);
        return formulas.chromaSample(at, xFraction, yFraction);
      });
    }
  });

  it('averages and weights', () => {
    for (let round = 0; round < 300; round++) {
      const [first, second] = [paint(1, anyTexture()), paint(2, anyTexture())];
      const [width, height, shift, offset] = [oneOf(2, 4, 8, 16), oneOf(2, 4, 16), between(0, 7), between(-128, 127)];
      const w0 = oneOf(-128, 127, between(-128, 127));
      const w1 = clip(-128 - w0, (shift === 7 ? 127 : 128) - w0, oneOf(-128, 127, between(-128, 127)));
      const pair = [first.block, first.stride, second.block, second.stride, width, height];
      const expectMix = (mix) =>
        first.expectBlock(width, height, (x, y) => clipSample(mix(first.at(4 + x, 4 + y), second.at(4 + x, 4 + y))));
      if (round % 3 === 0) {
        kernels.averageBlock(...pair);
        expectMix((a, b) => (a + b + 1) >> 1);
      } else if (round % 3 === 1) {
        kernels.weightBlock(first.block, first.stride, width, height, shift, w0, offset);
        expectMix((a) => (shift ? (a * w0 + 2 ** (shift - 1)) >> shift : a * w0) + offset);
      } else {
        kernels.weightBlockPair(...pair, shift, w0, w1, offset);
        expectMix((a, b) => ((a * w0 + b * w1 + 2 ** shift) >> (shift + 1)) + offset);
      }
    }
  });

  it('averages with two inferred weights at the largest denominator', () => {
    const [first, second] = [paint(1, noise), paint(2, noise)];
    kernels.weightBlockPair(first.block, first.stride, second.block, second.stride, 16, 16, 7, 128, 128, 0);
    first.expectBlock(16, 16, (x, y) => (first.at(4 + x, 4 + y) + second.at(4 + x, 4 + y) + 1) >> 1);
  });
});

describe('H.264 intra prediction', () => {
  const [LEFT, TOP, TOP_RIGHT, CORNER, AROUND] = [1, 2, 4, 8, 11];
  const blockNeeds = [TOP, LEFT, 0, TOP, AROUND, AROUND, AROUND, TOP, LEFT];
  const smoothed = (mode, sides, x, y) => formulas.intraBlockSample(8, mode, formulas.smoothedNeighbours(sides), x, y);

  it.each([
    ['predictIntra4x4', 4, blockNeeds, (...rest) => formulas.intraBlockSample(4, ...rest)],
    ['predictIntra8x8', 8, blockNeeds, smoothed],
    ['predictIntra16x16', 16, [TOP, LEFT, 0, AROUND], formulas.intra16x16Sample],
    ['predictIntraChroma', 8, [0, LEFT, TOP, AROUND], formulas.intraChromaSample],
  ])('%s follows the formulas, whichever neighbours there are', (name, size, needsByMode, formula) => {
    needsByMode.forEach((needs, mode) => {
      for (let round = 0; round < 32; round++) {
        const available = (round & 15) | needs;
        const plane = paint(1, anyTexture());
        const sides = {
          top: (x) => plane.at(4 + (available & TOP_RIGHT ? x : Math.min(x, size - 1)), 3),
          left: (y) => plane.at(3, 4 + y),
          hasTop: available & TOP,
          hasLeft: available & LEFT,
          hasCorner: available & CORNER,
        };
        kernels[name](plane.block, plane.stride, mode, available);
        plane.expectBlock(size, size, (x, y) => formula(mode, sides, x, y), `mode ${mode} with ${available}`);
      }
    });
  });
});

describe('the H.264 transforms', () => {
  it.each([
    ['addResidual4x4', 4, 16],
    ['addResidual8x8', 8, 64],
    ['addDc4x4', 4, 1],
    ['addDc8x8', 8, 1],
  ])('%s adds the residual and clears the coefficients', (name, size, count) => {
    for (let round = 0; round < 40; round++) {
      const plane = paint(1, noise);
      const peak = Math.floor(oneOf(1000, 14000) / count);
      const rows = grid(size, size, (x, y) => (y * size + x < count ? between(-peak, peak) : 0));
      coefficientsAt(0, size * size).set(rows.flat());
      kernels[name](plane.block, plane.stride, kernels.scratch.value);
      const residual = formulas.residualOf(rows);
      plane.expectBlock(size, size, (x, y) => clipSample(plane.at(4 + x, 4 + y) + residual[y][x]));
      expect(coefficientsAt(0, size * size).some(Boolean)).toBe(false);
    }
  });

  it.each([
    [
      'transformLumaDc',
      4,
      (value, qpPer) => (qpPer >= 6 ? value << (qpPer - 6) : (value + 2 ** (5 - qpPer)) >> (6 - qpPer)),
    ],
    ['transformChromaDc', 2, (value, qpPer) => (value << qpPer) >> 5],
  ])('%s hands each block its scaled coefficient', (name, size, scaled) => {
    for (let qpPer = 0; qpPer <= 8; qpPer++) {
      const levelScale = between(10, 200);
      const rows = grid(size, size, () => between(-2, 2));
      coefficientsAt(0, size * size).set(rows.flat());
      kernels[name](kernels.scratch.value, kernels.scratch.value + 32, levelScale << qpPer);
      const blockIndex = (x, y) => 8 * (y >> 1) + 4 * (x >> 1) + 2 * (y & 1) + (x & 1);
      expect(grid(size, size, (x, y) => coefficientsAt(32, 256)[16 * blockIndex(x, y)])).toEqual(
        formulas.hadamardOf(rows).map((row) => row.map((value) => scaled(value * levelScale, qpPer))),
      );
      expect(coefficientsAt(0, size * size).some(Boolean)).toBe(false);
    }
  });
});

describe('the H.264 deblocking filter', () => {
  function anyMacroblock() {
    const [isIntra, isUniform, has8x8] = [random() < 0.2, random() < 0.5, random() < 0.3];
    const ids = times(4, () => oneOf([1, -1], [-1, 1], [1, 1], [1, 2], [2, 1]));
    const prediction = (id) => (id < 0 ? { id, x: 0, y: 0 } : { id, x: between(-2, 2), y: between(-2, 3) });
    const blocks = times(16, (block) => ids[2 * (block >> 3) + ((block >> 1) & 1)].map(prediction));
    const coded = oneOf(0, between(0, 0xffff) & between(0, 0xffff));
    return {
      isIntra,
      isUniform,
      has8x8,
      slice: oneOf(1, 1, 1, 1, 1, 1, 2, 2, 0),
      filterMode: oneOf(0, 0, 0, 0, 2, 2, 1),
      offsets: times(2, () => 2 * between(-6, 6)),
      qps: times(3, () => oneOf(51, between(0, 51), between(25, 51))),
      codedBlocks: has8x8 ? (coded & 0x0505) * 0x33 : coded,
      motion: blocks.map((block) => (isUniform ? blocks[0] : block)),
    };
  }

  function install(macroblock, address) {
    kernels.setSlice(address, macroblock.slice, macroblock.filterMode, ...macroblock.offsets);
    kernels.setCoding(address, macroblock.isIntra, macroblock.isUniform, macroblock.has8x8, macroblock.codedBlocks);
    kernels.setQps(address, ...macroblock.qps);
    macroblock.motion.forEach((lists, block) =>
      lists.forEach(({ id, x, y }, list) => kernels.setMotion(address, block, list, id, x, y)),
    );
  }

  function blockyTexture() {
    const [base, contrast, grain] = [oneOf(0, 128, 255), oneOf(4, 20, 160), oneOf(1, 4, 12)];
    const levels = grid(12, 12, () => base + between(-contrast, contrast));
    return (x, y) => clipSample(levels[y >> 2][x >> 2] + between(-grain, grain));
  }

  it('follows the formulas for any mix of macroblocks and slices', () => {
    for (let round = 0; round < 150; round++) {
      const macroblocks = grid(3, 3, anyMacroblock);
      macroblocks.flat().forEach(install);
      const planes = times(3, (index) => paint(index, blockyTexture()));
      kernels.deblock();
      planes.forEach((plane, index) => {
        deblockPlane(plane.rows, index, macroblocks);
        expect(plane.read().join('\n'), `plane ${index} in round ${round}`).toBe(plane.rows.join('\n'));
      });
    }
  }, 20_000);
});
