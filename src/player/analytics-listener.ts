import type { Format, TrackType } from '../model/format.js';
import type { SourceEvent } from '../model/source-event.js';

/** What the engine itself observes. @inline */
export type PlaybackEvent =
  | { readonly type: 'formatChanged'; readonly trackType: TrackType; readonly format: Format }
  | { readonly type: 'bandwidthEstimate'; readonly bitrateEstimate: number }
  | { readonly type: 'stallStarted' }
  | { readonly type: 'stallEnded'; readonly durationMs: number; readonly didResume: boolean }
  | { readonly type: 'firstSound'; readonly durationMs: number };

/** @inline */
export interface EventTime {
  /** The playlist entry that it concerns, which for a load need not be the one that plays. */
  readonly entryId: string;
  /** When it happened, by the player's `Clock`. */
  readonly realtimeMs: number;
  /** The playback position then, if that entry was the current one. */
  readonly positionMs?: number;
}

/** Plain data. */
export type AnalyticsEvent = (SourceEvent | PlaybackEvent) & EventTime;

/** A callback for each type of event, such as `onLoadStarted`, and `onEvent` for all. See docs/streaming/analytics.md. */
export type AnalyticsListener = {
  readonly [Type in AnalyticsEvent['type'] as `on${Capitalize<Type>}`]?: (
    event: AnalyticsEvent & { readonly type: Type },
  ) => void;
} & { readonly onEvent?: (event: AnalyticsEvent) => void };

export function callAnalyticsListener(listener: AnalyticsListener, event: AnalyticsEvent): void {
  const name = `on${event.type[0].toUpperCase()}${event.type.slice(1)}`;
  (listener as Record<string, AnalyticsListener['onEvent']>)[name]?.(event);
  listener.onEvent?.(event);
}
