import { Waits } from '../../../datasource/waits.js';
import { ErrorCode, PlaybackError } from '../../../model/errors.js';
import { US_PER_SECOND } from '../../../model/time.js';
import { type HlsEntry, type HlsLoading, type LoadedPlaylist, loadMediaPlaylist } from './load-playlist.js';
import { isNewer, type PlacedPlaylist } from './placement.js';
import { fileNameOf } from './playlist-lines.js';

/** As in Media3. */
const STUCK_AFTER_TARGETS = 3.5;
/** The target duration sets the pace of reloads, within these limits. */
const MIN_PACE_US = US_PER_SECOND;
const MAX_PACE_US = 60 * US_PER_SECOND;

export interface PlaylistFeedOptions {
  readonly loading: HlsLoading;
  readonly entry: HlsEntry;
  /** The URI of the playlist as written, then those of its redundant copies. */
  readonly references: readonly string[];
  place(loaded: LoadedPlaylist, last: PlacedPlaylist | undefined): PlacedPlaylist;
  onChange(): void;
}

/** The latest version of one media playlist, from whichever of its copies works. It loads only when asked. */
export class PlaylistFeed {
  /** When a segment of it was last wanted. */
  usedAtUs = -Infinity;
  readonly #options: PlaylistFeedOptions;
  #latest: PlacedPlaylist | undefined;
  #copyIndex = 0;
  #latestCopyIndex = 0;
  #refreshing: Promise<PlacedPlaylist> | undefined;
  #dueAtUs = -Infinity;

  constructor(options: PlaylistFeedOptions) {
    this.#options = options;
  }

  get latest(): PlacedPlaylist | undefined {
    return this.#latest;
  }

  /** Which copy `latest` came from. */
  get copyIndex(): number {
    return this.#latestCopyIndex;
  }

  get copyCount(): number {
    return this.#options.references.length;
  }

  /** Spares another feed a load: a variant has one for its pictures, and one with fallbacks for its sound alone. */
  endedVersionOf(reference: string): LoadedPlaylist | undefined {
    const isHeld = this.#options.references[this.#latestCopyIndex] === reference && this.#latest?.playlist.isEnded;
    return isHeld ? this.#latest : undefined;
  }

  /** A version whose segments can be expected to be there. */
  async current(): Promise<PlacedPlaylist> {
    const latest = this.#latest;
    if (!latest || this.#latestCopyIndex !== this.#copyIndex) return this.refresh();
    const isStale = !latest.playlist.isEnded && this.#nowUs() > this.#dueAtUs + this.#paceUs;
    return isStale ? this.refresh() : latest;
  }

  /** Loads it as soon as RFC 8216 section 6.3.4 allows. Rejects once every copy has failed or is stuck. */
  refresh(): Promise<PlacedPlaylist> {
    return (this.#refreshing ??= this.#refresh().finally(() => (this.#refreshing = undefined)));
  }

  useNextCopy(): void {
    this.#copyIndex = (this.#copyIndex + 1) % this.copyCount;
    this.#dueAtUs = -Infinity;
  }

  accept(loaded: LoadedPlaylist): PlacedPlaylist {
    const last = this.#latest;
    const hasNews = !last || isNewer(loaded.playlist, last.playlist);
    const isOtherCopy = this.#latestCopyIndex !== this.#copyIndex;
    if (!hasNews && !isOtherCopy) {
      this.#dueAtUs = loaded.requestedAtUs + this.#paceUs / 2;
      const quietUs = loaded.loadedAtUs - last.loadedAtUs;
      if (quietUs > STUCK_AFTER_TARGETS * this.#paceUs) throw stuckError(last, quietUs);
      return last;
    }
    const placed = this.#options.place(loaded, isOtherCopy ? undefined : last);
    // Copies that are all stuck must not keep each other alive.
    this.#latest = hasNews ? placed : { ...placed, loadedAtUs: last.loadedAtUs };
    this.#latestCopyIndex = this.#copyIndex;
    this.#dueAtUs = loaded.requestedAtUs + this.#paceUs;
    this.#options.onChange();
    return hasNews ? placed : this.accept(loaded);
  }

  async #refresh(): Promise<PlacedPlaylist> {
    const { loading, entry, references } = this.#options;
    await this.#sleepUntilDue();
    for (let triesLeft = references.length - 1; ; triesLeft--) {
      try {
        const copyIndex = this.#copyIndex;
        const loaded = await loadMediaPlaylist(loading, entry.multivariant, references[copyIndex]);
        if (copyIndex === this.#copyIndex) return this.accept(loaded);
        triesLeft++;
      } catch (error) {
        this.useNextCopy();
        if (triesLeft > 0 && !loading.cancellation.isCancelled) continue;
        if (this.#latest) this.#dueAtUs = this.#nowUs() + this.#paceUs / 2;
        throw error;
      }
    }
  }

  async #sleepUntilDue(): Promise<void> {
    const { context, cancellation } = this.#options.loading;
    const delayUs = this.#dueAtUs - this.#nowUs();
    if (delayUs <= 0) return;
    const waits = new Waits();
    await waits.sleep(context.clock, delayUs).finally(cancellation.onCancel(() => waits.cancel()));
  }

  get #paceUs(): number {
    return Math.min(Math.max(this.#latest?.playlist.targetDurationUs ?? 0, MIN_PACE_US), MAX_PACE_US);
  }

  /** Whether it is so long since it changed that a failed reload is more than a hiccup. */
  get isOverdue(): boolean {
    return !this.#latest || this.#nowUs() - this.#latest.loadedAtUs > STUCK_AFTER_TARGETS * this.#paceUs;
  }

  #nowUs(): number {
    return this.#options.loading.context.clock.nowUs();
  }
}

function stuckError({ playlist }: PlacedPlaylist, quietUs: number): PlaybackError {
  const seconds = Math.round(quietUs / US_PER_SECOND);
  const reason = `the live playlist ${fileNameOf(playlist.uri)} is stuck: it has had no new segment for ${seconds} s`;
  return new PlaybackError(ErrorCode.IO_UNSPECIFIED, reason);
}
