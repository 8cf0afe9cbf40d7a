import { checkArray, checkBoolean, checkObject } from '../model/arguments.js';
import type { Cancellation } from '../model/cancellation.js';
import type { SourceEvent } from '../model/source-event.js';
import type { SubtitleConfiguration } from '../model/subtitle-configuration.js';
import type { Timeline } from '../model/timeline/timeline.js';
import type { AdaptiveParts } from '../trackselection/adaptive/exo-track-selection.js';
import type { MediaPeriod, MediaPeriodId } from './media-period.js';
import type { PipelineParts } from './pipeline-parts.js';

/** What a player lends to its sources. */
export interface SourceContext extends PipelineParts, AdaptiveParts {
  /** Tells the player's analytics listeners. `ReportingDataSource` calls it for a source's loads. */
  readonly report?: (event: SourceEvent) => void;
  /** Adaptive selection judges the buffer by how full it can get. */
  readonly loadControl?: { readonly maxBufferUs?: number };
  /** Tells the player that samples have come other than by a period's `load`. */
  readonly wake?: () => void;
  /** @internal The same in all contexts of one player, which has one for each entry of its playlist. */
  readonly owner?: object;
}

/** Hears that a source's timeline has changed. */
export type TimelineObserver = () => void;

/**
 * Gives a timeline, and the periods that play it. It loads nothing until `prepareWindow`. It serves one player at a
 * time, but may stand in several places of that player's playlist.
 */
export abstract class MediaSource {
  #observers: Set<TimelineObserver> | undefined;
  #context: SourceContext | undefined;

  /** As far as it is known, with placeholders for the rest. It is the same object until it changes. */
  abstract getTimeline(): Timeline;

  /**
   * Loads what it takes for a window to be no placeholder and for its periods to be created, or rejects with a
   * `PlaybackError`. What was opened on the way may be kept for the first period, until `cancellation`.
   */
  abstract prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void>;

  /** Precondition: its window is prepared. */
  abstract createPeriod(id: MediaPeriodId): MediaPeriod;

  /** @internal Gives its periods more text tracks, also those that are playing. */
  addSubtitles?(added: readonly SubtitleConfiguration[]): void;

  /** Called by the player, or by a parent source. */
  prepareSource(observer: TimelineObserver, context: SourceContext): void {
    if (this.#context && (this.#context.owner ?? this.#context) !== (context.owner ?? context))
      throw new Error('a media source serves one player at a time');
    (this.#observers ??= new Set()).add(observer);
    if (this.#context) return;
    this.#context = context;
    this.onPrepareSource?.(context);
  }

  releaseSource(observer: TimelineObserver): void {
    if (!this.#observers?.delete(observer) || this.#observers.size > 0) return;
    this.#context = undefined;
    this.onReleaseSource?.();
  }

  /** A player has taken the source. */
  protected onPrepareSource?(context: SourceContext): void;

  /** Its last user has let go: stop loading and free everything. It may be prepared again. */
  protected onReleaseSource?(): void;

  protected get isPrepared(): boolean {
    return this.#context !== undefined;
  }

  protected get context(): SourceContext {
    if (!this.#context) throw new Error('the media source is not prepared');
    return this.#context;
  }

  protected notifyTimelineChanged(): void {
    for (const observer of [...(this.#observers ?? [])]) observer();
  }
}

export function checkSource(name: string, value: unknown): MediaSource {
  if (!(value instanceof MediaSource)) throw new TypeError(`${name} must be a MediaSource`);
  return value;
}

/** Returns a copy. */
export function checkSources(sources: readonly MediaSource[]): MediaSource[] {
  return Array.from(checkArray('sources', sources), (source, index) => checkSource(`sources[${index}]`, source));
}

/** Returns a copy of a source's options. */
export function checkFlags<Options>(options: Options, names: readonly (keyof Options & string)[]): Options {
  checkObject('options', options);
  for (const name of names) checkBoolean(name, options[name] ?? false);
  return { ...options };
}
