import { closedError } from '../../datasource/errors.js';
import { Cancellation } from '../../model/cancellation.js';
import { ErrorCode, type PlaybackError, toPlaybackError } from '../../model/errors.js';
import type { MediaItem } from '../../model/media-item.js';
import { loadManifest } from '../manifest/manifest-loader.js';
import type { HostParts } from '../pipeline-parts.js';
import { leadingSegments, segmentDurationUsOf } from './availability.js';
import { parseManifest } from './manifest-parser.js';
import type { Manifest } from './manifest.js';
import { ServerClock } from './server-clock.js';

/** How often a window moves on between updates, and how often a manifest that gives no period is updated. */
const TICK_US = 5_000_000;
const MIN_UPDATE_PERIOD_US = 500_000;

export interface ManifestTrackerOptions {
  context: HostParts;
  uri: string;
  headers: MediaItem['headers'];
  /** There is a new manifest, or time has passed. */
  onChange(): void;
}

/** Loads a manifest, and keeps a dynamic one up to date for as long as anyone holds it. */
export class ManifestTracker {
  readonly serverClock: ServerClock;
  /** Of the last update, if it failed. */
  error: PlaybackError | undefined;
  readonly #options: ManifestTrackerOptions;
  readonly #waiters = new Set<() => void>();
  #manifest: Manifest | undefined;
  #holderCount = 0;
  /** Ends with the last hold. */
  #session = new Cancellation();
  #loading: Promise<void> | undefined;
  #isCurrent = false;
  #askedUs = -Infinity;
  #cancelTimer: (() => void) | undefined;

  constructor(options: ManifestTrackerOptions) {
    this.#options = options;
    this.serverClock = new ServerClock(options.context, options.headers);
  }

  /** Precondition: `ready` has resolved once. */
  get manifest(): Manifest {
    if (!this.#manifest) throw new Error('the manifest is not loaded');
    return this.#manifest;
  }

  /** Whether more may come. */
  get isLive(): boolean {
    const { isDynamic, periods, durationUs, updatePeriodUs, availabilityStartUs } = this.manifest;
    if (!isDynamic) return false;
    const last = periods[periods.length - 1];
    const isEndFinal = updatePeriodUs === undefined || durationUs !== undefined;
    const endUs = Math.max(last.startUs + (last.durationUs ?? Infinity), durationUs ?? 0);
    return !isEndFinal || this.serverClock.nowUs() < availabilityStartUs + endUs;
  }

  /** Returns a function that lets go, to be called once. */
  hold(): () => void {
    this.#holderCount++;
    return () => void (--this.#holderCount === 0 && this.stop());
  }

  /** Resolves once the manifest is up to date. Precondition: it is held. */
  async ready(): Promise<void> {
    if (!this.#isCurrent) await this.#load();
  }

  /** Someone waits for a segment that is not listed. Updates come sooner, but no more often than `intervalUs`. */
  hurry(intervalUs: number): void {
    const passedUs = this.#options.context.clock.nowUs() - this.#askedUs;
    if (passedUs >= Math.max(MIN_UPDATE_PERIOD_US, intervalUs)) this.#update();
  }

  /** Resolves at the next change, or after `maxDelayUs`. Rejects when cancelled. */
  nextUpdate(maxDelayUs: number, cancellation: Cancellation): Promise<void> {
    if (cancellation.isCancelled) return Promise.reject(closedError());
    return new Promise((resolve, reject) => {
      const end = (): void => {
        this.#waiters.delete(end);
        cancelTimer?.();
        stopListening();
        if (cancellation.isCancelled) reject(closedError());
        else resolve();
      };
      const cancelTimer = maxDelayUs < Infinity ? this.#options.context.clock.schedule(maxDelayUs, end) : undefined;
      const stopListening = cancellation.onCancel(end);
      this.#waiters.add(end);
    });
  }

  stop(): void {
    this.#session.cancel();
    this.#session = new Cancellation();
    this.#cancelTimer?.();
    this.#loading = undefined;
    this.#isCurrent = this.#manifest?.isDynamic === false;
  }

  #update(): void {
    // What is listed still plays. A failure counts only for one who runs out of segments, and finds it in `error`.
    this.#load().catch(() => {});
  }

  #load(): Promise<void> {
    const session = this.#session;
    return (this.#loading ??= this.#fetch(session).finally(() => {
      if (session.isCancelled) return;
      this.#loading = undefined;
      if (this.#isCurrent) this.#announce();
    }));
  }

  async #fetch(cancellation: Cancellation): Promise<void> {
    const { context, headers } = this.#options;
    const known = this.#manifest;
    // A redirect or a Location may name a session, which is gone once it fails.
    const uri = (this.error ? undefined : (known?.location ?? known?.uri)) ?? this.#options.uri;
    this.#askedUs = context.clock.nowUs();
    try {
      const response = await loadManifest(context, { uri, position: 0, headers }, { cancellation });
      const manifest = parseManifest(response.text, response.uri);
      if (manifest.isDynamic) await this.serverClock.synchronize(manifest, response, cancellation);
      if (cancellation.isCancelled) throw closedError();
      this.#accept(manifest);
    } catch (thrown) {
      const error = toPlaybackError(thrown, ErrorCode.PARSING_MANIFEST_MALFORMED);
      if (!cancellation.isCancelled) this.error = error;
      throw error;
    }
  }

  #accept(manifest: Manifest): void {
    // One of several caches may lag behind.
    const isStale = (manifest.publishTimeUs ?? Infinity) < (this.#manifest?.publishTimeUs ?? -Infinity);
    if (isStale && this.#isCurrent) return;
    if (manifest.isDynamic && !this.#isCurrent) this.#checkClock(manifest);
    this.#manifest = manifest;
    this.#isCurrent = true;
    this.error = undefined;
  }

  #checkClock({ periods, updatePeriodUs, durationUs, availabilityStartUs }: Manifest): void {
    const last = periods[periods.length - 1];
    const endUs = Math.min(...leadingSegments(last).map(({ index }) => index.endUs ?? Infinity));
    if (updatePeriodUs === undefined || durationUs !== undefined || endUs === Infinity) return;
    this.serverClock.checkAgainst(availabilityStartUs + last.startUs + endUs, segmentDurationUsOf(last));
  }

  #announce(): void {
    this.#cancelTimer?.();
    if (this.isLive) this.#scheduleTick();
    this.#options.onChange();
    for (const wake of [...this.#waiters]) wake();
  }

  #scheduleTick(): void {
    const { clock } = this.#options.context;
    const { updatePeriodUs = Infinity } = this.manifest;
    const periodUs = Math.max(MIN_UPDATE_PERIOD_US, updatePeriodUs || TICK_US);
    const leftUs = this.#loading ? Infinity : this.#askedUs + periodUs - clock.nowUs();
    this.#cancelTimer = clock.schedule(Math.max(MIN_UPDATE_PERIOD_US / 2, Math.min(TICK_US, leftUs)), () => {
      if (leftUs > TICK_US) return this.#announce();
      this.#update();
      this.#scheduleTick();
    });
  }
}
