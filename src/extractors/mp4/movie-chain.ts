import { Mp4Event } from '../../wasm/bindings/mp4.js';
import type { CoreInstance } from '../../wasm/core.js';
import { joinOffsetUs, type Link, LinkList } from '../link-list.js';
import { Box, unlessMalformed } from './box.js';
import { type MovieTrack, parseMovie } from './movie.js';
import type { FragmentedMp4Options } from './options.js';
import type { TrackReader } from './track-reader.js';

interface Headers {
  /** Empty for the first moov box, whose tracks the readers have. */
  readonly tracks: readonly MovieTrack[];
  /** Where its file starts, from which its fragments count their absolute positions. */
  readonly origin: number;
}

export interface MovieChainOptions {
  core: CoreInstance;
  parser: number;
  tracks: readonly TrackReader[];
  options: FragmentedMp4Options;
  /** Whether seeks can lead back to a link. */
  keepsLinks: boolean;
}

/** Follows fragments across further moov boxes, as where files were joined, and across resets of their clock. */
export class MovieChain {
  readonly #options: MovieChainOptions;
  readonly #links = new LinkList<Headers>({ tracks: [], origin: 0 });
  #link = this.#links.first;
  /** Where the link before the present one ended. */
  #joinUs = 0;

  constructor(options: MovieChainOptions) {
    this.#options = options;
  }

  /** Takes up the headers that are known to hold at `position`. */
  moveTo(position: number): void {
    this.#follow(this.#links.at(position));
  }

  /** Follows those of the parser's events that concern links. */
  take(event: number, data: Uint8Array): void {
    if (event === Mp4Event.MOVIE) this.#enter(new Box('moov', data.slice()));
    else if (event === Mp4Event.CLOCK_RESET) this.#resetClock();
    else if (event === Mp4Event.LINK_START) this.#join(new Float64Array(data.buffer, data.byteOffset, 1)[0]);
  }

  /** The parser has just passed `moov`. */
  #enter(moov: Box): void {
    const { core, parser, options, keepsLinks } = this.#options;
    const { exports } = core;
    const tracks = unlessMalformed(() => parseMovie(moov, options))?.tracks;
    if (!tracks) return;
    const headers = { tracks, origin: exports.mp4FilePosition(parser) };
    this.#joinUs = exports.mp4ReachUs(parser);
    this.#follow(this.#links.add(exports.mp4BoxPosition(parser), headers, { isKept: keepsLinks }));
  }

  /** The parser has just read a fragment whose times start again. Its headers stay in force. */
  #resetClock(): void {
    const { core, parser, tracks, keepsLinks } = this.#options;
    const { exports } = core;
    this.#joinUs = exports.mp4ReachUs(parser);
    const position = exports.mp4FragmentPosition(parser);
    const { headers, offsetUs } = (this.#link = this.#links.add(position, this.#link.headers, {
      isKept: keepsLinks,
    }));
    exports.mp4SetLink(parser, headers.origin, Number(offsetUs === undefined));
    for (const reader of tracks) reader.shiftFragments(offsetUs ?? 0);
  }

  /** The first fragment of a new link has been read, and starts at `storedUs`. */
  #join(storedUs: number): void {
    const offsetUs = (this.#link.offsetUs = joinOffsetUs({ endUs: this.#joinUs, storedUs }));
    for (const reader of this.#options.tracks) reader.shiftFragments(offsetUs);
  }

  #follow(link: Link<Headers>): void {
    const { core, parser, tracks } = this.#options;
    const { headers, offsetUs } = (this.#link = link);
    core.exports.mp4SetLink(parser, headers.origin, Number(offsetUs === undefined));
    for (const reader of tracks) {
      const track = headers.tracks.find(({ id, type }) => id === reader.track.id && type === reader.track.type);
      if (track || headers === this.#links.first.headers) reader.follow(track ?? reader.track);
      reader.shiftFragments(offsetUs ?? 0);
    }
  }
}
