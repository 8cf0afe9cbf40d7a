// Type-checks snippets in one strict program. Each is a module in this folder, so `exowasm` is the built package.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ownPath = (name) => fileURLToPath(new URL(name, import.meta.url)).replaceAll('\\', '/');

const FREE_NAMES = ownPath('free-names.ts');
const MAIN_TYPES = ownPath('../../dist/types/node.d.ts');
const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
  types: ['node'],
  strict: true,
  allowJs: true,
  checkJs: true,
  noEmit: true,
  skipLibCheck: true,
};

export function findTypeErrors(pages) {
  if (!existsSync(MAIN_TYPES)) throw new Error('the package has no types yet: run npm run build');
  const files = new Map();
  for (const { path, snippets } of pages)
    for (const snippet of snippets)
      files.set(ownPath(`snippet-${files.size}.m${snippet.language}`), { path, ...snippet });

  const exported = mainExports();
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (name) => (files.has(name) ? withImports(files.get(name), exported) : ts.sys.readFile(name));
  const program = ts.createProgram([FREE_NAMES, ...files.keys()], OPTIONS, host);
  return ts.getPreEmitDiagnostics(program).map((diagnostic) => describe(diagnostic, files));
}

function mainExports() {
  const program = ts.createProgram([MAIN_TYPES], { ...OPTIONS, lib: undefined, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(program.getSourceFile(MAIN_TYPES));
  const isValue = (symbol) =>
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Value;
  return checker.getExportsOfModule(entry).map((symbol) => ({ name: symbol.name, isValue: isValue(symbol) }));
}

/**
 * A snippet that imports from `exowasm` must import all that it uses. Any other gets the names of that entry, after its
 * last line so that the lines keep their numbers.
 */
function withImports({ code, language }, exported) {
  if (code.includes("from 'exowasm'")) return code;
  const words = new Set(code.match(/\w+/g));
  const used = exported.filter(({ name, isValue }) => words.has(name) && (isValue || language === 'ts'));
  return `${code}\nimport { ${used.map(({ name }) => name).join(', ')} } from 'exowasm';`;
}

function describe({ file, start, messageText }, files) {
  const { path = file?.fileName ?? 'tsc', line = 1 } = files.get(file?.fileName) ?? {};
  const linesBefore = file?.getLineAndCharacterOfPosition(start).line ?? 0;
  return { path, line: line + linesBefore, message: ts.flattenDiagnosticMessageText(messageText, '\n') };
}
