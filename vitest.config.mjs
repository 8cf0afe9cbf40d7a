import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { buildCheckedModules, EMBEDDED_IMPORT } from './scripts/checked/modules.mjs';

const NODE_TESTS = { include: ['test/**/*.test.ts'], exclude: ['test/{browser,package}/**'] };
const PACKAGE_TESTS = {
  include: ['test/package/*.test.ts'],
  globalSetup: 'test/package/support/set-up.ts',
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

const source = (name) => fileURLToPath(new URL(`src/${name}.ts`, import.meta.url));

/** Swaps in modules that trap when they touch memory outside a buffer. */
function checkedModules() {
  let paths;
  return {
    name: 'checked-modules',
    enforce: 'pre',
    async resolveId(specifier) {
      const name = EMBEDDED_IMPORT.exec(specifier)?.[1];
      return name && (await (paths ??= buildCheckedModules())).get(name);
    },
  };
}

export default defineConfig({
  resolve: {
    alias: [
      { find: /^exowasm$/, replacement: source('node') },
      { find: /^exowasm\/cache$/, replacement: source('node-cache') },
      { find: /^exowasm\/(\w+)$/, replacement: source('$1') },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'unit', ...NODE_TESTS } },
      { extends: true, plugins: [checkedModules()], test: { name: 'checked', ...NODE_TESTS } },
      // Real-time sound: one file at a time, so that the tests do not starve each other.
      { extends: true, test: { name: 'browser', include: ['test/browser/**/*.test.ts'], fileParallelism: false } },
      // Installs the package, so it needs npm's registry or its cache.
      { test: { name: 'package', ...PACKAGE_TESTS } },
    ],
  },
});
