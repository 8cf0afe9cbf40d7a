import { checkNumber } from '../../model/arguments.js';
import type { AudioFormat, Planes } from '../../model/audio.js';
import { type DspInstance, dspModule } from '../../wasm/dsp.js';
import type { AudioProcessor, AudioSink, OutputPosition } from './audio-processor.js';
import { FrameBuffer } from './frame-buffer.js';
import { Workbench } from './workbench.js';

/** How far back a tap can look. */
const HISTORY_MS = 1000;

/** Of one channel. Full scale is 1. */
export interface AudioLevel {
  readonly peak: number;
  readonly rms: number;
}

interface Connection {
  readonly format: AudioFormat;
  readonly position: OutputPosition;
  /** Numbered as the output's frames are. */
  readonly frames: FrameBuffer;
  readonly dsp: DspInstance;
  readonly workbench: Workbench;
}

/**
 * For meters and visualisers: it gives what is being heard now, although that passed through it a second ago. It changes
 * nothing, sees the sound before the volume is applied, and serves one player.
 */
export class AudioTap implements AudioProcessor {
  #connection: Connection | undefined;

  /** The output's, once the player has been prepared. */
  get format(): AudioFormat | undefined {
    return this.#connection?.format;
  }

  /**
   * Fills `planes`, one array a channel, with the frames that were heard last, up to a second of them. What came before
   * those, or before the last seek, is silence, and so is a channel that the output lacks.
   */
  read(planes: readonly Float32Array[]): void {
    planes.forEach((plane, channel) => {
      const heard = this.#lastHeard(plane.length).at(channel);
      plane.fill(0);
      if (heard) plane.set(heard, plane.length - heard.length);
    });
  }

  /** The level of each channel over the last `windowMs` that were heard, from 1 to 1000. None until `format` is known. */
  getLevels(windowMs = 50): AudioLevel[] {
    checkNumber('windowMs', windowMs, 1, HISTORY_MS);
    if (!this.#connection) return [];
    const { format, workbench } = this.#connection;
    const frameCount = Math.round((windowMs * format.sampleRate) / 1000);
    const totals = workbench.measure(this.#lastHeard(frameCount));
    return totals.map(({ peak, energy }) => ({ peak, rms: Math.sqrt(energy / frameCount) }));
  }

  async configure(format: AudioFormat, position: OutputPosition): Promise<void> {
    const dsp = await dspModule.acquire();
    this.release();
    const frames = new FrameBuffer(format.channelCount);
    this.#connection = { format, position, frames, dsp, workbench: new Workbench(dsp, format) };
  }

  process(planes: Planes, sink: AudioSink): void {
    if (this.#connection) {
      const { format, position, frames } = this.#connection;
      frames.continueAt(position.nextFrame);
      frames.discardBefore(position.playedFrames - historyFramesOf(format));
      frames.append(planes);
    }
    sink.write(planes);
  }

  release(): void {
    this.#connection?.dsp.release();
    this.#connection = undefined;
  }

  /** Up to `frameCount` frames. */
  #lastHeard(frameCount: number): Planes {
    if (!this.#connection) return [];
    const { format, position, frames } = this.#connection;
    const end = Math.max(frames.startFrame, Math.min(position.playedFrames, frames.endFrame));
    return frames.view(Math.max(frames.startFrame, end - Math.min(frameCount, historyFramesOf(format))), end);
  }
}

function historyFramesOf({ sampleRate }: AudioFormat): number {
  return Math.ceil((sampleRate * HISTORY_MS) / 1000);
}
