// Holds the layer rule: a file in src/ imports only from its own layer and those above it, and never in a cycle.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import typescript from 'typescript';

/** Folders on one line may not import each other. The package's entries, at the top of src/, come last. */
const LAYERS = [
  ['model'],
  ['wasm'],
  ['queue', 'datasource'],
  ['extractors'],
  ['decoders'],
  ['text'],
  ['trackselection'],
  ['source'],
  ['renderers'],
  ['player'],
  ['reader'],
  ['web', 'node', 'testing'],
  ['cli'],
];

const root = process.argv[2] ?? 'src';
const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.ts'));
const importsByFile = new Map(files.map((file) => [file, importsOf(file)]));
const faults = [...files.flatMap(layerFaultsOf), ...cycles()];
console.log(faults.join('\n') || `${files.length} files keep the layer rule`);
process.exitCode = faults.length ? 1 : 0;

function importsOf(file) {
  const { importedFiles } = typescript.preProcessFile(readFileSync(join(root, file), 'utf8'));
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')));
}

function folderOf(file) {
  return file.includes(sep) ? file.split(sep)[0] : undefined;
}

function depthOf(file) {
  return folderOf(file) ? LAYERS.findIndex((folders) => folders.includes(folderOf(file))) : LAYERS.length;
}

function layerFaultsOf(file) {
  if (depthOf(file) < 0) return [`${file} is in no layer`];
  return importsByFile
    .get(file)
    .filter((target) => folderOf(target) !== folderOf(file) && depthOf(target) >= depthOf(file))
    .map((target) => `${file} may not import ${target}`);
}

function cycles() {
  const [found, visited] = [[], new Set()];
  const visit = (file, trail) => {
    if (trail.includes(file)) found.push(`cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
    if (visited.has(file)) return;
    visited.add(file);
    for (const target of importsByFile.get(file) ?? []) visit(target, [...trail, file]);
  };
  for (const file of files) visit(file, []);
  return found;
}
