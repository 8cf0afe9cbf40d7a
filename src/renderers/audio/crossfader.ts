import { slicePlanes } from '../../model/audio.js';
import type { OutputFeed } from './output-feed.js';
import type { Segment } from './segment.js';

export interface CrossfaderOptions<Item> {
  feed: OutputFeed;
  /** From the item that is heard to the one that is rendered. */
  segments: readonly Segment<Item>[];
  /** How long before a fade is passed on its making should begin. */
  spareFrames: number;
  /** The fade that is wanted after `item`, and 0 for none. `next` is given once it is known. */
  fadeFramesAfter(item: Item, next: Item | undefined): number;
}

/**
 * Overlaps items. They are first rendered end to end, and mixed once enough of the later one is there, so one that comes
 * late only shortens the fade. No fade takes more than half of what is played of either item.
 */
export class Crossfader<Item> {
  readonly #options: CrossfaderOptions<Item>;

  constructor(options: CrossfaderOptions<Item>) {
    this.#options = options;
  }

  /** How far to render beyond what the output holds, to meet the end of an item before its fade is due. */
  get lookaheadFrames(): number {
    const { segments, spareFrames, fadeFramesAfter } = this.#options;
    const last = segments.at(-1);
    if (this.#outgoing) return Infinity;
    const fadeFrames = last ? fadeFramesAfter(last.item, undefined) : 0;
    return fadeFrames > 0 ? fadeFrames + spareFrames : 0;
  }

  /** The first frame that may yet become part of a fade. */
  get unsettledFrame(): number {
    const { feed, segments } = this.#options;
    const segment = this.#outgoing ?? segments.at(-1);
    if (!segment) return Infinity;
    return (segment.endFrame ?? feed.endFrame) - this.#longestFadeFrames(segment);
  }

  /** Mixes the last item into the one before, if the length of their fade can be told by now. */
  join(): void {
    const { feed, segments } = this.#options;
    const outgoing = this.#outgoing;
    if (!outgoing) return;
    const incoming = segments[segments.length - 1];
    const joinFrame = incoming.startFrame;
    const wantedFrames = Math.min(this.#longestFadeFrames(outgoing), joinFrame - feed.changeableFrame);
    const halfFrames = Math.floor(((incoming.endFrame ?? feed.endFrame) - joinFrame) / 2);
    if (wantedFrames > Math.max(0, halfFrames) && incoming.endFrame === undefined) return;
    outgoing.isJoined = true;
    // The converter may still hold the end of a very short item.
    const fadeFrames = Math.min(wantedFrames, halfFrames, feed.endFrame - joinFrame);
    if (fadeFrames <= 0) return;
    outgoing.tail = feed.overlap(joinFrame, fadeFrames);
    outgoing.endFrame = incoming.startFrame = joinFrame - fadeFrames;
    if (incoming.endFrame !== undefined) incoming.endFrame -= fadeFrames;
  }

  /** Gives a segment its own end back, in place of a fade and all after it. */
  separate(segment: Segment<Item>): void {
    const { feed } = this.#options;
    const { tail, endFrame } = segment;
    segment.isJoined = false;
    if (!tail || endFrame === undefined) return;
    const heardFrames = feed.retract(endFrame) - endFrame;
    feed.write(slicePlanes(tail, heardFrames, tail[0].length));
    segment.endFrame = feed.endFrame;
    segment.tail = undefined;
  }

  /** The segment before the last, while their join is undecided. */
  get #outgoing(): Segment<Item> | undefined {
    const segment = this.#options.segments.at(-2);
    return segment?.isJoined ? undefined : segment;
  }

  #longestFadeFrames(segment: Segment<Item>): number {
    const { feed, segments, fadeFramesAfter } = this.#options;
    const next = segments.at(segments.indexOf(segment) + 1);
    const halfFrames = Math.floor(((segment.endFrame ?? feed.endFrame) - segment.startFrame) / 2);
    return Math.max(0, Math.min(fadeFramesAfter(segment.item, next?.item), halfFrames));
  }
}
