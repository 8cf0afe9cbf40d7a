import { beforeAll, describe, expect, it } from 'vitest';
import { tablesOf } from '../../../fixtures/aac/generated-tables.mjs';
import { snrDb } from '../../support/decoding.js';
import { compileKernels } from '../../support/kernels.js';
import { seededRandom } from '../../support/random.js';

const WINDOW = tablesOf('aac/sbr')('QMF_WINDOW');
const FULL_SCALE = 32768;
const random = seededRandom(1);
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const sum = (count, term) => times(count, term).reduce((total, value) => total + value, 0);

let kernels;
const floatsAt = (pointer, length) => new Float32Array(kernels.memory.buffer, pointer, length);
/** Part 0 is the real one, and 1 the imaginary one. */
const bandsOf = (slot, part, count) =>
  floatsAt(kernels.slots.value + (slot + part / 2) * kernels.slotBytes.value, count);

beforeAll(async () => {
  kernels = await compileKernels('test/decoders/qmf-kernels/module.ts');
}, 60_000);

describe('the QMF banks of SBR', () => {
  it('analyse by the formula', () => {
    const input = times(1024, () => Math.fround(random() - 0.5));
    floatsAt(kernels.samples.value, 1024).set(input);
    kernels.analyse();
    for (const [part, wave] of [Math.cos, Math.sin].entries()) {
      const band = (slot, k) =>
        sum(
          320,
          (n) =>
            (input[32 * slot + 31 - n] ?? 0) * WINDOW[2 * n] * wave((Math.PI / 64) * (k + 0.5) * (2 * (n % 64) - 0.5)),
        );
      const expected = times(32, (slot) => times(32, (k) => 2 * FULL_SCALE * band(slot, k))).flat();
      expect(snrDb(times(32, (slot) => [...bandsOf(slot, part, 32)]).flat(), expected)).toBeGreaterThan(125);
    }
  });

  it.each([64, 32])('synthesise %i bands by the formula', (size) => {
    const vectors = times(32, (slot) => {
      const [re, im] = [0, 1].map((part) => bandsOf(slot, part, 64));
      for (const part of [re, im]) part.set(times(64, () => random() - 0.5));
      const angle = (k, n) => (Math.PI / (2 * size)) * (k + 0.5) * (2 * n - (255 * size) / 64);
      return times(
        2 * size,
        (n) => sum(size, (k) => re[k] * Math.cos(angle(k, n)) - im[k] * Math.sin(angle(k, n))) / 64,
      );
    });
    const sample = (slot, n) =>
      sum(10, (age) => (vectors[slot - age]?.[(age % 2) * size + n] ?? 0) * WINDOW[(age * size + n) * (64 / size)]);
    const expected = times(32, (slot) => times(size, (n) => sample(slot, n) / FULL_SCALE)).flat();
    kernels.synthesise(size === 32);
    expect(snrDb(floatsAt(kernels.samples.value, 32 * size), expected)).toBeGreaterThan(125);
  });
});
