import { readFileSync } from 'node:fs';

/** Imports a peer's file as an ES module, whatever its package says, with `addition` at its end. */
export function importSource(path, addition = '') {
  const source = readFileSync(new URL(`node_modules/${path}`, import.meta.url), 'utf8');
  return import(`data:text/javascript;base64,${Buffer.from(`${source}\n${addition}`).toString('base64')}`);
}
