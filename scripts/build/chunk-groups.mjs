// esbuild makes a chunk for each set of entries and lazy imports that share code, which cuts what a page needs into
// dozens of files. Each costs a request, and compresses badly alone. A user's bundler can drop what is unused from a
// large chunk, but most cannot join small ones.
import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';

/**
 * A plugin that makes fewer chunks, given the metafile of a build without it.
 * - The files in `shared`, with their static imports, go in one chunk. Whatever uses a part of it is made to import all
 *   of it, so that esbuild finds the same users for each part.
 * - Each lazy import in `standalones` gets its own copy of what is not shared, and so arrives in one round trip.
 *   What is copied must hold no state, and no class for `instanceof`.
 */
export function groupChunks({ inputs, outputs }, { shared, standalones }) {
  const sharedNames = staticImportsOf(inputs, shared);
  const entries = new Set(Object.values(outputs).map(({ entryPoint }) => entryPoint));

  /** `pluginData` names the standalone that a file is loaded for. */
  function load({ path, suffix }) {
    const pluginData = suffix.slice(1) || standalones.find((name) => name === nameOf(path));
    const isEntry = !suffix && entries.has(nameOf(path)) && !sharedNames.has(nameOf(path));
    const lines = [readFileSync(path, 'utf8'), ...(isEntry ? sharedImportsOf(path) : [])];
    return { contents: lines.join('\n'), loader: 'ts', pluginData };
  }

  function sharedImportsOf(path) {
    const usesAny = [...staticImportsOf(inputs, [nameOf(path)])].some((name) => sharedNames.has(name));
    const roots = usesAny ? shared : [];
    return roots.map((root) => `import ${JSON.stringify(`./${relative(resolve(path, '..'), root)}`)};`);
  }

  function locate({ path: specifier, resolveDir, kind, pluginData: owner }) {
    if (kind === 'entry-point' || nameOf(resolveDir).includes('node_modules')) return undefined;
    const path = resolve(resolveDir, specifier.replace(/\.js$/, '.ts'));
    const isCopy = owner && kind === 'import-statement' && !sharedNames.has(nameOf(path));
    // Else the package's `sideEffects: false` would have the added imports dropped.
    return { path, suffix: isCopy ? `?${owner}` : '', sideEffects: true };
  }

  return {
    name: 'group-chunks',
    setup(build) {
      // A shared file that is also an entry is said to be ignored, but it still counts.
      build.initialOptions.logOverride = { 'ignored-bare-import': 'silent' };
      build.onLoad({ filter: /\.ts$/ }, load);
      build.onResolve({ filter: /^\./ }, locate);
    },
  };
}

/** As the metafile spells a path. */
function nameOf(path) {
  return relative('.', path).replaceAll('\\', '/');
}

function staticImportsOf(inputs, names) {
  const found = new Set(names);
  for (const name of found) {
    for (const { path, kind, external } of inputs[name].imports) {
      if (kind === 'import-statement' && !external) found.add(path);
    }
  }
  return found;
}
