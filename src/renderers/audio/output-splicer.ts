import { type Planes, slicePlanes } from '../../model/audio.js';
import type { AudioOutput } from './audio-output.js';
import type { AudioSink } from './audio-processor.js';
import { FrameBuffer } from './frame-buffer.js';
import type { Workbench } from './workbench.js';

/** Writes to an output, and can replace what is unheard there without a click. */
export class OutputSplicer implements AudioSink {
  readonly #output: AudioOutput;
  readonly #workbench: Workbench;
  /** What the output has been given and has not yet played. Only its end counts if the output can give that back. */
  readonly #written: FrameBuffer;
  /** New sound, until there is enough for the splice. */
  readonly #gathered: FrameBuffer;
  #splice: { readonly replaced: Planes; readonly leadFrames: number } | undefined;

  constructor(output: AudioOutput, workbench: Workbench) {
    this.#output = output;
    this.#workbench = workbench;
    this.#written = new FrameBuffer(output.channelCount);
    this.#gathered = new FrameBuffer(output.channelCount);
  }

  get writtenFrames(): number {
    return this.#written.endFrame;
  }

  /** The output frame that the next write is for. */
  get nextFrame(): number {
    return this.writtenFrames + this.#gathered.endFrame - (this.#splice?.leadFrames ?? 0);
  }

  write(planes: Planes): void {
    if (!this.#splice) return this.#send(planes);
    this.#gathered.append(planes);
    if (this.#gathered.endFrame >= this.#splice.replaced[0].length + 2 * this.#splice.leadFrames) this.drain();
  }

  /**
   * Takes back the frames from `frame` on, and fades from `fadeFrames` of them into what is written next. That starts
   * `leadFrames` early, so that it can be moved as far either way to be in phase. A lead needs a fade of `matchFrames`.
   */
  cut(frame: number, { fadeFrames, leadFrames }: { fadeFrames: number; leadFrames: number }): void {
    if (fadeFrames > 0) this.#splice = { replaced: this.#copyUnheard(frame, frame + fadeFrames), leadFrames };
    // A splice that is still waiting here holds the only sound that there is to fade from.
    else this.#splice = this.#splice && frame === this.writtenFrames ? { ...this.#splice, leadFrames } : undefined;
    this.#gathered.clear();
    this.#written.continueAt(Math.min(frame, this.writtenFrames));
    this.#output.truncate(frame);
  }

  /** Makes the splice with the sound that there is. */
  drain(): void {
    if (!this.#splice) return;
    const { replaced, leadFrames } = this.#splice;
    const gathered = this.#gathered;
    const searchFrames = replaced[0].length + 2 * leadFrames;
    const canMatch = leadFrames > 0 && gathered.endFrame >= searchFrames;
    const start = canMatch ? this.#workbench.match(replaced, gathered.view(0, searchFrames)) : leadFrames;
    const fadeEnd = Math.min(gathered.endFrame, start + replaced[0].length);
    if (fadeEnd > start) {
      this.#send(this.#workbench.blend(slicePlanes(replaced, 0, fadeEnd - start), gathered.view(start, fadeEnd)));
    }
    if (gathered.endFrame > fadeEnd) this.#send(gathered.view(fadeEnd, gathered.endFrame));
    this.#splice = undefined;
    gathered.clear();
  }

  /** Forgets the frames before `frame`, which have been played. */
  discardBefore(frame: number): void {
    this.#written.discardBefore(frame);
  }

  /** Follows a flush of the output. */
  reset(): void {
    this.#splice = undefined;
    this.#gathered.clear();
    this.#written.clear();
  }

  #copyUnheard(fromFrame: number, toFrame: number): Planes {
    return this.#output.copyUnheard?.(fromFrame, toFrame) ?? this.#written.copy(fromFrame, toFrame);
  }

  #send(planes: Planes): void {
    this.#output.write(planes);
    if (this.#output.copyUnheard) this.#written.continueAt(this.writtenFrames + planes[0].length);
    else this.#written.append(planes);
  }
}
