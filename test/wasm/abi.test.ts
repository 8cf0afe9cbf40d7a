import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { decodeEmbedded } from '../../src/wasm/embedding.js';
import { abiOfBinary } from './binary-abi.js';
import { abisOfBindings } from './binding-abi.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const bindings = abisOfBindings(join(root, 'src'));

/** A module must export exactly what is bound. It need not use every import that the host offers. */
async function mismatchesOf(binding) {
  const embedded = await import(`../../src/wasm/generated/${binding.name}.ts`);
  const binary = abiOfBinary(decodeEmbedded(embedded.default).slice());
  const compare = (side, names) =>
    names
      .filter((name) => binary[side][name] !== binding[side][name])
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

it.each(bindings)('finds that the $name module agrees with its binding', async (binding) => {
  expect(await mismatchesOf(binding)).toEqual([]);
});

it('finds every kind of mismatch', async () => {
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

  expect(await mismatchesOf(abisOfBindings(copy).find(({ name }) => name === 'core'))).toEqual([
    'env.abort: (i32, i32, i32, i32) -> void in WASM, (i32, i32, i32) -> void in TypeScript',
    'queueCreate: () -> i32 in WASM, () -> unknown type number in TypeScript',
    'queueSetSampleOffset: (i32, f64) -> void in WASM, (i32, f32) -> void in TypeScript',
    'queueSlice: absent in WASM, (i32, f64, i32) -> void in TypeScript',
    'queueSplice: (i32, f64, i32) -> void in WASM, absent in TypeScript',
  ]);
});
