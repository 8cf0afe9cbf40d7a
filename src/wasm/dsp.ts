import { ErrorCode } from '../model/errors.js';
import type { DspExports } from './bindings/dsp.js';
import { type WasmInstance, WasmModule } from './module.js';

/** Signal processing on decoded sound. */
export type DspInstance = WasmInstance<DspExports>;

export const dspModule = /* @__PURE__ */ new WasmModule<DspExports>(() => import('./generated/dsp.js'), {
  trapErrorCode: ErrorCode.AUDIO_TRACK_WRITE_FAILED,
});
