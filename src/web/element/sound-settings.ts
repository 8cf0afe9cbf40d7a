import { MAX_SPEED, MIN_SPEED } from '../../model/playback-parameters.js';
import type { Player } from '../../player/player.js';
import type { EventQueue } from './event-queue.js';

/** Volume and speed as `<video>` has them. They outlast a player, and follow what is set on it directly. */
export class SoundSettings {
  volume = 1;
  muted = false;
  rate = 1;
  defaultRate = 1;
  preservesPitch = true;
  readonly #queue: EventQueue;
  #player: Player | undefined;

  constructor(queue: EventQueue) {
    this.#queue = queue;
  }

  get heardVolume(): number {
    return this.muted ? 0 : this.volume;
  }

  attach(player: Player): void {
    this.#player = player;
    player.setVolume(this.heardVolume);
    this.#sendRate();
    player.addListener({
      onVolumeChanged: () => {
        const volume = player.getVolume();
        // The player has no mute apart from a volume of zero.
        if (volume !== this.heardVolume) this.setVolume(volume || this.volume, volume === 0);
      },
      onPlaybackParametersChanged: () => this.#showRate(player.getPlaybackParameters().speed),
    });
  }

  setVolume(volume: number, muted: boolean): void {
    if (checkFinite('volume', volume) < 0 || volume > 1) {
      throw new DOMException(`volume must be from 0 to 1, got ${volume}`, 'IndexSizeError');
    }
    if (volume === this.volume && muted === this.muted) return;
    this.volume = volume;
    this.muted = muted;
    this.#queue.fire('volumechange');
    this.#player?.setVolume(this.heardVolume);
  }

  setRate(rate: number): void {
    this.#showRate(checkRate('playbackRate', rate));
    this.#sendRate();
  }

  setDefaultRate(rate: number): void {
    if (checkRate('defaultPlaybackRate', rate) !== this.defaultRate) this.#queue.fire('ratechange');
    this.defaultRate = rate;
  }

  setPreservesPitch(preservesPitch: boolean): void {
    if (preservesPitch === this.preservesPitch) return;
    this.preservesPitch = preservesPitch;
    this.#sendRate(1);
  }

  #showRate(rate: number): void {
    if (rate !== this.rate) this.#queue.fire('ratechange');
    this.rate = rate;
  }

  #sendRate(keptPitch = this.#player?.getPlaybackParameters().pitch): void {
    this.#player?.setPlaybackParameters({ speed: this.rate, pitch: this.preservesPitch ? keptPitch : this.rate });
  }
}

export function checkFinite(name: string, value: number): number {
  if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number, got ${value}`);
  return value;
}

function checkRate(name: string, rate: number): number {
  if (checkFinite(name, rate) >= MIN_SPEED && rate <= MAX_SPEED) return rate;
  throw new DOMException(`${name} must be from ${MIN_SPEED} to ${MAX_SPEED}, got ${rate}`, 'NotSupportedError');
}
