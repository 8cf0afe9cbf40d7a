import { US_PER_SECOND } from '../../model/time.js';
import type { TimelineWindow } from '../../model/timeline/timeline.js';
import type { Player } from '../../player/player.js';
import { type Range, RangeList } from './time-ranges.js';

export type StreamType = 'unknown' | 'on-demand' | 'live';

/** A shorter live window is not worth a seek bar. */
const MIN_REWIND_SECONDS = 60;
/** Controls look for the buffered range around a time that they read a moment before. */
const BUFFERED_BEHIND_SECONDS = 1;

/**
 * The times of one item, as `<video>` counts them: in seconds from a start that stays where it is. The player counts
 * from the start of a live window, which slides.
 */
export class MediaTime {
  readonly #player: Player;
  #slidUs = 0;
  /** The newest period, which the next window will still have, and its start in our time. */
  #anchor: { readonly periodUid: string; readonly startUs: number } | undefined;
  #played = new RangeList();
  #playedFromSeconds: number | undefined;

  constructor(player: Player) {
    this.#player = player;
  }

  /** Whether the item's timeline is known. */
  get isKnown(): boolean {
    return this.#window !== undefined;
  }

  get streamType(): StreamType {
    if (!this.#window) return 'unknown';
    return this.#window.liveConfiguration && this.#window.isDynamic ? 'live' : 'on-demand';
  }

  get targetLiveWindow(): number {
    if (this.streamType !== 'live') return NaN;
    const seconds = Math.floor((this.#window?.durationUs ?? 0) / US_PER_SECOND);
    return seconds >= MIN_REWIND_SECONDS ? seconds : 0;
  }

  get current(): number {
    return this.#toSeconds(this.#player.getCurrentPosition());
  }

  get duration(): number {
    const isLive = this.streamType === 'live' && !this.#player.isPlayingAd();
    return isLive ? Infinity : this.#toSeconds(this.#player.getDuration() ?? Infinity);
  }

  get bufferedEnd(): number {
    return this.#toSeconds(this.#player.getBufferedPosition());
  }

  get buffered(): RangeList {
    const { current, bufferedEnd } = this;
    const start = Math.max(this.#toSeconds(0), current - BUFFERED_BEHIND_SECONDS);
    return new RangeList(bufferedEnd > current ? [[start, bufferedEnd]] : []);
  }

  /** In a live stream it ends at the default position, beyond which playback would stall. */
  get seekableRange(): Range | undefined {
    const window = this.#window;
    if (!window?.isSeekable || this.#player.isPlayingAd()) return undefined;
    const end = this.streamType === 'live' ? (this.#slidUs + window.defaultPositionUs) / US_PER_SECOND : this.duration;
    return [this.#toSeconds(0), end];
  }

  get played(): RangeList {
    return this.#playedUpTo(this.current);
  }

  seekTo(seconds: number): void {
    const isAtLiveEdge = this.streamType === 'live' && seconds >= (this.seekableRange?.[1] ?? Infinity) - 0.001;
    if (isAtLiveEdge) this.#player.seekToDefaultPosition();
    else
      this.#player.seekTo(Math.min(Math.max(0, seconds - this.#toSeconds(0)) * 1000, Number.MAX_SAFE_INTEGER / 1000));
  }

  /** Call it whenever the timeline may have changed. */
  followWindow(): void {
    const window = this.#window;
    if (!window) return;
    const timeline = this.#player.getCurrentTimeline();
    const index = this.#anchor && timeline.getIndexOfPeriod(this.#anchor.periodUid);
    if (this.#anchor && index !== undefined) {
      this.#slidUs = this.#anchor.startUs - timeline.getPeriod(index).positionInWindowUs;
    }
    const { uid, positionInWindowUs } = timeline.getPeriod(window.lastPeriodIndex);
    this.#anchor = window.isDynamic ? { periodUid: uid, startUs: this.#slidUs + positionInWindowUs } : undefined;
  }

  startPlayed(): void {
    this.#playedFromSeconds ??= this.current;
  }

  endPlayed(positionMs = this.#player.getCurrentPosition()): void {
    this.#played = this.#playedUpTo(this.#toSeconds(positionMs));
    this.#playedFromSeconds = undefined;
  }

  get #window(): TimelineWindow | undefined {
    const { timeline, currentMediaItemIndex } = this.#player.getSnapshot();
    const window = timeline.isEmpty() ? undefined : timeline.getWindow(currentMediaItemIndex);
    return window?.isPlaceholder ? undefined : window;
  }

  #playedUpTo(seconds: number): RangeList {
    const from = this.#playedFromSeconds ?? seconds;
    return seconds > from ? new RangeList([...this.#played.ranges, [from, seconds]]) : this.#played;
  }

  #toSeconds(positionMs: number): number {
    return (this.#slidUs / 1000 + positionMs) / 1000;
  }
}
