/** Shaped like HTML's track lists: indexed, iterable, and the target of `addtrack`, `removetrack` and `change`. */
export class TrackList<Track extends { readonly id: string }> extends EventTarget {
  readonly [index: number]: Track;
  readonly #noun: string;
  #tracks: readonly Track[] = [];
  #isChangeDue = false;

  /** @internal */
  constructor(noun: 'track' | 'rendition' = 'track') {
    super();
    this.#noun = noun;
  }

  get length(): number {
    return this.#tracks.length;
  }

  [Symbol.iterator](): IterableIterator<Track> {
    return this.#tracks.values();
  }

  getTrackById(id: string): Track | null {
    return this.#tracks.find((track) => track.id === id) ?? null;
  }

  /** @internal */
  replace(tracks: readonly Track[]): void {
    const old = this.#tracks;
    this.#tracks = tracks;
    for (const index of old.keys()) Reflect.deleteProperty(this, index);
    Object.assign(this, tracks);
    for (const track of old) if (!tracks.includes(track)) this.#announce('remove', track);
    for (const track of tracks) if (!old.includes(track)) this.#announce('add', track);
  }

  /** @internal One event stands for all the changes of a task. */
  announceChange(): void {
    if (this.#isChangeDue) return;
    this.#isChangeDue = true;
    setTimeout(() => {
      this.#isChangeDue = false;
      this.dispatchEvent(new Event('change'));
    });
  }

  #announce(verb: string, track: Track): void {
    setTimeout(() => this.dispatchEvent(Object.assign(new Event(verb + this.#noun), { [this.#noun]: track })));
  }
}
