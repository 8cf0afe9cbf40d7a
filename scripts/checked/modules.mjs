// Puts checked modules in the place of the package's own, for a bundler.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { embed, hashOf, listModules } from '../build/wasm.mjs';

const TOOL_FOLDER = 'scripts/checked';
const CACHE_FOLDER = 'build/checked';

/** Matches an import of an embedded module, and captures its name. */
export const EMBEDDED_IMPORT = /\/generated\/([\w-]+)\.js$/;

/** Resolves with the path of each embedded, checked module, by its name. */
export async function buildCheckedModules() {
  const toolPaths = [...readdirSync(TOOL_FOLDER).map((file) => join(TOOL_FOLDER, file)), 'scripts/build/wasm.mjs'];
  const paths = new Map();
  mkdirSync(CACHE_FOLDER, { recursive: true });
  for (const { name, entry } of listModules()) {
    const path = resolve(CACHE_FOLDER, `${name}-${hashOf(entry, toolPaths)}.ts`);
    if (!existsSync(path)) {
      console.error(`compiling ${name}.wasm with checks`);
      const { compileChecked } = await import('./compile.mjs');
      writeFileSync(path, embed(Buffer.from(await compileChecked(entry))));
    }
    paths.set(name, path);
  }
  return paths;
}
