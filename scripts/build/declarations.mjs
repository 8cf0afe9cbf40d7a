// Writes the declarations that the entries' own refer to, and no others.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const FOLDER = 'dist/types';
const RELATIVE_IMPORT = /(?:from |import\(?\s?)['"](\.[^'"]+)\.js['"]/g;
const NAMED_IMPORT = /^import (?:type )?\{([^}]*)\} from .*\n/gm;

export function buildDeclarations() {
  const all = mkdtempSync(join(tmpdir(), 'exowasm-types-'));
  try {
    const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', all];
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
    rmSync(FOLDER, { recursive: true, force: true });
    copyReachable(all);
  } finally {
    rmSync(all, { recursive: true });
  }
}

function copyReachable(all) {
  const names = new Set(readdirSync(all).filter((name) => name.endsWith('.d.ts')));
  for (const name of names) {
    const text = withoutUnusedImports(readFileSync(join(all, name), 'utf8'));
    mkdirSync(dirname(join(FOLDER, name)), { recursive: true });
    writeFileSync(join(FOLDER, name), text);
    for (const [, specifier] of text.matchAll(RELATIVE_IMPORT)) names.add(join(dirname(name), `${specifier}.d.ts`));
  }
}

/** The compiler leaves out what is `@internal`, but keeps its imports. */
function withoutUnusedImports(text) {
  const usedWords = new Set(text.replace(NAMED_IMPORT, '').match(/\w+/g));
  const isUsed = (binding) => usedWords.has(binding.trim().split(' ').at(-1));
  return text.replace(NAMED_IMPORT, (line, bindings) => (bindings.split(',').some(isUsed) ? line : ''));
}
