import type { DspExports } from './bindings/dsp.js';
import { type WasmInstance, WasmModule } from './module.js';

/** Signal processing on decoded sound. */
export type DspInstance = WasmInstance<DspExports>;

export const dspModule = /* @__PURE__ */ new WasmModule<DspExports>(() => import('./generated/dsp.js'));

/** Frees all that was made in `dsp`, and gives it back. */
export function releaseDsp(dsp: DspInstance | undefined): void {
  dsp?.exports.disposeAll();
  dsp?.release();
}
