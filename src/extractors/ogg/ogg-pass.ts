import { malformedContainer, PlaybackError, unsupportedContainer } from '../../model/errors.js';
import type { CoreExports } from '../../wasm/bindings/core.js';
import { OggCodec, OggEvent } from '../../wasm/bindings/ogg.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { ExtractorInput, TrackOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';
import type { Chain, Link } from './chain.js';
import { codecOf, nameOfOtherCodec, StreamHeaders, type StreamSetup } from './stream-headers.js';

const MAX_STREAMS_PER_LINK = 512;

/** A longer gap is no pause in a recording, but a placeholder or another clock. */
const MAX_GAP_US = 3_600_000_000;

export interface OggPassOptions {
  core: CoreInstance;
  /** Takes the links that the pass meets. */
  chain: Chain;
  position: number;
  /** Without one, packets are only timed. */
  track?: TrackOutput;
  /** A longer gap in the granule positions is closed. */
  maxGapUs?: number;
}

/** A pass over the pages (assembly/extractors/ogg/ogg-parser.ts). Of each link it reads the first stream that it can. */
export class OggPass {
  readonly #exports: CoreExports;
  readonly #parser: PushParser;
  readonly #chain: Chain;
  readonly #track: TrackOutput | undefined;
  #serials = new Set<number>();
  /** The selected stream, until its sound starts. */
  #opening: { serial: number; headers: StreamHeaders } | undefined;
  #link: Link | undefined;
  #problem: PlaybackError | undefined;

  constructor({ core, chain, position, track, maxGapUs = MAX_GAP_US }: OggPassOptions) {
    const handle = core.exports.oggCreate(track?.handle ?? 0, maxGapUs);
    this.#exports = core.exports;
    this.#parser = new PushParser({ core, handle, onEvent: (...event) => this.#onEvent(...event) });
    this.#chain = chain;
    this.#track = track;
    this.#parser.position = position;
  }

  /** The end of what is heard of the packets so far. */
  get endTimeUs(): number {
    return this.#exports.oggEndTimeUs(this.#parser.handle);
  }

  /** Goes to a link's first packet, or to those that follow the page at `point`. */
  restart(link: Link, point?: SeekPoint): void {
    const isJoining = point !== undefined && point.position >= link.soundPosition;
    this.#parser.position = isJoining ? point.position : link.soundPosition;
    this.#opening = undefined;
    this.#exports.oggSelect(this.#parser.handle, link.serial, link.setup.codec, Number(isJoining));
    this.#addModes(link.setup);
    this.#enter(link);
  }

  /** Reads one window. Resolves with `false` at the end. */
  feed(input: ExtractorInput): Promise<boolean> {
    return this.#parser.feedOn(input);
  }

  /** Reads until sound starts, and tells whether more follows. */
  async feedFirstLink(input: ExtractorInput): Promise<boolean> {
    for (;;) {
      const hasMore = await this.feed(input);
      if (this.#link) return hasMore;
      if (!hasMore) throw this.#problem ?? malformedContainer('this Ogg has no stream with both its headers and sound');
    }
  }

  /** A stream with bad headers costs its link, not those that follow. */
  #onEvent(event: number, serial: number, data: Uint8Array): void {
    try {
      if (event === OggEvent.LINK) this.#beginLink();
      if (event === OggEvent.HEADER) this.#takeHeader(data);
      else if (event === OggEvent.SOUND) this.#beginSound();
      else this.#beginStream(serial, data);
    } catch (thrown) {
      if (!(thrown instanceof PlaybackError)) throw thrown;
      this.#problem = thrown;
      this.#opening = undefined;
      this.#exports.oggSelect(this.#parser.handle, 0, OggCodec.NONE, 0);
    }
  }

  #beginLink(): void {
    this.#serials = new Set();
    this.#opening = undefined;
  }

  #beginStream(serial: number, firstPacket: Uint8Array): void {
    if (this.#serials.size < MAX_STREAMS_PER_LINK) this.#serials.add(serial);
    if (this.#opening) return;
    const codec = codecOf(firstPacket);
    if (codec !== OggCodec.NONE) this.#opening = { serial, headers: new StreamHeaders(codec) };
    this.#problem = this.#opening
      ? undefined
      : unsupportedContainer(`this Ogg has ${nameOfOtherCodec(firstPacket)}, but no Vorbis, Opus or FLAC`);
    this.#exports.oggSelect(this.#parser.handle, serial, codec, 0);
  }

  #takeHeader(packet: Uint8Array): void {
    const headers = this.#opening?.headers;
    const hadSetup = headers?.setup !== undefined;
    headers?.add(packet);
    if (headers?.setup && !hadSetup) this.#addModes(headers.setup);
  }

  #beginSound(): void {
    if (!this.#opening) return; // After a restart, the link is known.
    const { serial, headers } = this.#opening;
    const { setup, metadata } = headers;
    if (!setup) throw malformedContainer('the headers of an Ogg stream are missing');
    const { handle } = this.#parser;
    const start = {
      position: this.#exports.oggLinkPosition(handle),
      soundPosition: this.#exports.oggSoundPosition(handle),
      firstGranule: this.#exports.oggNextGranule(handle),
      timeUs: this.endTimeUs,
    };
    this.#opening = undefined;
    this.#enter(this.#chain.add({ ...start, serial, serials: this.#serials, setup }, metadata));
  }

  #addModes({ vorbisModeFrames }: StreamSetup): void {
    for (const blockFrames of vorbisModeFrames) this.#exports.oggAddVorbisMode(this.#parser.handle, blockFrames);
  }

  #enter(link: Link): void {
    this.#link = link;
    this.#exports.oggSetClock(this.#parser.handle, link.zeroGranule, link.timeUs, link.setup.sampleRate);
    this.#track?.setFormat(link.format);
  }
}
