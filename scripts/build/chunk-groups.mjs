// esbuild makes a chunk for each set of entries and lazy imports that share code, which cuts what a page needs into
// dozens of files. Each costs a request, and compresses badly alone. A user's bundler can drop what is unused from a
// large chunk, but most cannot join small ones.
import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';

/**
 * A plugin that makes fewer chunks, given the metafile of a build without it.
 * - Each of `groups` lists files that, with their static imports, go in one chunk, unless an earlier group has them.
 *   Whatever uses a part of a group is made to import all of it, so that esbuild finds the same users for each part.
 * - Each lazy import in `standalones` gets its own copy of what is in no group, and so arrives in one round trip.
 *   What is copied must hold no state, and no class for `instanceof`.
 */
export function groupChunks({ inputs, outputs }, { groups, standalones }) {
  const groupOf = new Map();
  for (const group of groups) {
    for (const path of staticImportsOf(inputs, group)) if (!groupOf.has(path)) groupOf.set(path, group);
  }
  const entries = new Set(Object.values(outputs).map(({ entryPoint }) => entryPoint));

  /** `pluginData` names the standalone that a file is loaded for. */
  function load({ path, suffix }) {
    const pluginData = suffix.slice(1) || standalones.find((name) => name === nameOf(path));
    const isEntry = !suffix && entries.has(nameOf(path)) && !groupOf.has(nameOf(path));
    const lines = [readFileSync(path, 'utf8'), ...(isEntry ? groupImportsOf(path) : [])];
    return { contents: lines.join('\n'), loader: 'ts', pluginData };
  }

  function groupImportsOf(path) {
    const used = new Set([...staticImportsOf(inputs, [nameOf(path)])].map((name) => groupOf.get(name)));
    const roots = groups.filter((group) => used.has(group)).flat();
    return roots.map((root) => `import ${JSON.stringify(`./${relative(resolve(path, '..'), root)}`)};`);
  }

  function locate({ path: specifier, resolveDir, kind, pluginData: owner }) {
    if (kind === 'entry-point' || nameOf(resolveDir).includes('node_modules')) return undefined;
    const path = resolve(resolveDir, specifier.replace(/\.js$/, '.ts'));
    const isCopy = owner && kind === 'import-statement' && !groupOf.has(nameOf(path));
    // Else the package's `sideEffects: false` would have the added imports dropped.
    return { path, suffix: isCopy ? `?${owner}` : '', sideEffects: true };
  }

  return {
    name: 'group-chunks',
    setup(build) {
      // A group's file that is also an entry is said to be ignored, but it still counts.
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
