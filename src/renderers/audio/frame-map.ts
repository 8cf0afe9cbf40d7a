interface Point {
  media: number;
  output: number;
}

/** Which frame of the media each output frame stands for, since processors may stretch, drop and add frames. */
export class FrameMap {
  /** Rising in both, and joined by straight lines. */
  #points: Point[] = [{ media: 0, output: 0 }];

  /** The output up to `outputFrame` answers for the media up to `mediaFrame`. */
  extend(mediaFrame: number, outputFrame: number): void {
    const points = this.#points;
    // A stage may give less than it said it held.
    while (points.length > 1 && points[points.length - 1].output > outputFrame) points.pop();
    const last = points[points.length - 1];
    if (outputFrame >= last.output) points.push({ media: Math.max(mediaFrame, last.media), output: outputFrame });
  }

  /** Where media was dropped, the frame after it. */
  toMedia(outputFrame: number): number {
    const index = this.#points.findLastIndex(({ output }) => output <= outputFrame);
    return this.#interpolate(Math.max(0, index), 'output', 'media', outputFrame);
  }

  toOutput(mediaFrame: number): number {
    const index = this.#points.findLastIndex(({ media }) => media < mediaFrame);
    return index < 0 ? this.#points[0].output : this.#interpolate(index, 'media', 'output', mediaFrame);
  }

  discardBefore(outputFrame: number): void {
    while (this.#points.length > 1 && this.#points[1].output <= outputFrame) this.#points.shift();
  }

  /** Makes the map end at this pair. */
  truncate(mediaFrame: number, outputFrame: number): void {
    this.#points = this.#points.filter(({ media, output }) => media <= mediaFrame && output < outputFrame);
    this.#points.push({ media: mediaFrame, output: outputFrame });
  }

  #interpolate(index: number, from: keyof Point, to: keyof Point, frame: number): number {
    const before = this.#points[index];
    const after = this.#points.at(index + 1);
    if (!after) return before[to];
    return before[to] + Math.round(((frame - before[from]) * (after[to] - before[to])) / (after[from] - before[from]));
  }
}
