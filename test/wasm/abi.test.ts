import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { abiOfBinary } from './binary-abi.js';
import { abisOfBindings } from './binding-abi.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const bindings = abisOfBindings(join(root, 'src'));

/**
 * A module must export exactly what is bound, beside what is for other hosts (stable-abi.test.ts). It need not use every
 * import that the host offers.
 */
function mismatchesOf(binding) {
  const binary = abiOfBinary(readFileSync(join(root, `dist/wasm/${binding.name}.wasm`)));
  const compare = (side, names) =>
    names
      .filter((name) => !name.startsWith('exo_') && binary[side][name] !== binding[side][name])
      .map(
        (name) =>
          `${name}: ${binary[side][name] ?? 'absent'} in WASM, ${binding[side][name] ?? 'absent'} in TypeScript`,
      );
  return [
    ...compare('imports', Object.keys(binary.imports)),
    ...compare('exports', Object.keys({ ...binary.exports, ...binding.exports })),
  ].sort();
}

it('has a binding for each module, and a module for each binding', () => {
  const entries = readdirSync(join(root, 'assembly/modules'));
  expect(new Set(bindings.map(({ name }) => `${name}.ts`))).toEqual(new Set(entries));
});

it.each(bindings)('finds that the $name module agrees with its binding', (binding) => {
  expect(mismatchesOf(binding)).toEqual([]);
});

it('finds every kind of mismatch', () => {
  const copy = mkdtempSync(join(tmpdir(), 'exowasm-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(join(root, 'src/wasm'), join(copy, 'wasm'), { recursive: true });
  const spoil = (file, from, to) => {
    const path = join(copy, 'wasm/bindings', file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  };
  spoil('queue.ts', 'offsetUs: F64', 'offsetUs: F32');
  spoil('queue.ts', 'queueCreate(): Handle', 'queueCreate(): number');
  spoil('queue.ts', 'queueSplice(', 'queueSlice(');
  spoil('types.ts', ', column: I32', '');

  expect(mismatchesOf(abisOfBindings(copy).find(({ name }) => name === 'core'))).toEqual([
    'env.abort: (i32, i32, i32, i32) -> void in WASM, (i32, i32, i32) -> void in TypeScript',
    'queueCreate: () -> i32 in WASM, () -> unknown type number in TypeScript',
    'queueSetSampleOffset: (i32, f64) -> void in WASM, (i32, f32) -> void in TypeScript',
    'queueSlice: absent in WASM, (i32, f64, i32) -> void in TypeScript',
    'queueSplice: (i32, f64, i32) -> void in WASM, absent in TypeScript',
  ]);
});
