import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const hostGlobals = Object.keys({ ...globals.browser, ...globals.node }).filter((name) => name !== 'WebAssembly');

export default defineConfig(
  { ignores: ['dist', 'build', 'bench/out', 'fixtures/media', 'src/**/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['{src,assembly}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // A method that is overridden, or overrides, must list parameters that it does not use.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    // The portable layers assume only ECMAScript and WebAssembly. They ask `globalThis` for anything else.
    files: ['src/*/**/*.ts'],
    ignores: ['src/{web,node,cli}/**'],
    rules: {
      'no-restricted-globals': ['error', ...hostGlobals],
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
    },
  },
  {
    // AssemblyScript has 64-bit integer literals.
    files: ['assembly/**/*.ts'],
    rules: {
      'no-loss-of-precision': 'off',
    },
  },
);
