import type { Planes } from '../model/audio.js';
import type { WasmMemory } from './memory.js';

const MAX_CACHED_LENGTHS = 32;

/** Planar sound in WASM memory as `Float32Array`s. Views are kept by length, so steady use makes no garbage. */
export class PlaneViews {
  readonly #memory: WasmMemory;
  readonly #byFrameCount = new Map<number, Planes>();
  #buffer: ArrayBuffer | undefined;
  #pointer = 0;
  #strideBytes = 0;

  constructor(memory: WasmMemory) {
    this.#memory = memory;
  }

  /** Channel `c` starts at `pointer + c * strideBytes`. */
  at(pointer: number, strideBytes: number, channelCount: number, frameCount: number): Planes {
    const { buffer } = this.#memory;
    const hasMoved = buffer !== this.#buffer || pointer !== this.#pointer || strideBytes !== this.#strideBytes;
    if (hasMoved || this.#byFrameCount.size > MAX_CACHED_LENGTHS) {
      this.#byFrameCount.clear();
      this.#buffer = buffer;
      this.#pointer = pointer;
      this.#strideBytes = strideBytes;
    }
    const cached = this.#byFrameCount.get(frameCount);
    if (cached?.length === channelCount) return cached;
    const planes: Float32Array[] = [];
    for (let channel = 0; channel < channelCount; channel++) {
      planes.push(new Float32Array(buffer, pointer + channel * strideBytes, frameCount));
    }
    this.#byFrameCount.set(frameCount, planes);
    return planes;
  }
}
