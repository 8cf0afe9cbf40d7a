import type { Handle, I32, ModuleExports, Pointer } from './types.js';

/** assembly/modules/dsp.ts */
export interface DspExports extends ModuleExports {
  disposeAll(): void;
  conversionCreate(inputRate: I32, inputCount: I32, outputRate: I32, outputCount: I32, blockFrames: I32): Handle;
  conversionGains(conversion: Handle): Pointer;
  conversionInput(conversion: Handle): Pointer;
  conversionOutput(conversion: Handle): Pointer;
  conversionPush(conversion: Handle, frameCount: I32): void;
  conversionPull(conversion: Handle): I32;
  conversionHeldFrames(conversion: Handle): I32;
  conversionFinish(conversion: Handle): void;
  conversionReset(conversion: Handle): void;
}
