import { framesToUs } from '../../model/time.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { ExtractorInput } from '../extractor.js';
import { searchPoint } from '../point-search.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';
import type { Chain, Link } from './chain.js';
import { OggPass } from './ogg-pass.js';

/** An input up to `scanBytes` is read whole on opening. In a larger one, `linkCount` links are sought by bisection. */
const EFFORT = {
  local: { scanBytes: 64 * 1024 * 1024, linkCount: Infinity },
  remote: { scanBytes: 256 * 1024, linkCount: 2 },
};
/** Twice the largest page, so that a whole one lies within. */
const TAIL_BYTES = 128 * 1024;
const PROBE_WINDOW_BYTES = 16 * 1024;

export interface OggSeekerOptions {
  core: CoreInstance;
  chain: Chain;
  /** Where the first page is due. */
  position: number;
  sizeBytes: number;
}

/** Maps the links of a file, and finds times in them. */
export class OggSeeker {
  readonly #options: OggSeekerOptions;
  readonly #scanner: OggPass;
  readonly #lister: PushParser;
  #onPage: ((serial: number) => boolean) | undefined;
  /** Known once all links are. */
  #exactEndUs: number | undefined;

  constructor(options: OggSeekerOptions) {
    const { core, chain, position } = options;
    const onEvent = (_event: number, serial: number): number => Number(this.#onPage?.(serial));
    this.#options = options;
    this.#scanner = new OggPass({ core, chain, position });
    this.#lister = new PushParser({ core, handle: core.exports.oggListerCreate(), onEvent });
  }

  /** Until all links are known, it is estimated by the bit rate of those that are. */
  get endTimeUs(): number {
    const { position, timeUs } = this.#lastLink;
    return this.#exactEndUs ?? (timeUs * this.#options.sizeBytes) / position;
  }

  get #lastLink(): Link {
    return this.#options.chain.at(Infinity);
  }

  async open(input: ExtractorInput): Promise<void> {
    const { position, sizeBytes } = this.#options;
    const { scanBytes, linkCount } = EFFORT[input.access === 'local' ? 'local' : 'remote'];
    if (sizeBytes <= scanBytes) input.keepFrom(position);
    if (!(await this.#scanner.feedFirstLink(input))) this.noteEnd(this.#scanner.endTimeUs);
    else if (sizeBytes <= scanBytes) await this.#scanWhile(input, () => true);

    for (let count = 0; this.#exactEndUs === undefined && count < linkCount; count++) {
      const link = this.#lastLink;
      const tailPosition = Math.max(link.soundPosition, sizeBytes - TAIL_BYTES);
      input.keepFrom(tailPosition);
      const tail = await this.#probe(input, link, tailPosition, sizeBytes);
      this.#scanner.restart(link, tail ?? (await this.#search(input, link, Infinity)));
      await this.#scanWhile(input, () => tail !== undefined || this.#lastLink === link);
    }
    input.keepFrom(undefined);
  }

  /** A pass has come to the end of the file. */
  noteEnd(timeUs: number): void {
    this.#exactEndUs = timeUs;
  }

  /** The link that holds `timeUs`, and a page of it that ends by then, or else its start. */
  async findPoint(input: ExtractorInput, timeUs: number): Promise<{ link: Link; point: SeekPoint }> {
    const { chain } = this.#options;
    for (;;) {
      const link = chain.at(timeUs);
      const point = await this.#search(input, link, timeUs);
      if (this.#exactEndUs !== undefined || link !== this.#lastLink) return { link, point };
      // The time may lie in a link that has not been met yet.
      this.#scanner.restart(link, point);
      await this.#scanWhile(input, () => this.#lastLink === link && this.#scanner.endTimeUs <= timeUs);
      if (chain.at(timeUs) === link) return { link, point };
    }
  }

  async #scanWhile(input: ExtractorInput, goesOn: () => boolean): Promise<void> {
    while (goesOn()) {
      if (!(await this.#scanner.feed(input))) return this.noteEnd(this.#scanner.endTimeUs);
    }
  }

  #search(input: ExtractorInput, link: Link, timeUs: number): Promise<SeekPoint> {
    const { chain, sizeBytes } = this.#options;
    const next = chain.links.at(chain.links.indexOf(link) + 1);
    return searchPoint(input, {
      // The last page of the file is timed from the one before, so the search must not settle on it.
      timeUs: Math.min(timeUs, (this.#exactEndUs ?? Infinity) - 1),
      low: { position: link.soundPosition - 1, timeUs: link.timeUs },
      high: next ?? { position: sizeBytes, timeUs: this.#exactEndUs ?? Infinity },
      probe: (position, endPosition) => this.#probe(input, link, position, endPosition),
    });
  }

  /** The first page of the link's stream from `position` on that ends a packet, with the time of that end. */
  async #probe(input: ExtractorInput, link: Link, position: number, end: number): Promise<SeekPoint | undefined> {
    const { exports } = this.#options.core;
    const { handle } = this.#lister;
    let point: SeekPoint | undefined;
    let isDone = false;
    this.#onPage = (serial) => {
      const granule = exports.oggListedGranule(handle);
      if (serial === link.serial && granule > 0) {
        const timeUs = link.timeUs + framesToUs(Math.max(0, granule - link.zeroGranule), link.setup.sampleRate);
        point = { position: exports.oggListedPosition(handle), timeUs };
      }
      return (isDone = point !== undefined || !link.serials.has(serial));
    };
    input.seek(position);
    while (!isDone && input.position < end && (await this.#lister.feed(input, PROBE_WINDOW_BYTES)));
    return point;
  }
}
