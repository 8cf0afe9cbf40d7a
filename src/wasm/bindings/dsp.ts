import type { F32, F64, Handle, I32, ModuleExports, Pointer } from './types.js';

/** assembly/modules/dsp.ts */
export interface DspExports extends ModuleExports {
  dispose(resource: Handle): void;
  disposeAll(): void;
  collectGarbage(): void;
  conversionCreate(inputRate: I32, inputCount: I32, outputRate: I32, outputCount: I32, blockFrames: I32): Handle;
  conversionGains(conversion: Handle): Pointer;
  conversionInput(conversion: Handle): Pointer;
  conversionOutput(conversion: Handle): Pointer;
  conversionPush(conversion: Handle, frameCount: I32): void;
  conversionPull(conversion: Handle): I32;
  conversionHeldFrames(conversion: Handle): I32;
  conversionFinish(conversion: Handle): void;
  conversionReset(conversion: Handle): void;
  speedCreate(sampleRate: I32, channelCount: I32, speed: F64, pitch: F64, blockFrames: I32): Handle;
  speedInput(change: Handle): Pointer;
  speedOutput(change: Handle): Pointer;
  speedPush(change: Handle, frameCount: I32): void;
  speedPull(change: Handle): I32;
  speedScale(change: Handle, factor: F64): void;
  speedFinish(change: Handle): void;
  speedReset(change: Handle): void;
  benchCreate(sampleRate: I32, channelCount: I32, blockFrames: I32): Handle;
  benchFirst(bench: Handle): Pointer;
  benchSecond(bench: Handle): Pointer;
  benchFadeEqualPower(bench: Handle, frameCount: I32, firstFrame: I32, fadeFrames: I32): void;
  benchFadeEqualGain(bench: Handle, frameCount: I32): void;
  benchAmplify(bench: Handle, frameCount: I32, fromGain: F32, toGain: F32): void;
  benchMatchFrames(bench: Handle): I32;
  benchReachFrames(bench: Handle): I32;
  benchMatch(bench: Handle, middleFrame: I32): I32;
  benchPeak(bench: Handle, channel: I32, startFrame: I32, endFrame: I32): F64;
  benchEnergy(bench: Handle, channel: I32, frameCount: I32): F64;
}
