// Rewrites an unoptimised module's text so that each access to memory asks shadow.ts first.

const SHADOW = '$scripts/checked/shadow/';
/** The allocator, the collector and the tests of an object's class read the headers that all others may not. */
const TRUSTED_FUNCTION = /^\$"?(?:scripts\/checked\/shadow|~lib\/rt\/|~instanceof|.*(?:@override|~visit|#__visit))/;
const FUNCTION_START = /^ \(func (\$"[^"]*"|\S+)/;
const ACCESS = /^(\w+)\.(load|store)(\w*)(?: offset=(\d+))?/;
const RUNTIME_CALL = /^call \$~lib\/rt\/\w+\/(__alloc|__realloc|__free|__new|__renew)$/;
const TYPE_BYTES = { i32: 4, f32: 4, i64: 8, f64: 8, v128: 16 };

const BULK_GUARDS = {
  'memory.copy': { params: 'i32 i32 i32', check: `${checkRange(0, 2)} ${checkRange(1, 2)}` },
  'memory.fill': { params: 'i32 i32 i32', check: checkRange(0, 2) },
  // The host is shown `data` and `sizeBytes`.
  'call $assembly/host/imports/env/emit': { params: 'i32 i32 i32 i32', result: 'i32', check: checkRange(2, 3) },
};

/** `text` has one instruction a line. `extra` holds more fields for the module. */
export function instrument(text, extra) {
  const guards = new Map();
  let functionName = '';
  const lines = text.split('\n').map((line) => {
    functionName = FUNCTION_START.exec(line)?.[1] ?? functionName;
    const instruction = line.trim();
    if (functionName.startsWith(SHADOW)) return line;
    const runtimeName = RUNTIME_CALL.exec(instruction)?.[1];
    if (runtimeName) return `call ${SHADOW}checked${runtimeName}`;
    const guard = TRUSTED_FUNCTION.test(functionName) ? undefined : guardOf(instruction);
    if (!guard) return line;
    if (!guards.has(instruction)) guards.set(instruction, { ...guard, name: `$guard${guards.size}` });
    return `call ${guards.get(instruction).name}`;
  });
  const fields = [...guards].map(([instruction, guard]) => guardFunction(instruction, guard));
  const guarded = lines.join('\n').replace(/\)\s*$/, () => `${[...fields, extra].join('\n')})`);
  return withExactGrowth(withFittedInput(guarded));
}

function guardOf(instruction) {
  const match = ACCESS.exec(instruction);
  if (!match) return BULK_GUARDS[instruction];
  const [, type, verb, suffix, offset = 0] = match;
  // Such as `8_u`, `16x4_s` or `32_lane`.
  const [, bits, lanes = 1] = /^(\d+)(?:x(\d+))?/.exec(suffix) ?? [];
  const sizeBytes = bits ? (bits * lanes) / 8 : TYPE_BYTES[type];
  return {
    params: verb === 'store' || suffix.endsWith('lane') ? `i32 ${type}` : 'i32',
    result: verb === 'load' ? type : undefined,
    check: `local.get 0 i32.const ${offset} i32.add i32.const ${sizeBytes} call ${SHADOW}checkAccess`,
  };
}

function checkRange(addressParam, sizeParam) {
  return `local.get ${addressParam} local.get ${sizeParam} call ${SHADOW}checkRange`;
}

function guardFunction(instruction, { name, params, result, check }) {
  const operands = params.split(' ').map((_, index) => `local.get ${index}`);
  return `(func ${name} (param ${params}) (result ${result ?? ''}) ${check} ${operands.join(' ')} ${instruction})`;
}

function withFittedInput(text) {
  return text.replace(
    /\(export "inputBuffer" \(func (\S+)\)\)/,
    (_, name) => `(func (export "inputBuffer") (param i32) (result i32)
      local.get 0 call ${name} local.get 0 call ${SHADOW}fitInput)`,
  );
}

/**
 * The allocator first tries to double the memory, shadow included, which would make every instance too large for its
 * pool. When that try fails, it takes only what it needs.
 */
function withExactGrowth(text) {
  return text.replace(/(\(func \$~lib\/rt\/tlsf\/growMemory [^]*?)memory\.grow/, '$1drop i32.const -1');
}
