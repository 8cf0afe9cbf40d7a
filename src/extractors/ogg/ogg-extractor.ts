import type { MediaMetadata } from '../../model/media-metadata.js';
import { passLeadingTags } from '../edges/leading-tags.js';
import type { Extractor, ExtractorInput, ExtractorOutput, TrackOutput } from '../extractor.js';
import { parseId3v2 } from '../metadata/id3v2.js';
import { Chain } from './chain.js';
import { OggPass } from './ogg-pass.js';
import { OggSeeker } from './ogg-seeker.js';

/** A radio station's count may leap when its source changes, and nobody wants to wait that out in silence. */
const MAX_LIVE_GAP_US = 10_000_000;

/** Gives one track of sound, which runs on through all links. A sample is a packet. */
export class OggExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #track: TrackOutput;
  #chain: Chain;
  #pass: OggPass | undefined;
  #seeker: OggSeeker | undefined;
  #startPosition = 0;

  constructor(output: ExtractorOutput) {
    this.#output = output;
    this.#chain = new Chain({ keepsAll: true, output });
    this.#track = output.addTrack('audio');
    output.endTracks();
  }

  async read(input: ExtractorInput): Promise<boolean> {
    const hasMore = await (this.#pass?.feed(input) ?? this.#open(input));
    if (!hasMore && this.#pass) {
      this.#seeker?.noteEnd(this.#pass.endTimeUs);
      this.#reportSeekMap(this.#pass.endTimeUs);
    }
    return hasMore;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const seeker = this.#seeker;
    if (!seeker) this.#startStream();
    else if (timeUs <= 0) this.#pass?.restart(this.#chain.links[0]);
    else {
      const { link, point } = await seeker.findPoint(input, timeUs);
      this.#pass?.restart(link, point);
      this.#reportSeekMap(seeker.endTimeUs);
    }
  }

  async #open(input: ExtractorInput): Promise<boolean> {
    const tags: MediaMetadata[] = [];
    await passLeadingTags(input, (tag) => tags.push(parseId3v2(tag)));
    const { access, position, sizeBytes } = input;
    this.#startPosition = position;
    let hasMore = true;
    if (access !== 'sequential' && sizeBytes) await this.#startFile(input, sizeBytes);
    else hasMore = await this.#startStream().feedFirstLink(input);
    for (const metadata of [this.#chain.metadata, ...tags]) this.#output.addMetadata(metadata);
    this.#reportSeekMap(this.#seeker?.endTimeUs);
    return hasMore;
  }

  async #startFile(input: ExtractorInput, sizeBytes: number): Promise<void> {
    const options = { core: this.#output.core, chain: this.#chain, position: this.#startPosition };
    this.#seeker = new OggSeeker({ ...options, sizeBytes });
    await this.#seeker.open(input);
    this.#pass = new OggPass({ ...options, track: this.#track });
    this.#pass.restart(this.#chain.links[0]);
  }

  /** A stream that is asked for again may hold something else by then, so nothing of it is remembered. */
  #startStream(): OggPass {
    this.#chain = new Chain({ keepsAll: false, output: this.#output });
    const options = { core: this.#output.core, chain: this.#chain, position: this.#startPosition };
    return (this.#pass = new OggPass({ ...options, track: this.#track, maxGapUs: MAX_LIVE_GAP_US }));
  }

  #reportSeekMap(endUs: number | undefined): void {
    const durationUs = endUs ? Math.max(0, Math.round(endUs - this.#chain.delayUs)) : undefined;
    this.#output.setSeekMap({ isSeekable: this.#seeker !== undefined, durationUs });
  }
}
