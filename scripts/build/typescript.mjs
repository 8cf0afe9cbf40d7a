// Bundles each file at the top of src/ as an entry of the package.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

export async function buildBundles() {
  rmSync('dist/chunks', { recursive: true, force: true });
  await build({
    entryPoints: ['src/*.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    packages: 'external',
    external: ['node:*'],
    target: 'es2022',
  });
}

export function buildDeclarations() {
  rmSync('dist/types', { recursive: true, force: true });
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
}
