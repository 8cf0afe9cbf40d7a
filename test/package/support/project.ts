import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const CHECKOUT = fileURLToPath(new URL('../../..', import.meta.url));

/** Without what `npm run` has set for the checkout, which a user's shell would not have. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|INIT_CWD|VITEST)/.test(name)),
);

/** Resolves with the standard output, and rejects with all the output. */
export async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...env, NODE_ENV: undefined } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export function runTool(cwd, name, ...args) {
  return run(cwd, join(CHECKOUT, 'node_modules/.bin', name), ...args);
}

export function runModule(cwd, source, ...flags) {
  return run(cwd, process.execPath, ...flags, '--input-type=module', '--eval', source);
}

/** A new user's folder, with the package and one song. */
export async function installInto(folder, specifier) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  copyFileSync(join(CHECKOUT, 'fixtures/media/sample.m4a'), join(folder, 'song.m4a'));
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
  return folder;
}
