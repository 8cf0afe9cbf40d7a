import type { Entry, Span } from './stored-format.js';

export interface ByteRange {
  readonly start: number;
  /** Exclusive, and infinite for the end of the resource. */
  readonly end: number;
}

/** What a cache held of a resource at one moment. */
export class CachedResource {
  readonly entry: Entry | undefined;
  /** By their starts. They may overlap. */
  #spans: readonly Span[];

  constructor(entry?: Entry, spans: readonly Span[] = []) {
    this.entry = entry;
    this.#spans = [...spans].sort((a, b) => a.start - b.start);
  }

  get sizeBytes(): number | undefined {
    return this.entry?.sizeBytes;
  }

  get isWhole(): boolean {
    return this.holesIn({ start: 0, end: Infinity }).length === 0;
  }

  spanAt(position: number): Span | undefined {
    return this.#spans.findLast(({ start, end }) => start <= position && position < end);
  }

  /** A hole that reaches the end of the resource ends where `range` does. */
  holesIn(range: ByteRange): ByteRange[] {
    const holes: ByteRange[] = [];
    let position = range.start;
    for (const { start, end } of this.#spans) {
      if (start >= range.end) break;
      if (start > position) holes.push({ start: position, end: start });
      position = Math.max(position, end);
    }
    if (position < Math.min(range.end, this.sizeBytes ?? Infinity)) holes.push({ start: position, end: range.end });
    return holes;
  }

  storedBytesIn(range: ByteRange): number {
    const end = Math.min(range.end, this.sizeBytes ?? this.#spans.at(-1)?.end ?? 0);
    const holes = this.holesIn({ start: range.start, end });
    return holes.reduce((sum, hole) => sum - (hole.end - hole.start), Math.max(0, end - range.start));
  }

  forget(span: Span): void {
    this.#spans = this.#spans.filter((other) => other !== span);
  }
}

/** The fields of a `DataSpec` that ask for `range`. */
export function regionOf({ start, end }: ByteRange): { position: number; lengthBytes: number | undefined } {
  return { position: start, lengthBytes: end < Infinity ? end - start : undefined };
}
