import type { Player } from '../../player/player.js';
import type { EventQueue } from './event-queue.js';

const TICK_MS = 250;
/** HTML's stall timeout. */
const STALL_TICKS = 3000 / TICK_MS;

/** The events that come with time: `timeupdate`, `progress`, `stalled` and `suspend`. No timer runs while at rest. */
export class ProgressEvents {
  readonly #player: Player;
  readonly #queue: EventQueue;
  #timer: ReturnType<typeof setInterval> | undefined;
  #wasLoading = false;
  #bufferedMs: number | undefined;
  #idleTicks = 0;

  constructor(player: Player, queue: EventQueue) {
    this.#player = player;
    this.#queue = queue;
  }

  update(): void {
    const isLoading = this.#player.isLoading();
    if (this.#wasLoading && !isLoading && !this.#player.getPlayerError()) this.#queue.fire('progress', 'suspend');
    this.#wasLoading = isLoading;
    if (isLoading || this.#player.isPlaying()) this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    else this.stop();
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#idleTicks = 0;
  }

  #tick(): void {
    if (this.#player.isReleased()) return this.stop();
    if (this.#player.isPlaying()) this.#queue.fire('timeupdate');
    const bufferedMs = this.#player.getBufferedPosition();
    const hasMoved = bufferedMs !== this.#bufferedMs;
    this.#bufferedMs = bufferedMs;
    this.#idleTicks = hasMoved || this.#player.isPlaying() ? 0 : this.#idleTicks + 1;
    if (hasMoved) this.#queue.fire('progress');
    else if (this.#idleTicks === STALL_TICKS) this.#queue.fire('stalled');
  }
}
