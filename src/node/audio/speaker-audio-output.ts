import type { Planes } from '../../model/audio.js';
import type { Clock } from '../../model/clock.js';
import type { AudioOutput, AudioOutputListener } from '../../renderers/audio/audio-output.js';
import { checkOutputFormat } from '../../renderers/audio/format-limits.js';
import { DevicePlayout } from '../../renderers/audio/outputs/device-playout.js';
import { GainRamp } from '../../renderers/audio/outputs/gain-ramp.js';
import { nodeClock } from '../node-clock.js';
import { DevicePump } from './device-pump.js';
import type { Pump, PumpOptions } from './pump.js';
import { SilentPump } from './silent-pump.js';
import { openSpeakerDevice } from './speaker-device.js';

const BUFFER_SECONDS = 1;

export interface SpeakerAudioOutputOptions {
  /** Default: 48000. */
  sampleRate?: number;
  /** Default: 2. */
  channelCount?: number;
  clock?: Clock;
  /** Called once if there will be no sound, with a reason such as "no sound device was found". Playback goes on. */
  onSilent?: (reason: string) => void;
}

/**
 * Plays on the system's default device, through the optional package @audio/speaker. Without the package or a device,
 * it plays silently against the clock. The device is opened by the first sound, and closed on `detach`.
 */
export class SpeakerAudioOutput implements AudioOutput {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly bufferFrames: number;
  readonly isSuspended: boolean = false;
  readonly #clock: Clock;
  readonly #volume: GainRamp;
  #onSilent: ((reason: string) => void) | undefined;
  #listener: AudioOutputListener | undefined;
  /** Each attachment has its own, which also tells a late device that it is no longer wanted. */
  #playout: DevicePlayout;
  #pump: Pump | undefined;
  #isOpenRequested = false;

  constructor({ sampleRate = 48000, channelCount = 2, clock = nodeClock, onSilent }: SpeakerAudioOutputOptions = {}) {
    checkOutputFormat({ sampleRate, channelCount });
    this.sampleRate = sampleRate;
    this.channelCount = channelCount;
    this.bufferFrames = Math.ceil(sampleRate * BUFFER_SECONDS);
    this.#clock = clock;
    this.#onSilent = onSilent;
    this.#volume = new GainRamp(sampleRate);
    this.#playout = new DevicePlayout(this, this.bufferFrames);
  }

  get playedFrames(): number {
    return Math.min(this.#pump?.playedFrames ?? 0, this.#playout.queue.writeFrame);
  }

  get committedFrames(): number {
    return this.#playout.queue.readFrame;
  }

  attach(listener: AudioOutputListener): void {
    this.detach();
    this.#listener = listener;
  }

  detach(): void {
    this.#pump?.close();
    this.#pump = this.#listener = undefined;
    this.#isOpenRequested = false;
    this.#playout = new DevicePlayout(this, this.bufferFrames);
  }

  write(planes: Planes): void {
    this.#change((playout) => playout.queue.write(planes));
    if (!this.#isOpenRequested) void this.#open();
  }

  truncate(frame: number): void {
    this.#change((playout) => playout.queue.truncate(frame));
  }

  flush(): void {
    this.#pump?.restart?.();
    this.#change((playout) => playout.flush());
  }

  play(): void {
    this.#change((playout) => playout.play());
  }

  pause(): void {
    this.#change((playout) => playout.pause());
  }

  setVolume(volume: number): void {
    this.#volume.moveTo(volume);
  }

  #change(action: (playout: DevicePlayout) => void): void {
    this.#pump?.catchUp?.();
    action(this.#playout);
    this.#pump?.wake();
  }

  async #open(): Promise<void> {
    this.#isOpenRequested = true;
    const playout = this.#playout;
    const device = await openSpeakerDevice(this).catch((error: Error) => {
      if (playout === this.#playout) this.#fallSilent(error.message);
    });
    if (!device) return;
    if (playout !== this.#playout) return device.close();
    const onFailure = (reason: string): void => this.#fallSilent(reason);
    this.#use(new DevicePump({ ...this.#pumpOptions(), device, volume: this.#volume, onFailure }));
  }

  #fallSilent(reason: string): void {
    this.#use(new SilentPump(this.#pumpOptions()));
    const onSilent = this.#onSilent;
    this.#onSilent = undefined;
    onSilent?.(reason);
    this.#listener?.onProgress();
  }

  #use(pump: Pump): void {
    this.#pump?.close();
    this.#pump = pump;
    pump.wake();
  }

  #pumpOptions(): PumpOptions {
    return { playout: this.#playout, format: this, clock: this.#clock, onProgress: () => this.#listener?.onProgress() };
  }
}
