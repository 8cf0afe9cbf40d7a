import type { Format } from '../../model/format.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import { framesToUs } from '../../model/time.js';
import type { ExtractorOutput } from '../extractor.js';
import { indexAtOrBefore, type SeekPoint } from '../seek-points.js';
import type { StreamSetup } from './stream-headers.js';

/** What a pass knows of a link when its sound starts. */
export interface LinkStart extends SeekPoint {
  readonly soundPosition: number;
  /** Of the stream that is read. */
  readonly serial: number;
  /** Of all its streams. */
  readonly serials: ReadonlySet<number>;
  readonly setup: StreamSetup;
  readonly firstGranule: number;
}

/** A group of streams that begin together. A chained file has several, one after the other. */
export interface Link extends LinkStart {
  readonly format: Format;
  /** The granule position that lies at `timeUs`. */
  readonly zeroGranule: number;
}

export interface ChainOptions {
  /** Input that cannot seek may never end, so only its latest link is kept. */
  keepsAll: boolean;
  /** Takes the tags of each link after the first. */
  output: Pick<ExtractorOutput, 'addTimedMetadata'>;
}

/** The links that are known, from the first on and without a gap. */
export class Chain {
  /** Of the first link. */
  metadata: MediaMetadata = {};
  /** The first link's encoder delay, by which sample times are ahead of positions. */
  delayUs = 0;
  #links: Link[] = [];
  readonly #keepsAll: boolean;
  readonly #output: ChainOptions['output'];

  constructor({ keepsAll, output }: ChainOptions) {
    this.#keepsAll = keepsAll;
    this.#output = output;
  }

  get links(): readonly Link[] {
    return this.#links;
  }

  at(timeUs: number): Link {
    return this.#links[indexAtOrBefore(this.#links, timeUs)];
  }

  /** The first link's delay is a field of its format. Those of later links are trimmed, and take no time. */
  add(start: LinkStart, metadata: MediaMetadata): Link {
    const { position, setup, firstGranule } = start;
    const links = this.#links;
    const isNew = position > (links.at(-1)?.position ?? -1);
    const known = isNew ? undefined : links.find((link) => link.position === position);
    if (known) return known;
    // Links that reuse a serial number can mislead a search. What it found after this one was timed wrongly.
    while (links.length && links[links.length - 1].position > position) links.pop();

    const before = links.at(-1);
    const delayFrames = setup.preSkipFrames + Math.max(0, -firstGranule);
    const format = {
      id: '0',
      containerMimeType: 'audio/ogg',
      ...setup.format,
      ...(before ? { linkIndex: (before.format.linkIndex ?? 0) + 1 } : delayFrames && { encoderDelay: delayFrames }),
    };
    const link = { ...start, format, zeroGranule: firstGranule + (before ? delayFrames : 0) };
    if (before) this.#output.addTimedMetadata(link.timeUs, metadata);
    else {
      this.metadata = metadata;
      this.delayUs = framesToUs(delayFrames, setup.sampleRate);
    }
    if (this.#keepsAll) links.push(link);
    else this.#links = [link];
    return link;
  }
}
