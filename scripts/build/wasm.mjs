// Compiles each entry in assembly/modules, and embeds the result in a TypeScript file that is imported lazily.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const ENTRY_FOLDER = 'assembly/modules';
const CACHE_FOLDER = 'build/wasm';

export async function buildWasmModules() {
  for (const file of readdirSync(ENTRY_FOLDER)) {
    const name = basename(file, '.ts');
    const binary = await compileCached(name, join(ENTRY_FOLDER, file));
    write(`dist/wasm/${name}.wasm`, binary);
    write(`src/wasm/generated/${name}.ts`, `export default '${binary.toString('base64')}' as string;\n`);
  }
}

async function compileCached(name, entry) {
  const hash = createHash('sha256').update(readFileSync('asconfig.json'));
  hash.update(readFileSync('node_modules/assemblyscript/package.json'));
  for (const path of sourcesOf(entry)) hash.update(readFileSync(path));
  const path = join(CACHE_FOLDER, `${name}-${hash.digest('hex').slice(0, 16)}.wasm`);
  if (!existsSync(path)) {
    console.error(`compiling ${name}.wasm`);
    const { main } = await import('assemblyscript/asc');
    const { error } = await main([entry, '--config', 'asconfig.json', '--outFile', path], { stderr: process.stderr });
    if (error) throw new Error(`${entry}: ${error.message}`);
  }
  return readFileSync(path);
}

function sourcesOf(path, found = new Set()) {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, specifier] of readFileSync(path, 'utf8').matchAll(/(?:from|import) '(\.[^']*)'/g)) {
    sourcesOf(join(dirname(path), `${specifier}.ts`), found);
  }
  return found;
}

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
