import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { snrDb } from '../../support/decoding.js';
import { seededRandom } from '../../support/random.js';

const [NORMAL, START, SHORT, STOP] = [0, 1, 2, 3];
const ROW_SLOTS = 36;

const random = seededRandom(1);
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const noise = (length) => times(length, () => Math.fround(random() - 0.5));
const sum = (length, term) => times(length, term).reduce((total, value) => total + value);
const sine = (i, length) => Math.sin((Math.PI * (i + 0.5)) / length);
const imdct = (size, i, line) =>
  sum(size / 2, (k) => line(k) * Math.cos((Math.PI / (2 * size)) * (2 * i + 1 + size / 2) * (2 * k + 1)));

let kernels;
const floatsAt = (pointer, length) => new Float32Array(kernels.memory.buffer, pointer, length);

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
  const output = join(folder, 'kernels.wasm');
  const command = ['node_modules/assemblyscript/bin/asc.js', 'test/decoders/mpeg-audio/module.ts', '--outFile', output];
  try {
    execFileSync(process.execPath, [...command, '--optimizeLevel', '0'], {
      cwd: fileURLToPath(new URL('../../..', import.meta.url)),
    });
    const env = { abort: () => expect.unreachable('a check failed') };
    kernels = (await WebAssembly.instantiate(readFileSync(output), { env })).instance.exports;
  } finally {
    rmSync(folder, { recursive: true });
  }
}, 60_000);

it.each([12, 18, 36])('the polyphase filter follows its formula in frames of %i slots', (slotCount) => {
  const slots = times(3 * slotCount, () => noise(32));
  const v = slots.map((slot) =>
    times(64, (i) => sum(32, (k) => slot[k] * Math.cos(((16 + i) * (2 * k + 1) * Math.PI) / 64))),
  );
  const expected = slots.flatMap((_, t) =>
    times(32, (j) => sum(16, (tap) => kernels.synthesisWindow(32 * tap + j) * (v[t - tap]?.[j + 32 * (tap & 1)] ?? 0))),
  );

  kernels.resetPolyphase();
  const actual = times(3, (frame) => {
    const rows = floatsAt(kernels.subbandsOf(1), 32 * ROW_SLOTS);
    for (let k = 0; k < 32; k++)
      rows.set(
        times(slotCount, (t) => slots[frame * slotCount + t][k]),
        k * ROW_SLOTS,
      );
    kernels.synthesise(kernels.scratch.value, 1, slotCount);
    return [...floatsAt(kernels.scratch.value, 32 * slotCount)];
  });

  expect(snrDb(actual.flat(), expected)).toBeGreaterThan(120);
});

/** Output `i` of the 36 that one subband's lines give. */
function blockOutput(type, lines, i) {
  if (type === SHORT) {
    return sum(3, (window) => {
      const at = i - 6 - 6 * window;
      return at >= 0 && at < 12 ? sine(at, 12) * imdct(12, at, (k) => lines[3 * k + window]) : 0;
    });
  }
  const at = type === STOP ? 35 - i : i;
  const weight = type === NORMAL || at < 18 ? sine(at, 36) : at < 24 ? 1 : at < 30 ? sine(at - 18, 12) : 0;
  return weight * imdct(36, i, (k) => lines[k]);
}

it.each([0, 2, 4])('the hybrid filter follows its formula with %i subbands of normal blocks', (normalSubbands) => {
  kernels.resetHybridFilter();
  let previous = times(32, () => times(36, () => 0));
  for (const type of [NORMAL, START, SHORT, SHORT, STOP, NORMAL]) {
    const lines = times(32, () => noise(18));
    const blocks = lines.map((own, k) => times(36, (i) => blockOutput(k < normalSubbands ? NORMAL : type, own, i)));
    const expected = blocks.flatMap((block, k) =>
      times(18, (t) => (block[t] + previous[k][18 + t]) * (k & t & 1 ? -1 : 1)),
    );
    previous = blocks;

    floatsAt(kernels.scratch.value, 576).set(lines.flat());
    kernels.transformGranule(0, 0, kernels.scratch.value, 576, type, normalSubbands);

    const actual = floatsAt(kernels.subbandsOf(0), 32 * ROW_SLOTS).filter((_, i) => i % ROW_SLOTS < 18);
    expect(snrDb(actual, expected)).toBeGreaterThan(130);
  }
});
