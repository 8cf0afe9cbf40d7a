import { type Planes, slicePlanes } from '../../model/audio.js';
import type { AudioSink } from './audio-processor.js';
import type { Workbench } from './workbench.js';

/** Applies the gain of the item that is rendered. At 1, samples pass unchanged. */
export class ItemGain implements AudioSink {
  readonly #workbench: Workbench;
  readonly #sink: AudioSink;
  /** Unset before an item's first sound, which needs no ramp. */
  #gain: number | undefined;
  #targetGain = 1;

  constructor(workbench: Workbench, sink: AudioSink) {
    this.#workbench = workbench;
    this.#sink = sink;
  }

  startItem(): void {
    this.#gain = undefined;
  }

  /** Within an item, a change is spread over the next chunk. */
  moveTo(gain: number): void {
    this.#targetGain = gain;
  }

  write(planes: Planes): void {
    const target = this.#targetGain;
    const { blockFrames } = this.#workbench;
    const frameCount = planes[0].length;
    let gain = this.#gain ?? target;
    this.#gain = target;
    if (gain === 1 && target === 1) return this.#sink.write(planes);
    for (let start = 0; start < frameCount; start += blockFrames, gain = target) {
      const block = slicePlanes(planes, start, Math.min(frameCount, start + blockFrames));
      this.#sink.write(this.#workbench.amplify(block, gain, target));
    }
  }
}
