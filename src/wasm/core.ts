import type { CoreExports } from './bindings/core.js';
import { type WasmInstance, WasmModule } from './module.js';

/** Sample queues and the parsers that fill them. Each piece of media has an instance of its own. */
export type CoreInstance = WasmInstance<CoreExports>;
export type CoreModule = WasmModule<CoreExports>;

export const coreModule = /* @__PURE__ */ new WasmModule<CoreExports>(() => import('./generated/core.js'));

/** Copies `bytes` to the instance's input buffer, and returns their address. They last until the next window. */
export function passBytes({ exports, memory }: CoreInstance, bytes: Uint8Array): number {
  const pointer = exports.inputBuffer(bytes.length);
  memory.u8.set(bytes, pointer);
  return pointer;
}
