import { decode } from '@webassemblyjs/wasm-parser';

/** The imports and exports of a built module, each as a name and a signature such as `(i32, f64) -> i32`. */
export function abiOfBinary(bytes) {
  const { fields } = decode(bytes, { ignoreCodeSection: true, ignoreDataSection: true }).body[0];
  const ofType = (wanted) => fields.filter(({ type }) => type === wanted);
  const describe = ({ params, results }) =>
    `(${params.map(({ valtype }) => valtype).join(', ')}) -> ${results[0] ?? 'void'}`;
  const imported = ofType('ModuleImport');
  // Imported functions come first in the index space.
  const functions = [...imported.map(({ descr }) => descr).filter(({ signature }) => signature), ...ofType('Func')];
  return {
    imports: Object.fromEntries(
      imported.map(({ module, name, descr }) => [
        `${module}.${name}`,
        descr.signature ? describe(descr.signature) : descr.type,
      ]),
    ),
    exports: Object.fromEntries(
      ofType('ModuleExport').map(({ name, descr: { exportType, id } }) => [
        name,
        exportType === 'Func' ? describe(functions[id.value].signature) : exportType.toLowerCase(),
      ]),
    ),
  };
}
