const FIRST_CAPACITY = 32;

/** Which frame of the media each output frame stands for, since processors may stretch, drop and add frames. */
export class FrameMap {
  /** Points that rise in both, and are joined by straight lines. They come with every batch, and so are no objects. */
  #media: Float64Array = new Float64Array(FIRST_CAPACITY);
  #output: Float64Array = new Float64Array(FIRST_CAPACITY);
  #count = 1;

  /** The output up to `outputFrame` answers for the media up to `mediaFrame`. */
  extend(mediaFrame: number, outputFrame: number): void {
    // A stage may give less than it said it held.
    while (this.#count > 1 && this.#output[this.#count - 1] > outputFrame) this.#count--;
    const last = this.#count - 1;
    if (outputFrame >= this.#output[last]) this.#push(Math.max(mediaFrame, this.#media[last]), outputFrame);
  }

  /** Where media was dropped, the frame after it. */
  toMedia(outputFrame: number): number {
    return this.#interpolate(this.#indexAt(outputFrame), this.#output, this.#media, outputFrame);
  }

  toOutput(mediaFrame: number): number {
    let index = this.#count - 1;
    while (index >= 0 && this.#media[index] >= mediaFrame) index--;
    return index < 0 ? this.#output[0] : this.#interpolate(index, this.#media, this.#output, mediaFrame);
  }

  discardBefore(outputFrame: number): void {
    const index = this.#indexAt(outputFrame);
    if (index === 0) return;
    this.#media.copyWithin(0, index, this.#count);
    this.#output.copyWithin(0, index, this.#count);
    this.#count -= index;
  }

  /** Makes the map end at this pair. */
  truncate(mediaFrame: number, outputFrame: number): void {
    const isKept = (index: number): boolean => this.#media[index] <= mediaFrame && this.#output[index] < outputFrame;
    while (this.#count > 0 && !isKept(this.#count - 1)) this.#count--;
    this.#push(mediaFrame, outputFrame);
  }

  /** Of the last point at or before `outputFrame`, or else of the first. */
  #indexAt(outputFrame: number): number {
    let index = 0;
    while (index + 1 < this.#count && this.#output[index + 1] <= outputFrame) index++;
    return index;
  }

  #push(mediaFrame: number, outputFrame: number): void {
    if (this.#count === this.#media.length) {
      this.#media = doubled(this.#media);
      this.#output = doubled(this.#output);
    }
    this.#media[this.#count] = mediaFrame;
    this.#output[this.#count++] = outputFrame;
  }

  #interpolate(index: number, from: Float64Array, to: Float64Array, frame: number): number {
    const next = index + 1;
    if (next === this.#count) return to[index];
    return to[index] + Math.round(((frame - from[index]) * (to[next] - to[index])) / (from[next] - from[index]));
  }
}

function doubled(values: Float64Array): Float64Array {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}
