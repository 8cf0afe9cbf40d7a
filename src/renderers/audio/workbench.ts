import { type AudioFormat, type Planes, slicePlanes } from '../../model/audio.js';
import type { Handle, Pointer } from '../../wasm/bindings/types.js';
import type { DspInstance } from '../../wasm/dsp.js';
import { PlaneViews } from '../../wasm/plane-views.js';
import type { AudioSink } from './audio-processor.js';

/** The most that passes into or out of WASM at once: 80 ms or more, in whole vectors. */
export function blockFramesAt(sampleRate: number): number {
  return 4 * Math.ceil(sampleRate / 40);
}

/** Fades, searches and measurements in WASM, on sound of one format. Planes that it returns last until the next call. */
export class Workbench {
  /** The most that a call takes, unless it says otherwise. */
  readonly blockFrames: number;
  /** The length of the pattern for `match`. */
  readonly matchFrames: number;
  /** How far `match` can look either way. */
  readonly reachFrames: number;
  readonly #exports: DspInstance['exports'];
  readonly #handle: Handle;
  readonly #channelCount: number;
  readonly #first: { pointer: Pointer; views: PlaneViews };
  readonly #second: { pointer: Pointer; views: PlaneViews };

  /** It lasts until `dsp` is released. */
  constructor({ exports, memory }: DspInstance, { sampleRate, channelCount }: AudioFormat) {
    this.blockFrames = blockFramesAt(sampleRate);
    this.#exports = exports;
    this.#handle = exports.benchCreate(Math.round(sampleRate), channelCount, this.blockFrames);
    this.#channelCount = channelCount;
    this.#first = { pointer: exports.benchFirst(this.#handle), views: new PlaneViews(memory) };
    this.#second = { pointer: exports.benchSecond(this.#handle), views: new PlaneViews(memory) };
    this.matchFrames = exports.benchMatchFrames(this.#handle);
    this.reachFrames = exports.benchReachFrames(this.#handle);
  }

  /** An equal-power fade between unrelated sounds, over all of `outgoing`, however long that is. */
  crossfade(outgoing: Planes, incoming: Planes, sink: AudioSink): void {
    const fadeFrames = outgoing[0].length;
    for (let start = 0; start < fadeFrames; start += this.blockFrames) {
      const end = Math.min(fadeFrames, start + this.blockFrames);
      const mix = this.#load(slicePlanes(outgoing, start, end), slicePlanes(incoming, start, end));
      this.#exports.benchFadeEqualPower(this.#handle, end - start, start, fadeFrames);
      sink.write(mix);
    }
  }

  /** A fade between like sounds of one length. */
  blend(outgoing: Planes, incoming: Planes): Planes {
    const mix = this.#load(outgoing, incoming);
    this.#exports.benchFadeEqualGain(this.#handle, outgoing[0].length);
    return mix;
  }

  /** With a gain that goes from one value to the other. */
  amplify(planes: Planes, fromGain: number, toGain: number): Planes {
    const result = this.#load(planes);
    this.#exports.benchAmplify(this.#handle, planes[0].length, fromGain, toGain);
    return result;
  }

  /** Where `signal` is most like `pattern`. It is longer than that by an even count, of at most twice `reachFrames`. */
  match(pattern: Planes, signal: Planes): number {
    this.#load(pattern, signal);
    return this.#exports.benchMatch(this.#handle, (signal[0].length - this.matchFrames) / 2);
  }

  /** The greatest magnitude in any channel, for each whole step of `planes`. */
  peaksOf(planes: Planes, stepFrames: number): number[] {
    this.#load(planes);
    return Array.from({ length: Math.floor(planes[0].length / stepFrames) }, (_, step) => {
      const start = step * stepFrames;
      let peak = 0;
      for (let channel = 0; channel < planes.length; channel++) {
        peak = Math.max(peak, this.#exports.benchPeak(this.#handle, channel, start, start + stepFrames));
      }
      return peak;
    });
  }

  /** The greatest magnitude and the sum of squares of each channel, however long `planes` is. */
  measure(planes: Planes): { peak: number; energy: number }[] {
    const totals = planes.map(() => ({ peak: 0, energy: 0 }));
    for (let start = 0; start < planes[0].length; start += this.blockFrames) {
      const frameCount = Math.min(planes[0].length - start, this.blockFrames);
      this.#load(slicePlanes(planes, start, start + frameCount));
      totals.forEach((total, channel) => {
        total.peak = Math.max(total.peak, this.#exports.benchPeak(this.#handle, channel, 0, frameCount));
        total.energy += this.#exports.benchEnergy(this.#handle, channel, frameCount);
      });
    }
    return totals;
  }

  /** Returns the copy of `first`, where results appear. */
  #load(first: Planes, second?: Planes): Planes {
    if (second) this.#copy(second, this.#second);
    return this.#copy(first, this.#first);
  }

  #copy(planes: Planes, { pointer, views }: { pointer: Pointer; views: PlaneViews }): Planes {
    if (planes[0].length > this.blockFrames) throw new RangeError('more than a block of sound');
    const copy = views.at(pointer, 4 * this.blockFrames, this.#channelCount, planes[0].length);
    copy.forEach((plane, channel) => plane.set(planes[channel]));
    return copy;
  }
}
