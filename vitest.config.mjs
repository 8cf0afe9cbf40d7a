import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (name) => fileURLToPath(new URL(`src/${name}.ts`, import.meta.url));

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
      { extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/browser/**'] } },
      // Real-time sound: one file at a time, so that the tests do not starve each other.
      { extends: true, test: { name: 'browser', include: ['test/browser/**/*.test.ts'], fileParallelism: false } },
    ],
  },
});
