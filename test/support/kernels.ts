import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

/** Compiles an AssemblyScript entry, named from the project's root, and returns its exports. */
export async function compileKernels(entry) {
  const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
  const output = join(folder, 'kernels.wasm');
  const command = ['node_modules/assemblyscript/bin/asc.js', entry, '--outFile', output, '--optimizeLevel', '0'];
  try {
    execFileSync(process.execPath, command, { cwd: fileURLToPath(new URL('../..', import.meta.url)) });
    const env = { abort: () => expect.unreachable('a check failed') };
    return (await WebAssembly.instantiate(readFileSync(output), { env })).instance.exports;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
