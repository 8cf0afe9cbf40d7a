// Compiles a module whose every load and store is checked against its buffer. WASM by itself checks them only against
// the whole memory, so an overrun would go unnoticed.
import { Compiler } from 'assemblyscript';
import { main } from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { instrument } from './instrument.mjs';

const SHADOW_BYTES = 16 * 2 ** 20;
const GRANULE_BYTES = 16;
const GAP_BYTES = 128;
/** A static object starts with the allocator's and the collector's words, the last of which is its size. */
const STATIC_HEADER_BYTES = 20;
const FAILURE_FUNCTION = '*accessOutsideBuffer';

/** Resolves with the binary. It also keeps assertions, the checks of `unchecked()` and the functions' names. */
export async function compileChecked(entry) {
  const { text, statics } = await compileWithGaps(entry);
  const module = binaryen.parseText(instrument(text, shadowSegmentOf(statics)));
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  if (!module.validate()) throw new Error(`${entry}: the checked module is not valid`);
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(0);
  binaryen.setOneCallerInlineMaxSize(0);
  binaryen.setPassArgument('no-inline', FAILURE_FUNCTION);
  module.runPasses(['no-inline']);
  module.optimize();
  const binary = module.emitBinary();
  module.dispose();
  return binary;
}

async function compileWithGaps(entry) {
  const statics = [];
  const restore = [
    spaceOut('addAlignedMemorySegment', (segment) => statics.push({ segment, isObject: false })),
    spaceOut('addRuntimeMemorySegment', (segment) => statics.push({ segment, isObject: true })),
  ];
  let text = '';
  const options = `--config scripts/checked/asconfig.json --memoryBase ${SHADOW_BYTES} --textFile module.wat`;
  const { error } = await main([entry, 'scripts/checked/shadow.ts', ...options.split(' ')], {
    stderr: process.stderr,
    writeFile: (_, content) => void (text = content),
  });
  for (const undo of restore) undo();
  if (error) throw new Error(`${entry}: ${error.message}`);
  return { text, statics: statics.map(rangeOf) };
}

/** Makes the compiler leave a gap before each piece of static data. It has no option for that. */
function spaceOut(methodName, onSegment) {
  const original = Compiler.prototype[methodName];
  Compiler.prototype[methodName] = function (...args) {
    const { i64_add, i64_align, i64_new } = globalThis;
    this.memoryOffset = i64_align(i64_add(this.memoryOffset, i64_new(GAP_BYTES)), GRANULE_BYTES);
    const segment = original.apply(this, args);
    onSegment(segment);
    return segment;
  };
  return () => (Compiler.prototype[methodName] = original);
}

function rangeOf({ segment: { offset, buffer }, isObject }) {
  const start = globalThis.i64_low(offset);
  if (!isObject) return { start, sizeBytes: buffer.length };
  return { start: start + STATIC_HEADER_BYTES, sizeBytes: Buffer.from(buffer).readUInt32LE(STATIC_HEADER_BYTES - 4) };
}

function shadowSegmentOf(statics) {
  const segments = statics.map(({ start, sizeBytes }) => {
    const last = (sizeBytes % GRANULE_BYTES).toString(16).padStart(2, '0');
    const granules = `${'\\10'.repeat(Math.floor(sizeBytes / GRANULE_BYTES))}\\${last}`;
    return `(data (i32.const ${start / GRANULE_BYTES}) "${granules}")`;
  });
  return segments.join('\n');
}
