import { type AudioFormat, type Planes, slicePlanes } from '../../model/audio.js';
import type { PlaybackParameters } from '../../model/playback-parameters.js';
import type { Handle } from '../../wasm/bindings/types.js';
import type { DspInstance } from '../../wasm/dsp.js';
import { PlaneViews } from '../../wasm/plane-views.js';
import type { AudioSink } from './audio-processor.js';
import { blockFramesAt } from './workbench.js';

/** Changes speed and pitch. N frames become round(N / speed). At 1 and 1 it only hands them on. */
export class SpeedChanger implements AudioSink {
  readonly #exports: DspInstance['exports'];
  readonly #format: AudioFormat;
  readonly #sink: AudioSink;
  readonly #blockFrames: number;
  readonly #inputViews: PlaneViews;
  readonly #outputViews: PlaneViews;
  #change: Handle | undefined;
  #speed = 1;
  #pitch = 1;
  #inputFrames = 0;
  #outputFrames = 0;

  /** It lasts until `dsp` is released. */
  constructor({ dsp, format, sink }: { dsp: DspInstance; format: AudioFormat; sink: AudioSink }) {
    this.#exports = dsp.exports;
    this.#format = format;
    this.#sink = sink;
    this.#blockFrames = blockFramesAt(format.sampleRate);
    this.#inputViews = new PlaneViews(dsp.memory);
    this.#outputViews = new PlaneViews(dsp.memory);
  }

  get isActive(): boolean {
    return this.#change !== undefined;
  }

  /** Output frames owed for the input already taken. */
  get heldFrames(): number {
    return Math.round(this.#inputFrames / this.#speed) - this.#outputFrames;
  }

  /** Forgets what it holds, and goes on with these parameters. */
  restart({ speed, pitch }: PlaybackParameters): void {
    const exports = this.#exports;
    this.#inputFrames = this.#outputFrames = 0;
    const isNormal = speed === 1 && pitch === 1;
    if (speed === this.#speed && pitch === this.#pitch && this.isActive !== isNormal) {
      if (this.#change !== undefined) exports.speedReset(this.#change);
      return;
    }
    if (this.#change !== undefined) exports.dispose(this.#change);
    exports.collectGarbage();
    const { sampleRate, channelCount } = this.#format;
    this.#speed = speed;
    this.#pitch = pitch;
    this.#change = undefined;
    if (isNormal) return;
    this.#change = exports.speedCreate(Math.round(sampleRate), channelCount, speed, pitch, this.#blockFrames);
  }

  /** Goes on at another speed without a break. Once it has stretched, it stays active until `restart`, even at 1. */
  glideTo(speed: number): void {
    if (speed === this.#speed) return;
    if (this.#change === undefined) return this.restart({ speed, pitch: this.#pitch });
    this.#inputFrames -= this.#outputFrames * this.#speed;
    this.#outputFrames = 0;
    this.#exports.speedScale(this.#change, speed / this.#speed);
    this.#speed = speed;
  }

  write(planes: Planes): void {
    const change = this.#change;
    if (change === undefined) return this.#sink.write(planes);
    for (let start = 0; start < planes[0].length; start += this.#blockFrames) {
      const block = slicePlanes(planes, start, Math.min(planes[0].length, start + this.#blockFrames));
      const pointer = this.#exports.speedInput(change);
      const views = this.#inputViews.at(pointer, 4 * this.#blockFrames, planes.length, this.#blockFrames);
      for (let channel = 0; channel < views.length; channel++) views[channel].set(block[channel]);
      this.#exports.speedPush(change, block[0].length);
      this.#inputFrames += block[0].length;
      while (this.#pull(change));
    }
  }

  /** Writes out what is owed. More sound may follow. */
  drain(): void {
    if (this.#change === undefined) return;
    this.#exports.speedFinish(this.#change);
    while (this.heldFrames > 0) this.#pull(this.#change);
    this.restart({ speed: this.#speed, pitch: this.#pitch });
  }

  /** Returns whether there were frames. Only past the end of the input can there be more than are owed. */
  #pull(change: Handle): boolean {
    const frameCount = Math.min(this.#exports.speedPull(change), this.heldFrames);
    if (frameCount === 0) return false;
    const pointer = this.#exports.speedOutput(change);
    this.#outputFrames += frameCount;
    this.#sink.write(this.#outputViews.at(pointer, 4 * this.#blockFrames, this.#format.channelCount, frameCount));
    return true;
  }
}
