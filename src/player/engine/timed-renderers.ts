import type { TrackType } from '../../model/format.js';
import type { ReadAheadStream } from '../../renderers/read-ahead-stream.js';
import type { Playout, RendererEvent, TimedStatus, TimedTurn } from '../../renderers/timed-renderer.js';
import type { EngineContext } from './engine-context.js';
import type { PeriodHolder } from './period-holder.js';

type Streams = ReadonlyMap<TrackType, ReadAheadStream>;

export interface TimedRenderersTurn extends Pick<TimedTurn, 'positionUs' | 'isOver'> {
  readonly playing: PeriodHolder | undefined;
  /** The one after it, once its sound is being rendered. */
  readonly next: PeriodHolder | undefined;
  /** Media time per clock time: 0 while playback stands still. */
  readonly speed: number;
}

/** Gives the renderers that follow the audio clock the streams of the playing period, and their turns. */
export class TimedRenderers {
  readonly #context: EngineContext;
  /** A holder has new streams whenever it starts again, which so outdates their playouts. */
  readonly #playouts = new Map<Streams, Playout[]>();
  #events: RendererEvent[] = [];
  #course: { streams: Streams; offsetUs: number; isAfterJoin: boolean } | undefined;
  /** Where the last period ended, on the time line of `offsetUs`, until the next has had its first turn. */
  #joinUs: number | undefined;
  #timer: { positionUs: number; cancel(): void } | undefined;

  constructor(context: EngineContext) {
    this.#context = context;
  }

  /** Returns nothing if an output, when it was called, has sent playback elsewhere. */
  render({ playing, next, positionUs, isOver, speed }: TimedRenderersTurn): TimedStatus | undefined {
    const streams = playing?.tracks?.timedStreams;
    this.#keepOnly([streams, next?.tracks?.timedStreams]);
    if (!playing || !streams) return {};
    const { offsetUs, isAfterJoin } = this.#courseOf(playing, streams);
    const isOffline = this.#context.parts.audioOutput.isOffline ?? false;
    const status = { isBusy: false, needsSamples: false, nextUs: Infinity };
    for (const playout of this.#playoutsOf(playing)) {
      const { isBusy, needsSamples, nextUs } = playout.render({ positionUs, offsetUs, isAfterJoin, isOver, isOffline });
      if (!this.#playouts.has(streams) || playing.tracks?.timedStreams !== streams) return undefined;
      status.isBusy ||= isBusy ?? false;
      status.needsSamples ||= needsSamples ?? false;
      status.nextUs = Math.min(status.nextUs, nextUs ?? Infinity);
    }
    if (next && !next.isReleased) for (const playout of this.#playoutsOf(next)) playout.prepare?.();
    this.#setTimer(positionUs, isOffline ? Infinity : (status.nextUs - positionUs) / speed);
    return status;
  }

  /** The playing period has been heard up to `positionUs`, and the next follows. */
  advance(positionUs: number): void {
    if (this.#course) this.#joinUs = positionUs + this.#course.offsetUs;
    this.#course = undefined;
  }

  /** Comes before a seek, and at the end. */
  reset(): void {
    this.#keepOnly([]);
    this.#timer?.cancel();
    this.#course = this.#joinUs = this.#timer = undefined;
  }

  /** The player has stopped. */
  rest(): void {
    for (const renderer of this.#context.timedRenderers) renderer.rest?.(this.#tell);
  }

  takeEvents(): RendererEvent[] {
    return this.#events.splice(0);
  }

  readonly #tell = (event: RendererEvent): void => void this.#events.push(event);

  #courseOf(playing: PeriodHolder, streams: Streams): { offsetUs: number; isAfterJoin: boolean } {
    if (this.#course?.streams === streams) return this.#course;
    const { startUs } = playing;
    const startsAtUs = this.#joinUs ?? playing.placeAt(startUs, this.#context.playlist.getTimeline()).positionUs;
    this.#course = { streams, offsetUs: startsAtUs - startUs, isAfterJoin: this.#joinUs !== undefined };
    this.#joinUs = undefined;
    for (const renderer of this.#context.timedRenderers) {
      if (!streams.has(renderer.trackType)) renderer.rest?.(this.#tell);
    }
    for (const error of playing.tracks?.takeRefusals() ?? [])
      this.#tell({ type: 'trackError', error: playing.blame(error) });
    return this.#course;
  }

  #playoutsOf(holder: PeriodHolder): Playout[] {
    const streams = holder.tracks?.timedStreams;
    if (!streams) return [];
    const known = this.#playouts.get(streams);
    if (known) return known;
    const { timedRenderers, wake } = this.#context;
    const tell = (event: RendererEvent): void =>
      this.#tell('error' in event ? { ...event, error: holder.blame(event.error) } : event);
    const playouts = timedRenderers.flatMap((renderer) => {
      const stream = streams.get(renderer.trackType);
      return stream ? [renderer.open({ stream, startUs: holder.startUs, wake, tell })] : [];
    });
    this.#playouts.set(streams, playouts);
    return playouts;
  }

  #keepOnly(wanted: readonly (Streams | undefined)[]): void {
    for (const [streams, playouts] of this.#playouts) {
      if (wanted.includes(streams)) continue;
      this.#playouts.delete(streams);
      for (const playout of playouts) playout.release();
    }
  }

  /** One for each position, so that an output that stands still is not polled: it tells when it moves. */
  #setTimer(positionUs: number, delayUs: number): void {
    const isWanted = delayUs > 0 && delayUs < Infinity;
    if (isWanted && this.#timer?.positionUs === positionUs) return;
    this.#timer?.cancel();
    const { parts, wake } = this.#context;
    this.#timer = isWanted ? { positionUs, cancel: parts.clock.schedule(delayUs, wake) } : undefined;
  }
}
