import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const VALUE_TYPES = { I32: 'i32', Pointer: 'i32', Handle: 'i32', F32: 'f32', F64: 'f64', void: 'void' };

/** For each `new WasmModule<X>(…)` under `sourceFolder`: the module's name, and what TypeScript expects of it. */
export function abisOfBindings(sourceFolder) {
  const paths = readdirSync(sourceFolder, { recursive: true })
    .map((name) => join(sourceFolder, name))
    .filter((path) => path.endsWith('.ts') && readFileSync(path, 'utf8').includes('new WasmModule'));
  const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const membersOf = (node, prefix = '') =>
    Object.fromEntries(
      checker
        .getPropertiesOfType(checker.getTypeAtLocation(node))
        .map(({ name, declarations }) => [prefix + name, declarations.map(describeMember).join(' and ')]),
    );

  const types = program.getSourceFile(join(sourceFolder, 'wasm/bindings/types.ts'));
  const hostImports = types.statements.find(({ name }) => name?.text === 'HostImports');
  return paths
    .flatMap((path) => descendantsOf(program.getSourceFile(path)))
    .filter((node) => ts.isNewExpression(node) && node.expression.getText() === 'WasmModule')
    .map((call) => ({
      name: /generated\/([\w-]+)\.js/.exec(call.arguments[0].getText())[1],
      imports: membersOf(hostImports, 'env.'),
      exports: membersOf(call.typeArguments[0]),
    }));
}

function descendantsOf(node) {
  return [node, ...node.getChildren().flatMap(descendantsOf)];
}

/** Goes by spelling, since to the checker all these types are `number`. */
function describeMember(member) {
  const signature = ts.isMethodSignature(member) ? member : member.type;
  if (!signature.parameters) return signature.getText().replace('WebAssembly.', '').toLowerCase();
  const valueType = ({ type }) => VALUE_TYPES[type?.getText()] ?? `unknown type ${type?.getText()}`;
  return `(${signature.parameters.map(valueType).join(', ')}) -> ${valueType(signature)}`;
}
