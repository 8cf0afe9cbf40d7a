import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { snrDb } from '../../support/decoding.js';
import { seededRandom } from '../../support/random.js';

const random = seededRandom(1);
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const noise = (length) => times(length, () => Math.fround(random() - 0.5));
const sum = (values, term) => values.reduce((total, value, i) => total + term(value, i), 0);
const mdctBasis = (size, n, k) => Math.cos((Math.PI / size) * (n + 0.5 + size / 2) * (k + 0.5));

let kernels;
const put = (values) => new values.constructor(kernels.memory.buffer, kernels.scratch.value).set(values);
const floatsAt = (pointer, length) => [...new Float32Array(kernels.memory.buffer, pointer, length)];

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
  const output = join(folder, 'kernels.wasm');
  const command = [
    'node_modules/assemblyscript/bin/asc.js',
    'test/decoders/kernels/module.ts',
    '--outFile',
    output,
    '--optimizeLevel',
    '0',
  ];
  try {
    execFileSync(process.execPath, command, { cwd: fileURLToPath(new URL('../../..', import.meta.url)) });
    const env = { abort: () => expect.unreachable('a check failed') };
    kernels = (await WebAssembly.instantiate(readFileSync(output), { env })).instance.exports;
  } finally {
    rmSync(folder, { recursive: true });
  }
});

describe('transforms', () => {
  it.each([16, 20, 24, 32, 36, 60, 64, 100, 120, 128, 240, 256, 480, 512, 1024, 2048])(
    'an FFT of %i points follows its formula',
    (size) => {
      const input = noise(2 * size);
      const re = (n) => 2 * (n & ~3) + (n & 3);
      const points = times(size, (n) => [input[re(n)], input[re(n) + 4]]);
      const expected = [];
      for (let k = 0; k < size; k++) {
        const angle = (n) => (-2 * Math.PI * n * k) / size;
        expected[re(k)] = sum(points, ([x, y], n) => x * Math.cos(angle(n)) - y * Math.sin(angle(n)));
        expected[re(k) + 4] = sum(points, ([x, y], n) => x * Math.sin(angle(n)) + y * Math.cos(angle(n)));
      }
      put(Float32Array.from(input));
      expect(snrDb(floatsAt(kernels.fft(size), 2 * size), expected)).toBeGreaterThan(130);
    },
  );

  it.each([32, 64, 120, 128, 240, 256, 480, 512, 960, 1024, 2048, 4096])(
    'an IMDCT of %i lines follows its formula',
    (size) => {
      const lines = noise(size);
      const expected = times(size, (n) => -3 * sum(lines, (line, k) => line * mdctBasis(size, size / 2 + n, k)));
      put(Float32Array.from(lines));
      expect(snrDb(floatsAt(kernels.imdct(size, -3), size), expected)).toBeGreaterThan(130);
    },
  );

  it('two blocks, joined, give back the signal of a plain windowed MDCT', () => {
    const size = 64;
    const signal = noise(3 * size);
    const blocks = [0, size].flatMap((start) => {
      const windowed = times(2 * size, (n) => signal[start + n] * Math.sin((Math.PI * (n + 0.5)) / (2 * size)));
      put(Float32Array.from(times(size, (k) => sum(windowed, (value, n) => value * mdctBasis(size, n, k)))));
      return floatsAt(kernels.imdct(size, 2 / size), size);
    });
    put(Float32Array.from(blocks));
    expect(snrDb(floatsAt(kernels.join(size, 0), size), signal.slice(size, 2 * size))).toBeGreaterThan(125);
  });

  it('the Kaiser-Bessel derived window keeps energy', () => {
    const blocks = noise(256);
    put(Float32Array.from(blocks));
    const energy = (values) => sum(values, (value) => value ** 2);
    expect(energy(floatsAt(kernels.join(128, 6), 128))).toBeCloseTo(energy(blocks.slice(64, 192)), 4);
  });
});

describe('reading bits', () => {
  function startReading(bits) {
    const bytes = Uint8Array.from(bits.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
    put(bytes);
    kernels.startReading(bytes.length);
  }

  it('gives fields of every width at any position, and survives reading far past the end', () => {
    const fields = times(500, (i) => times(i % 33, () => Math.round(random())).join(''));
    startReading(fields.join(''));
    expect(fields.map(({ length }) => kernels.readBits(length) >>> 0)).toEqual(
      fields.map((bits) => Number(`0b0${bits}`)),
    );
    expect(kernels.bitsLeft()).toBeGreaterThanOrEqual(0);
    for (let i = 0; i < 2 ** 22; i++) kernels.readBits(32);
    expect(kernels.bitsLeft()).toBeLessThan(0);
  });

  it('decodes every codeword of a random prefix code with up to 32 bits', () => {
    const codes = ['0', '1'];
    while (codes.length < 600) {
      const index = random() < 0.8 ? codes.length - 1 : Math.floor(random() * codes.length);
      if (codes[index].length < 32) codes.splice(index, 1).forEach((code) => codes.push(`${code}0`, `${code}1`));
    }
    put(Uint32Array.from(codes.flatMap((code) => [parseInt(code, 2), code.length])));
    const table = kernels.huffmanTable(codes.length);
    startReading(codes.join(''));
    expect(codes.map(() => kernels.readSymbol(table))).toEqual([...codes.keys()]);
  });
});
