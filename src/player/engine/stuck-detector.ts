import type { PlaybackError } from '../../model/errors.js';
import { StuckTimer } from '../../model/stuck-timer.js';
import { msToUs } from '../../model/time.js';
import type { AudioRenderer } from '../../renderers/audio/audio-renderer.js';
import { OutputWatch } from '../../renderers/audio/output-watch.js';
import type { BufferLoader } from './buffer-loader.js';
import type { EngineContext } from './engine-context.js';
import type { PeriodHolder } from './period-holder.js';
import type { PeriodQueue } from './period-queue.js';

interface Watched {
  readonly queue: PeriodQueue;
  readonly loader: BufferLoader;
  readonly renderer: AudioRenderer<PeriodHolder>;
}

/** Ends every wait of a player that should be playing, as Media3's StuckPlayerDetector does. */
export class StuckDetector {
  readonly #context: EngineContext;
  readonly #watched: Watched;
  readonly #output: OutputWatch;
  readonly #supply: StuckTimer;
  #awaitsDecoder = false;
  #error: PlaybackError | undefined;

  constructor(context: EngineContext, watched: Watched) {
    const { audioOutput, clock, stuckTimeoutMs } = context.parts;
    this.#context = context;
    this.#watched = watched;
    this.#output = new OutputWatch(audioOutput, clock, (error) => {
      this.#error = error;
      context.wake();
    });
    this.#supply = new StuckTimer({
      clock,
      limitUs: msToUs(stuckTimeoutMs),
      getProgress: () => this.#progress,
      onStuck: () => this.#giveUp(),
    });
  }

  /** Ends each turn, and throws if playback is stuck. */
  check({ isReady, awaitsDecoder }: { isReady: boolean; awaitsDecoder: boolean }): void {
    if (this.#error) throw this.#error;
    const { settings, parts } = this.#context;
    const shouldPlay = settings.playWhenReady && !parts.audioOutput.isSuspended;
    const hasSound = isReady && !this.#watched.renderer.isDry;
    this.#awaitsDecoder = awaitsDecoder;
    this.#output.watch(shouldPlay && hasSound);
    this.#supply.watch(shouldPlay && !hasSound);
  }

  reset(): void {
    this.#output.watch(false);
    this.#supply.watch(false);
    this.#error = undefined;
  }

  /** Loads are no progress for a decoder: those of a live manifest never stop. */
  get #progress(): string {
    const { queue, loader } = this.#watched;
    const loaded = this.#awaitsDecoder ? [] : [loader.bufferedDurationUs, this.#context.arrivals.sizeBytes];
    return [queue.positionUs, ...loaded].join();
  }

  #giveUp(): void {
    const { queue, renderer } = this.#watched;
    const { upcoming } = queue;
    const { lastItem } = renderer;
    const awaitsItem = !lastItem || renderer.renderedUs(lastItem) === Infinity;
    const error = this.#supply.errorFor(
      this.#awaitsDecoder ? 'a decoder or an audio processor gave no answer' : 'buffering made no progress',
    );
    // As with any item that fails to prepare, playback comes to it first.
    if (!this.#awaitsDecoder && awaitsItem && upcoming && !upcoming.isSettled) upcoming.giveUp(error);
    else this.#error = lastItem?.blame(error) ?? error;
    renderer.abandonSetUp();
    this.#context.wake();
  }
}
