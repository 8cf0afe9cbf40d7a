import { msToUs } from '../../model/time.js';
import type { AudioRenderer } from '../../renderers/audio/audio-renderer.js';
import type { BufferState } from '../load-control.js';
import type { EngineContext } from './engine-context.js';
import { liveConfigurationOf } from './live-window.js';
import type { PeriodHolder } from './period-holder.js';
import type { PeriodQueue } from './period-queue.js';

/** How many items are opened ahead of the one that is rendered, while the buffer is short of its target. */
const MAX_ITEMS_AHEAD = 3;

/** Keeps the queue loaded, one period after another, as far as the LoadControl wants. */
export class BufferLoader {
  readonly #context: EngineContext;
  readonly #queue: PeriodQueue;
  readonly #renderer: AudioRenderer<PeriodHolder>;
  #wantsMore = true;
  #isLoading = false;

  constructor(context: EngineContext, queue: PeriodQueue, renderer: AudioRenderer<PeriodHolder>) {
    this.#context = context;
    this.#queue = queue;
    this.#renderer = renderer;
  }

  get isLoading(): boolean {
    return this.#isLoading;
  }

  /** From what is heard to where loading stands. */
  get bufferedDurationUs(): number {
    const loading = this.loadingHolder;
    return this.#durationBeforeUs(loading) + (loading ? loading.bufferedPositionUs - loading.startUs : 0);
  }

  /** Whether the sound has played on past a track that loads apart from it, and so can still catch up. */
  get isOvertaken(): boolean {
    const { playing } = this.#queue;
    return !!playing?.period?.loadsTracksApart && playing === this.loadingHolder && this.bufferedDurationUs < 0;
  }

  /** What the renderer lacks is loaded whatever the LoadControl says. */
  load({ isStarved }: { isStarved: boolean }): void {
    const { parts, settings } = this.#context;
    const queue = this.#queue;
    queue.playing?.period?.discardBuffer(queue.positionUs - parts.loadControl.backBufferUs);
    this.#wantsMore = isStarved || parts.loadControl.shouldContinueLoading(this.#state(false));
    const aheadCount = queue.holders.length - this.#renderer.itemCount;
    if (!this.loadingHolder && aheadCount < (this.#wantsMore ? MAX_ITEMS_AHEAD : 1)) queue.grow();
    const holder = this.loadingHolder;
    this.#isLoading = holder !== undefined && (this.#wantsMore || !holder.isSettled);
    if (!holder || !this.#wantsMore) return;
    const playbackPositionUs = holder.startUs - this.#durationBeforeUs(holder);
    holder.load({ playbackPositionUs, playbackSpeed: settings.playbackParameters.speed });
  }

  hasEnoughToStart({ isRebuffering }: { isRebuffering: boolean }): boolean {
    if (!this.#isLoading || this.loadingHolder !== this.#queue.playing) return true;
    return this.#context.parts.loadControl.shouldStartPlayback(this.#state(isRebuffering));
  }

  reset(): void {
    this.#wantsMore = true;
    this.#isLoading = false;
  }

  get loadingHolder(): PeriodHolder | undefined {
    for (const holder of this.#queue.holders) {
      if (!holder.isLoadingFinished && this.#renderer.renderedUs(holder) !== Infinity) return holder;
    }
    return undefined;
  }

  /** From what is heard to the start of `holder`, or without one to the end of the queue. */
  #durationBeforeUs(holder: PeriodHolder | undefined): number {
    const { holders, playing, positionUs } = this.#queue;
    let durationUs = (playing?.startUs ?? 0) - positionUs;
    for (const earlier of holders) {
      if (earlier === holder) break;
      durationUs += earlier.bufferedPositionUs - earlier.startUs;
    }
    return durationUs;
  }

  #state(isRebuffering: boolean): BufferState {
    const { holders } = this.#queue;
    const holder = this.loadingHolder ?? holders.at(-1);
    const window = holder && this.#context.playlist.getTimeline().getWindowByUid(holder.windowUid);
    const targetOffsetMs = liveConfigurationOf(window)?.targetOffsetMs;
    return {
      bufferedDurationUs: Math.max(0, this.bufferedDurationUs),
      bufferedBytes: holders.reduce((sum, { period }) => sum + (period?.bufferedBytes ?? 0), 0),
      playbackSpeed: this.#context.settings.playbackParameters.speed,
      isLocal: holder?.period?.isLocal ?? false,
      trackTypes: holder?.tracks?.types ?? [],
      isLoading: this.#wantsMore,
      isRebuffering,
      targetLiveOffsetUs: targetOffsetMs === undefined ? undefined : msToUs(targetOffsetMs),
    };
  }
}
