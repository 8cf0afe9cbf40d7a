import type { HlsEntry, HlsLoading } from './load-playlist.js';
import { place, type PlacedPlaylist } from './placement.js';
import { PlaylistFeed } from './playlist-feed.js';

/** The window goes by another playlist once none of the leading one's segments has been wanted for this long. */
const IDLE_TARGETS = 2;

export interface PlaylistTrackerOptions {
  readonly loading: HlsLoading;
  readonly entry: HlsEntry;
  /** Hears each new version of the leading playlist. */
  onWindow(placed: PlacedPlaylist): void;
}

/** The media playlists of one stream, on one timeline. One leads: it makes the window, and is reloaded while live. */
export class PlaylistTracker {
  readonly #options: PlaylistTrackerOptions;
  readonly #feeds = new Map<string, PlaylistFeed>();
  #leader: PlaylistFeed | undefined;

  constructor(options: PlaylistTrackerOptions) {
    this.#options = options;
  }

  /** `references` name the copies of one playlist. */
  feedOf(references: readonly string[]): PlaylistFeed {
    const key = references.join('\n');
    const known = this.#feeds.get(key);
    if (known) return known;
    const { loading, entry, onWindow } = this.#options;
    const feed: PlaylistFeed = new PlaylistFeed({
      loading,
      entry,
      references,
      place: (loaded, last) => place(loaded, last, this.#leader?.latest),
      onChange: () => feed === this.#leader && feed.latest && onWindow(feed.latest),
    });
    this.#feeds.set(key, feed);
    const loaded = entry.sole ?? this.#leader?.endedVersionOf(references[0]);
    if (loaded) feed.accept(loaded);
    return feed;
  }

  /** Resolves once one of the playlists, tried in order, has a segment. If none has, it rejects as the first did. */
  async start(candidates: readonly (readonly string[])[]): Promise<PlacedPlaylist> {
    let firstError: unknown;
    for (const references of candidates) {
      try {
        const feed = this.feedOf(references);
        let placed = await feed.current();
        while (!placed.playlist.segments.length) placed = await feed.refresh();
        this.#leader = feed;
        feed.usedAtUs = placed.loadedAtUs;
        this.#options.onWindow(placed);
        void this.#keepReloading();
        return placed;
      } catch (error) {
        firstError ??= error;
      }
    }
    throw firstError;
  }

  /** Sound or pictures are being loaded from `feed`. */
  noteUse(feed: PlaylistFeed): void {
    const leader = this.#leader;
    feed.usedAtUs = this.#options.loading.context.clock.nowUs();
    if (!leader?.latest || leader.latest.playlist.isEnded || !feed.latest) return;
    const isIdle = feed.usedAtUs - leader.usedAtUs > IDLE_TARGETS * leader.latest.playlist.targetDurationUs;
    if (!isIdle && !feed.latest.playlist.isEnded) return;
    this.#leader = feed;
    this.#options.onWindow(feed.latest);
  }

  /** A failure is no concern of this loop: it reaches the player when a segment is missed for it. */
  async #keepReloading(): Promise<void> {
    const { cancellation } = this.#options.loading;
    while (!cancellation.isCancelled && this.#leader && !this.#leader.latest?.playlist.isEnded) {
      await this.#leader.refresh().catch(() => {});
    }
  }
}
