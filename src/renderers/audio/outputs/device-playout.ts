import type { AudioFormat, Planes } from '../../../model/audio.js';
import { FrameQueue } from './frame-queue.js';
import { GainRamp, RAMP_SECONDS } from './gain-ramp.js';
import { createPlanes, silenceFrom } from './planes.js';

/**
 * Gives queued sound to a device, and stops and starts it without clicks. Sound that is cut off rings out on a fading
 * copy of the frames that would have come next. So the position stops at once, and no frame is lost to a pause.
 */
export class DevicePlayout {
  readonly queue: FrameQueue;
  readonly #fade: GainRamp;
  readonly #upcoming: Planes;
  readonly #tail: Planes;
  #tailFrames = 0;
  #isPlaying = false;
  #isSounding = false;

  constructor({ sampleRate, channelCount }: AudioFormat, capacityFrames: number) {
    const fadeFrames = Math.ceil(sampleRate * RAMP_SECONDS);
    this.queue = new FrameQueue(channelCount, capacityFrames);
    this.#fade = new GainRamp(sampleRate);
    this.#upcoming = createPlanes(channelCount, fadeFrames);
    this.#tail = createPlanes(channelCount, fadeFrames);
  }

  /** The frames that `render` could take from the queue now. */
  get readyFrames(): number {
    return this.#isPlaying ? this.queue.waitingFrames : 0;
  }

  /** The frames of sound that `render` could give now, which may be only a fading tail. */
  get audibleFrames(): number {
    return Math.max(this.readyFrames, this.#tailFrames);
  }

  play(): void {
    this.#isPlaying = true;
  }

  pause(): void {
    this.#cutOff();
    this.#isPlaying = false;
  }

  flush(): void {
    this.#cutOff();
    this.queue.clear();
  }

  /** Fills `planes`, with silence if need be, and returns the frames that came from the queue. It allocates nothing. */
  render(planes: Planes): number {
    const frameCount = this.#isPlaying ? this.queue.read(planes, planes[0].length) : 0;
    this.#isSounding = frameCount > 0;
    this.#fade.apply(planes, frameCount);
    silenceFrom(planes, frameCount);
    if (this.#tailFrames > 0) this.#ringOut(planes);
    return frameCount;
  }

  #cutOff(): void {
    const frameCount = this.#isSounding ? this.queue.peek(this.#upcoming, this.#upcoming[0].length) : 0;
    this.#isSounding = false;
    if (frameCount === 0) return;
    this.#fade.moveTo(0);
    this.#fade.apply(this.#upcoming, frameCount);
    addFrames(this.#tail, this.#upcoming, frameCount);
    this.#tailFrames = Math.max(this.#tailFrames, frameCount);
    // Whatever comes next fades in.
    this.#fade.settle();
    this.#fade.moveTo(1);
  }

  #ringOut(planes: Planes): void {
    const frameCount = Math.min(this.#tailFrames, planes[0].length);
    addFrames(planes, this.#tail, frameCount);
    this.#tailFrames -= frameCount;
    for (let channel = 0; channel < this.#tail.length; channel++) this.#tail[channel].copyWithin(0, frameCount);
    silenceFrom(this.#tail, this.#tailFrames);
  }
}

function addFrames(target: Planes, source: Planes, frameCount: number): void {
  for (let channel = 0; channel < source.length; channel++) {
    for (let i = 0; i < frameCount; i++) target[channel][i] += source[channel][i];
  }
}
