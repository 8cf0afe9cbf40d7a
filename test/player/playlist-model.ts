import { Player } from 'exowasm';
import { songFrames } from '../support/songs.js';

/** The song `x` cannot be loaded. */
export const SONGS = { a: 40, b: 330, c: 700, d: 1900 };

const { MEDIA_ITEM_TRANSITION_REASON_AUTO: AUTO, MEDIA_ITEM_TRANSITION_REASON_REPEAT: REPEAT } = Player;
const { MEDIA_ITEM_TRANSITION_REASON_SEEK: SEEK, MEDIA_ITEM_TRANSITION_REASON_PLAYLIST_CHANGED: CHANGED } = Player;

/** What a player should do, with no loading, buffers or time. Entries are `{ uri, mediaId, startPositionMs }`. */
export class PlaylistModel {
  entries = [];
  /** The entries as they play under shuffle. */
  shuffled = [];
  current = undefined;
  positionMs = 0;
  phase = 'idle';
  hasError = false;
  playWhenReady = false;
  repeatMode = Player.REPEAT_MODE_OFF;
  isShuffled = false;
  pausesAtEnd = false;
  /** Each as `[mediaId, reason]`. */
  transitions = [];
  #hasPausedAtEnd = false;

  get index() {
    return Math.max(0, this.entries.indexOf(this.current));
  }

  /** Whether the player will soon fail by itself. */
  get isDoomed() {
    return this.phase === 'active' && this.current.uri === 'x';
  }

  /** Whether it stands at the very end of an item, and so is about to move on or end by itself. */
  get isAtEnd() {
    return this.phase === 'active' && this.positionMs >= SONGS[this.current.uri];
  }

  neighbour(step) {
    const order = this.isShuffled ? this.shuffled : this.entries;
    const index = order.indexOf(this.current) + step;
    return this.repeatMode === Player.REPEAT_MODE_ALL ? order.at(index % order.length) : order[index];
  }

  prepare() {
    if (this.phase !== 'idle') return;
    this.hasError = false;
    this.phase = this.current ? 'active' : 'ended';
  }

  stop() {
    this.phase = 'idle';
    this.#hasPausedAtEnd = false;
  }

  seek(entry, positionMs, { isSkip = false } = {}) {
    if (!entry) return;
    const leaves = entry !== this.current || isSkip;
    this.#enter(entry, leaves ? SEEK : undefined, positionMs);
    if (leaves && this.hasError) this.prepare();
  }

  add(index, entry) {
    this.entries.splice(index, 0, entry);
    if (!this.current) this.#enter(entry, CHANGED);
  }

  remove(index) {
    const entry = this.entries[index];
    const next = entry === this.current ? this.neighbour(1) : undefined;
    this.entries.splice(index, 1);
    this.shuffled = this.shuffled.filter((other) => other !== entry);
    if (entry !== this.current) return;
    const survivor = next === entry ? undefined : next;
    this.#enter(survivor ?? (this.isShuffled ? this.shuffled : this.entries)[0], CHANGED);
    if (!survivor && this.phase === 'active') this.phase = 'ended';
  }

  move(index, newIndex) {
    this.entries.splice(newIndex, 0, ...this.entries.splice(index, 1));
  }

  /** Returns the frames that are heard, up to `durationMs`, and then does what needs no more time. */
  play(durationMs) {
    const frames = [];
    while (this.phase === 'active') {
      if (this.isDoomed) Object.assign(this, { phase: 'idle', hasError: true });
      else if (this.isAtEnd) {
        if (!this.#finishItem()) break;
      } else if (this.playWhenReady && frames.length < durationMs) {
        const { uri } = this.current;
        const heard = songFrames(uri, SONGS[uri]).subarray(
          this.positionMs,
          this.positionMs + durationMs - frames.length,
        );
        frames.push(...heard);
        this.positionMs += heard.length;
      } else break;
    }
    return frames;
  }

  #finishItem() {
    const next = this.repeatMode === Player.REPEAT_MODE_ONE ? this.current : this.neighbour(1);
    if (!next) this.phase = 'ended';
    if (this.pausesAtEnd && this.playWhenReady && !this.#hasPausedAtEnd) {
      this.playWhenReady = false;
      this.#hasPausedAtEnd = true;
    }
    if (!next || !this.playWhenReady) return false;
    this.#enter(next, next === this.current ? REPEAT : AUTO);
    return true;
  }

  #enter(entry, reason, positionMs?) {
    this.current = entry;
    this.positionMs = positionMs ?? entry?.startPositionMs ?? 0;
    this.#hasPausedAtEnd = false;
    if (this.phase !== 'idle') this.phase = entry ? 'active' : 'ended';
    if (reason !== undefined) this.transitions.push([entry?.mediaId, reason]);
  }
}
