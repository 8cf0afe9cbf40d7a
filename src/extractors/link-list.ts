/** A link whose own times start this near the end of the one before, and nearer than to zero, keeps them. */
const MAX_SEAM_US = 1_000_000;
/** Later links are still read, but a seek among them may get wrong times. */
const MAX_LINKS = 4096;

/** One of several files or recordings that were joined end to end. It starts with headers, or with a reset of the clock. */
export interface Link<Headers> {
  readonly position: number;
  readonly headers: Headers;
  /** Is added to its stored times. It is known once its first time has been read. */
  offsetUs?: number;
}

/** The offset of a link whose first stored time is `storedUs`, after media that ends at `endUs`. */
export function joinOffsetUs({ endUs, storedUs }: { endUs: number; storedUs: number }): number {
  const offsetUs = Math.round(endUs - storedUs);
  return Number.isFinite(offsetUs) && Math.abs(offsetUs) > Math.min(MAX_SEAM_US, storedUs) ? offsetUs : 0;
}

/** The links that have been met, in order. */
export class LinkList<Headers> {
  readonly first: Link<Headers>;
  readonly #links: Link<Headers>[];

  constructor(headers: Headers) {
    this.first = { position: 0, headers, offsetUs: 0 };
    this.#links = [this.first];
  }

  at(position: number): Link<Headers> {
    return this.#links.findLast((link) => link.position <= position) ?? this.first;
  }

  /** The link at `position`, which keeps its offset if it was met before. Input that cannot seek need keep none. */
  add(position: number, headers: Headers, { isKept }: { isKept: boolean }): Link<Headers> {
    if (!isKept) return { position, headers };
    const before = this.at(position);
    if (before.position === position) return before;
    const link = { position, headers };
    // Any that lie further on were timed without this one.
    this.#links.length = this.#links.indexOf(before) + 1;
    if (this.#links.length < MAX_LINKS) this.#links.push(link);
    return link;
  }
}
