import { areEqual } from '../../model/equality.js';
import { NO_VIDEO_SIZE, type Picture, type VideoOutput, type VideoSize } from '../../model/picture.js';
import type { RendererEvent } from '../timed-renderer.js';

type Tell = (event: RendererEvent) => void;

/** The video output, and what is known of it from one item to the next. */
export class Screen {
  #output: VideoOutput | undefined;
  #size = NO_VIDEO_SIZE;
  #isBlank = true;
  #lastTimeUs = -Infinity;
  #droppedCount = 0;

  constructor(output: VideoOutput | undefined) {
    this.#output = output;
  }

  get output(): VideoOutput | undefined {
    return this.#output;
  }

  set output(output: VideoOutput | undefined) {
    this.#isBlank ||= output !== this.#output;
    this.#output = output;
  }

  /** The next picture is the first of a track. Only after a seek may its time be an earlier one. */
  startTrack({ isAfterJoin }: { isAfterJoin: boolean }): void {
    this.#isBlank = true;
    if (!isAfterJoin) this.#lastTimeUs = -Infinity;
  }

  show(picture: Picture, timeUs: number, tell: Tell): void {
    this.resize(picture, tell);
    const isFirst = this.#isBlank;
    this.#isBlank = false;
    this.#lastTimeUs = Math.max(Math.round(timeUs), this.#lastTimeUs + 1);
    this.#output?.render({ ...picture, timeUs: this.#lastTimeUs });
    if (isFirst) tell({ type: 'firstPicture' });
  }

  drop(count: number, tell: Tell): void {
    this.#droppedCount += count;
    tell({ type: 'droppedPictures', totalCount: this.#droppedCount });
  }

  resize({ width, height, rotationDegrees, pixelWidthHeightRatio }: VideoSize, tell: Tell): void {
    const videoSize = { width, height, rotationDegrees, pixelWidthHeightRatio };
    if (areEqual(videoSize, this.#size)) return;
    this.#size = videoSize;
    tell({ type: 'videoSize', videoSize });
  }
}
