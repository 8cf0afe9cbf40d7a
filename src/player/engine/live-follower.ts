import { msToUs, US_PER_SECOND } from '../../model/time.js';
import type { TimelineWindow } from '../../model/timeline/timeline.js';
import type { EngineContext } from './engine-context.js';
import { LiveSpeedControl } from './live-speed-control.js';
import { liveConfigurationOf, presentUsIn, targetPositionUsIn } from './live-window.js';
import type { PeriodQueue } from './period-queue.js';

/** So many returns to the default position may follow each other before error 1002 is let through. */
const MAX_RECOVERIES = 3;
/** Having played this long, a return has worked. */
const RECOVERED_US = 10 * US_PER_SECOND;

/** How playback follows a window, from one seek or transition to the next. */
interface Course {
  readonly control: LiveSpeedControl;
  /** The offset that a seek has chosen in place of the target. */
  readonly chosenOffsetUs?: number;
  /** By how much the time of day seems to be wrong. */
  readonly skewUs: number;
}

/** Keeps playback at its offset in a live window, and tells when it has fallen out of it. */
export class LiveFollower {
  readonly #context: EngineContext;
  readonly #queue: PeriodQueue;
  #course: Course | undefined;
  #speed = 1;
  #recoveryCount = 0;
  #wasPaused = false;

  constructor(context: EngineContext, queue: PeriodQueue) {
    this.#context = context;
    this.#queue = queue;
  }

  /** The factor on the user's speed. */
  get speed(): number {
    return this.#speed;
  }

  /** Playback goes on somewhere else. */
  leaveCourse(): void {
    this.#course = undefined;
    this.#speed = 1;
  }

  /** The user has moved or stopped playback, or another item has begun. */
  reset(): void {
    this.leaveCourse();
    this.#recoveryCount = 0;
  }

  onRebuffer(): void {
    this.#course?.control.onRebuffer();
  }

  /** Whether playback may go to the default position, which then counts as an attempt. */
  tryRecovery(): boolean {
    return this.#window?.liveConfiguration !== undefined && this.#recoveryCount++ < MAX_RECOVERIES;
  }

  /** Whether a pause has just ended, in which the window has slid past all that is buffered. */
  checkResumption(): boolean {
    const wasPaused = this.#wasPaused;
    this.#wasPaused = !this.#context.settings.playWhenReady;
    const { playing, holders } = this.#queue;
    if (!wasPaused || this.#wasPaused || !playing || !liveConfigurationOf(this.#window)) return false;
    const timeline = this.#context.playlist.getTimeline();
    return holders
      .filter((holder) => holder === playing || !holder.target)
      .every((holder) => holder.placeAt(holder.bufferedPositionUs, timeline).contentPositionUs < 0);
  }

  steer({ isReady, bufferedDurationUs }: { isReady: boolean; bufferedDurationUs: () => number }): void {
    const { parts, settings, playlist } = this.#context;
    const { playing, positionUs } = this.#queue;
    const window = this.#window;
    const configuration = liveConfigurationOf(window);
    this.#speed = 1;
    if (!playing?.span || !window || !configuration) return;
    if (positionUs - playing.startUs >= RECOVERED_US) this.#recoveryCount = 0;
    const presentUs = presentUsIn(window, parts.clock);
    if (presentUs === undefined || configuration.targetOffsetMs === undefined || playing.span.id.ad) return;
    const offsetUs = presentUs - playing.placeAt(positionUs, playlist.getTimeline()).contentPositionUs;
    const targetUs = msToUs(configuration.targetOffsetMs);
    const { control, chosenOffsetUs, skewUs } = (this.#course ??= this.#setCourse(window, offsetUs, targetUs));
    // Sound that is taken as fast as it comes has no pace to keep.
    if (!isReady || !settings.playWhenReady || settings.playbackParameters.speed !== 1 || parts.audioOutput.isOffline)
      return;
    const { minOffsetMs = 0, maxOffsetMs = Infinity } = configuration;
    this.#speed = control.speedFor({
      nowUs: parts.clock.nowUs(),
      offsetUs: offsetUs - skewUs,
      bufferedDurationUs: bufferedDurationUs(),
      idealOffsetUs: Math.min(Math.max(chosenOffsetUs ?? targetUs, msToUs(minOffsetMs)), msToUs(maxOffsetMs)),
      configuration,
    });
  }

  get #window(): TimelineWindow | undefined {
    const { playing } = this.#queue;
    return playing && this.#context.playlist.getTimeline().getWindowByUid(playing.windowUid);
  }

  #setCourse(window: TimelineWindow, offsetUs: number, targetUs: number): Course {
    const control = new LiveSpeedControl();
    const { clock } = this.#context.parts;
    // Where the present does not fit the window, the source's default position is taken to be at the target.
    const skewUs =
      targetPositionUsIn(window, clock) === undefined
        ? (presentUsIn(window, clock) ?? 0) - window.defaultPositionUs - targetUs
        : 0;
    const isChosen = (this.#queue.playing?.target?.positionUs ?? window.mediaItem.startPositionMs) !== undefined;
    return { control, skewUs, chosenOffsetUs: isChosen ? offsetUs - skewUs : undefined };
  }
}
