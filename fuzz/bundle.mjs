// Bundles the worker with the package's source and the checked modules.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { buildCheckedModules, EMBEDDED_IMPORT } from '../scripts/checked/modules.mjs';

const FOLDER = 'build/fuzz';

/** The fixtures' writers find their tables beside their own source. */
const sourceUrls = {
  name: 'source-urls',
  setup: ({ onLoad }) =>
    onLoad({ filter: /fixtures.*\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
    })),
};

/** Resolves with the bundle's path. It is named by its content, so that edits do not disturb a run under way. */
export async function bundleWorker() {
  const paths = await buildCheckedModules();
  const checkedModules = {
    name: 'checked-modules',
    setup: ({ onResolve }) =>
      onResolve({ filter: EMBEDDED_IMPORT }, ({ path }) => ({ path: paths.get(EMBEDDED_IMPORT.exec(path)[1]) })),
  };
  const { outputFiles } = await build({
    entryPoints: ['fuzz/worker.ts'],
    alias: { exowasm: './src/node.ts', 'exowasm/testing': './src/testing.ts' },
    external: ['@audio/speaker'],
    plugins: [checkedModules, sourceUrls],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  });
  const [{ contents }] = outputFiles;
  const path = resolve(FOLDER, `${createHash('md5').update(contents).digest('hex')}.mjs`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(path, contents);
  return path;
}
