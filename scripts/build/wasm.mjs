// Compiles each entry in assembly/modules, and embeds the result in a TypeScript file that is imported lazily.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const ENTRY_FOLDER = 'assembly/modules';
const CACHE_FOLDER = 'build/wasm';
/** The file core.wasm has the stable ABI in place of the library's own exports, and so costs a page nothing. */
const STABLE_CORE_ENTRY = 'assembly/abi/exports.ts';

export async function buildWasmModules() {
  for (const { name, entry } of listModules()) {
    const binary = await binaryOf(name, entry);
    write(`src/wasm/generated/${name}.ts`, embed(binary));
    if (!name.startsWith('core')) write(`dist/wasm/${name}.wasm`, binary);
  }
  write('dist/wasm/core.wasm', await binaryOf('stable-core', STABLE_CORE_ENTRY));
}

async function binaryOf(name, entry) {
  const path = join(CACHE_FOLDER, `${name}-${hashOf(entry, ['asconfig.json'])}.wasm`);
  if (!existsSync(path)) await compile(name, entry, path);
  return readFileSync(path);
}

export function listModules() {
  return readdirSync(ENTRY_FOLDER).map((file) => ({ name: basename(file, '.ts'), entry: join(ENTRY_FOLDER, file) }));
}

/** The TypeScript that `WasmModule` loads. src/wasm/embedding.ts describes the spelling, and reads it. */
export function embed(binary) {
  const [firstCode, shortCount, lowCount] = [40, 80, 32];
  const digits = [...binary].flatMap((byte) => {
    const rest = byte - shortCount;
    return rest < 0 ? byte : [shortCount + Math.floor(rest / lowCount), rest % lowCount];
  });
  const text = Buffer.from(digits.map((digit) => firstCode + digit)).toString();
  return `export default ${JSON.stringify(text)} as string;\n`;
}

/** Changes with the module's sources, the compiler, and the files at `otherPaths`. */
export function hashOf(entry, otherPaths) {
  const hash = createHash('sha256');
  for (const path of [...otherPaths, 'node_modules/assemblyscript/package.json', ...sourcesOf(entry)]) {
    hash.update(readFileSync(path));
  }
  return hash.digest('hex').slice(0, 16);
}

async function compile(name, entry, path) {
  console.error(`compiling ${name}.wasm`);
  const { main } = await import('assemblyscript/asc');
  const { error } = await main([entry, '--config', 'asconfig.json', '--outFile', path], { stderr: process.stderr });
  if (error) throw new Error(`${entry}: ${error.message}`);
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
