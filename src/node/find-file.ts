import { lstat, readdir } from 'node:fs/promises';
import { basename, dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { escapeStrayPercents, unescapePath } from '../datasource/percent-encoding.js';

/** macOS writes accents as marks of their own, and most other systems join them to the letter. */
const withJoinedAccents = (name: string): string => name.normalize('NFC');
/** A manifest from Windows may have any case, and packagers write a name with `%20` in it as it is. */
const asInManifest = (name: string): string => withJoinedAccents(unescapePath(name)).toLowerCase();

/**
 * The path that a path or `file:` URL stands for. Only a URL has escapes. If there is no such file, but exactly one
 * whose name is the same in another spelling, it is that one.
 */
export async function findFile(pathOrUrl: string, isFromManifest = false): Promise<string> {
  const path = /^file:\//i.test(pathOrUrl) ? fileURLToPath(escapeStrayPercents(pathOrUrl)) : pathOrUrl;
  if (!isFromManifest && !/[^ -~]/.test(path)) return path;
  return (await respell(path, isFromManifest ? asInManifest : withJoinedAccents)) ?? path;
}

async function respell(path: string, simplify: (name: string) => string): Promise<string | undefined> {
  const isMissing = await lstat(path).then(
    () => false,
    ({ code }: NodeJS.ErrnoException) => code === 'ENOENT',
  );
  if (!isMissing) return path;
  const folder = dirname(path) === path ? undefined : await respell(dirname(path), simplify);
  if (folder === undefined) return undefined;
  const name = basename(path);
  const names = await readdir(folder).catch((): string[] => []);
  const matches = names.includes(name) ? [name] : names.filter((other) => simplify(other) === simplify(name));
  return matches.length === 1 ? folder + sep + matches[0] : undefined;
}
