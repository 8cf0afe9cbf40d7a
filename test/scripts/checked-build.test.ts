import { beforeAll, describe, expect, it } from 'vitest';
import { compileChecked } from '../../scripts/checked/compile.mjs';

let wasm;
beforeAll(async () => {
  const binary = await compileChecked('test/scripts/overruns.ts');
  wasm = (await WebAssembly.instantiate(binary, { env: { abort: expect.unreachable } })).instance.exports;
});

const overrun = expect.objectContaining({ stack: expect.stringContaining('accessOutsideBuffer') });

describe.each([
  ['static data', 0],
  ['a static array', 1],
  ['an array', 2],
  ['an allocation', 3],
])('in a checked module, %s of five bytes', (_, kind) => {
  it('may be touched up to its last byte', () => {
    const start = wasm.bufferOf(kind);
    wasm.storeWordAfterOne(start);
    expect(wasm.loadLane(start + 1)).toBe(7);
    wasm.copy(start, start + 1, 4);
    expect([wasm.loadByte(start), wasm.loadByte(start + 4)]).toEqual([7, 0]);
  });

  it('traps one byte outside', () => {
    const start = wasm.bufferOf(kind);
    expect(() => wasm.loadByte(start - 1)).toThrow(overrun);
    expect(() => wasm.loadByte(start + 5)).toThrow(overrun);
    expect(() => wasm.storeWordAfterOne(start + 1)).toThrow(overrun);
    expect(() => wasm.loadLane(start + 2)).toThrow(overrun);
    expect(() => wasm.copy(start, start + 1, 5)).toThrow(overrun);
    expect(() => wasm.copy(start + 1, start, 5)).toThrow(overrun);
  });
});

it('traps on freed memory, and on a copy that spans two buffers', () => {
  const [first, second] = [wasm.bufferOf(3), wasm.bufferOf(3)].sort((a, b) => a - b);
  expect(() => wasm.copy(first, first, second - first + 1)).toThrow(overrun);
  wasm.free(first);
  expect(() => wasm.loadByte(first)).toThrow(overrun);
});

it('traps past the padding of a short input that follows a long one', () => {
  wasm.inputBuffer(1000);
  const start = wasm.inputBuffer(10);
  expect(wasm.loadByte(start + 41)).toBe(0);
  expect(() => wasm.loadByte(start + 42)).toThrow(overrun);
});
