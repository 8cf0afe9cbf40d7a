import type { Planes } from '../../model/audio.js';
import { framesToUs, US_PER_MS, usToFrames } from '../../model/time.js';
import type { GainRamp } from '../../renderers/audio/outputs/gain-ramp.js';
import { createPlanes } from '../../renderers/audio/outputs/planes.js';
import { PlayHead } from '../../renderers/audio/outputs/play-head.js';
import { type Pump, type PumpOptions, TICK_US } from './pump.js';
import { DEVICE_BUFFER_MS, type SpeakerDevice } from './speaker-device.js';

const BLOCK_US = 20_000;
/** The device rounds its ring up to a power of two, so half of it is at most what we asked for. */
const MAX_QUEUED_US = DEVICE_BUFFER_MS * US_PER_MS + BLOCK_US;
/** What a driver usually adds. The package does not tell. */
const DRIVER_LATENCY_US = 30_000;
/** Three seconds. Counting ticks, not time, keeps a blocked thread or a sleeping computer from looking like a fault. */
const MAX_TICKS_PER_WRITE = 150;

export interface DevicePumpOptions extends PumpOptions {
  device: SpeakerDevice;
  volume: GainRamp;
  onFailure(reason: string): void;
}

/** Feeds a device block by block, at the pace that the device sets. */
export class DevicePump implements Pump {
  readonly #options: DevicePumpOptions;
  readonly #head: PlayHead;
  readonly #block: Planes;
  readonly #interleaved: Float32Array;
  /** When the device will have used up what it was given. */
  #dryUs = -Infinity;
  /** Absent while no write is under way. */
  #writeTicks: number | undefined;
  #cancelTick: (() => void) | undefined;
  #isClosed = false;

  constructor(options: DevicePumpOptions) {
    const { sampleRate, channelCount } = options.format;
    const blockFrames = usToFrames(BLOCK_US, sampleRate);
    this.#options = options;
    this.#head = new PlayHead(sampleRate);
    this.#block = createPlanes(channelCount, blockFrames);
    this.#interleaved = new Float32Array(channelCount * blockFrames);
  }

  get playedFrames(): number {
    return this.#head.frameAt(this.#options.clock.nowUs());
  }

  wake(): void {
    if (this.#isClosed) return;
    if (this.#writeTicks === undefined && this.#options.playout.audibleFrames > 0) this.#writeBlock();
    if (this.#isClosed || (this.#writeTicks === undefined && this.#head.isAtRest)) return;
    this.#cancelTick ??= this.#options.clock.schedule(TICK_US, () => this.#tick());
  }

  restart(): void {
    this.#head.reset();
  }

  close(): void {
    this.#isClosed = true;
    this.#cancelTick?.();
    this.#options.device.close();
  }

  #writeBlock(): void {
    const { playout, volume, format, clock, device } = this.#options;
    const frameCount = Math.min(playout.audibleFrames, this.#block[0].length);
    const playedCount = playout.render(this.#block);
    const nowUs = clock.nowUs();
    if (nowUs > this.#dryUs) volume.settle();
    volume.apply(this.#block, frameCount);

    const startUs = Math.min(Math.max(nowUs, this.#dryUs), nowUs + MAX_QUEUED_US);
    this.#dryUs = startUs + framesToUs(frameCount, format.sampleRate);
    this.#head.mark(playout.queue.readFrame, startUs + framesToUs(playedCount, format.sampleRate) + DRIVER_LATENCY_US);
    this.#writeTicks = 0;
    try {
      device.write(this.#interleave(frameCount), (error) => this.#onWritten(error));
    } catch (thrown) {
      this.#onWritten(thrown as Error);
    }
  }

  #interleave(frameCount: number): Uint8Array {
    const samples = this.#interleaved;
    const channelCount = this.#block.length;
    this.#block.forEach((plane, channel) => {
      for (let frame = 0; frame < frameCount; frame++) samples[frame * channelCount + channel] = plane[frame];
    });
    return Buffer.from(samples.buffer, 0, frameCount * channelCount * samples.BYTES_PER_ELEMENT);
  }

  #onWritten(error: Error | null): void {
    if (this.#isClosed) return;
    if (error) return this.#options.onFailure(`the sound device failed (${error.message})`);
    this.#writeTicks = undefined;
    this.wake();
  }

  #tick(): void {
    this.#cancelTick = undefined;
    if (this.#writeTicks !== undefined && ++this.#writeTicks > MAX_TICKS_PER_WRITE) {
      return this.#options.onFailure('the sound device stopped taking sound');
    }
    this.#head.frameAt(this.#options.clock.nowUs());
    this.wake();
    this.#options.onProgress();
  }
}
