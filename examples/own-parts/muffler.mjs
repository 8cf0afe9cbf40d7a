/** @import { AudioFormat, AudioProcessor, AudioSink, Planes } from 'exowasm' */

/**
 * Sound as through a wall: a low-pass filter with one pole.
 * @implements {AudioProcessor}
 */
export class Muffler {
  #cutoffHz;
  #step = 1;
  /** The last output of each channel. */
  #levels = new Float64Array();

  /** @param {number} cutoffHz */
  constructor(cutoffHz) {
    this.#cutoffHz = cutoffHz;
  }

  /** @param {AudioFormat} format */
  configure({ sampleRate, channelCount }) {
    this.#step = 1 - Math.exp((-2 * Math.PI * this.#cutoffHz) / sampleRate);
    this.#levels = new Float64Array(channelCount);
  }

  /**
   * @param {Planes} planes They are borrowed, and must not be changed.
   * @param {AudioSink} sink
   */
  process(planes, sink) {
    const levels = this.#levels;
    sink.write(
      planes.map((plane, channel) => plane.map((value) => (levels[channel] += this.#step * (value - levels[channel])))),
    );
  }

  flush() {
    this.#levels.fill(0);
  }
}
