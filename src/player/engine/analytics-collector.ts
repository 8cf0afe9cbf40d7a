import { areEqual } from '../../model/equality.js';
import type { Format } from '../../model/format.js';
import type { SourceEvent } from '../../model/source-event.js';
import { usToMs } from '../../model/time.js';
import { splitUid } from '../../model/timeline/child-uid.js';
import type { AnalyticsEvent, PlaybackEvent } from '../analytics-listener.js';
import type { EngineContext } from './engine-context.js';
import type { Playback } from './playback.js';

/** Gathers the sources' reports and what playback does, until the next update takes them. */
export class AnalyticsCollector {
  readonly #context: EngineContext;
  readonly #playback: Playback;
  #events: AnalyticsEvent[] = [];
  /** The current entry, and what has been heard of it. */
  #visit: { entryId: string; wantedAtUs?: number; hasSounded?: boolean; format?: Format } | undefined;
  #stall: { entryId: string; startedAtUs: number } | undefined;
  /** The entry whose load has ended since the meter was last read. */
  #measuredEntryId: string | undefined;
  #bitrateEstimate: number;

  constructor(context: EngineContext, playback: Playback) {
    this.#context = context;
    this.#playback = playback;
    this.#bitrateEstimate = context.parts.bandwidthMeter.getBitrateEstimate();
  }

  report(entryId: string, event: SourceEvent): void {
    this.#add(entryId, event);
    // Periods load one after another, so a chunk is for the one whose turn it is.
    const holder = this.#playback.loader.loadingHolder;
    if (event.type !== 'loadStarted') this.#measuredEntryId = entryId;
    else if (holder && splitUid(holder.windowUid).key === entryId) holder.chunkLog.note(event);
    this.#context.wake();
  }

  /** Follows each command and each turn of work. */
  observe({ entersWindow = false } = {}): void {
    const entryId = this.#playback.queue.playing?.windowUid;
    if (entersWindow || entryId !== this.#visit?.entryId) this.#visit = entryId === undefined ? undefined : { entryId };
    this.#observeStall();
    this.#observeSound();
    this.#observeBandwidth();
  }

  take(): AnalyticsEvent[] {
    return this.#events.splice(0);
  }

  get #nowUs(): number {
    return this.#context.parts.clock.nowUs();
  }

  #observeStall(): void {
    const isStalled = this.#playback.isStalled && this.#context.settings.playWhenReady;
    if (isStalled && !this.#stall && this.#visit) {
      this.#stall = { entryId: this.#visit.entryId, startedAtUs: this.#nowUs };
      this.#add(this.#stall.entryId, { type: 'stallStarted' });
    } else if (!isStalled && this.#stall) {
      const durationMs = usToMs(this.#nowUs - this.#stall.startedAtUs);
      this.#add(this.#stall.entryId, { type: 'stallEnded', durationMs, didResume: this.#playback.isReady });
      this.#stall = undefined;
    }
  }

  #observeSound(): void {
    const visit = this.#visit;
    const { playing, positionUs } = this.#playback.queue;
    const { playWhenReady, playbackParameters } = this.#context.settings;
    if (!visit || !playing) return;
    visit.wantedAtUs = playWhenReady ? (visit.wantedAtUs ?? this.#nowUs) : undefined;
    if (visit.wantedAtUs === undefined || positionUs <= playing.startUs) return;
    if (!visit.hasSounded) {
      // The output tells of its progress only now and then.
      const soundedAtUs = this.#nowUs - (positionUs - playing.startUs) / playbackParameters.speed;
      this.#add(visit.entryId, { type: 'firstSound', durationMs: usToMs(Math.max(0, soundedAtUs - visit.wantedAtUs)) });
      visit.hasSounded = true;
    }
    const sampleFormat = playing.tracks?.audioStream?.formatBefore(positionUs);
    const format = sampleFormat && playing.chunkLog.describeSound(sampleFormat, positionUs);
    playing.chunkLog.discardBefore(positionUs - this.#context.parts.loadControl.backBufferUs);
    if (!format) return;
    const isNew = !areEqual(format, visit.format);
    visit.format = format;
    if (isNew) this.#add(visit.entryId, { type: 'formatChanged', trackType: 'audio', format });
  }

  #observeBandwidth(): void {
    const entryId = this.#measuredEntryId;
    if (entryId === undefined) return;
    this.#measuredEntryId = undefined;
    const bitrateEstimate = this.#context.parts.bandwidthMeter.getBitrateEstimate();
    if (bitrateEstimate !== this.#bitrateEstimate) this.#add(entryId, { type: 'bandwidthEstimate', bitrateEstimate });
    this.#bitrateEstimate = bitrateEstimate;
  }

  #add(entryId: string, event: SourceEvent | PlaybackEvent): void {
    const { place } = this.#playback;
    const positionMs = place?.windowUid === entryId ? usToMs(place.positionUs) : undefined;
    this.#events.push({ ...event, entryId, realtimeMs: usToMs(this.#nowUs), positionMs });
  }
}
