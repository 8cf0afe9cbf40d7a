import { usToFrames } from '../../model/time.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { Demuxer } from './demuxer.js';
import { findMovie } from './find-movie.js';
import { parseMovie } from './movie.js';
import type { FragmentedMp4Options } from './options.js';
import { sideLoadedMovie } from './side-loaded-movie.js';

/** Reads an initialisation segment and then media segments in any order. Each is read once, from start to end. */
export class SegmentExtractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #options: FragmentedMp4Options;
  readonly #demuxer: Demuxer;
  #isStarting = true;
  #segmentStartUs: number | undefined;

  constructor(output: ExtractorOutput, options: FragmentedMp4Options) {
    this.#output = output;
    this.#options = options;
    this.#demuxer = new Demuxer(output, options);
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#demuxer.tracks.length) await this.#open(input);
    if (this.#isStarting) this.#start(input);
    input.keepFrom(this.#output.core.exports.mp4BoxPosition(this.#demuxer.handle));
    return this.#demuxer.feed(input);
  }

  /** `input` stands at the start of a segment. Only fragments that do not state their time take `timeUs`. */
  seek(_input: ExtractorInput, timeUs: number): Promise<void> {
    this.#isStarting = true;
    this.#segmentStartUs = timeUs;
    return Promise.resolve();
  }

  async #open(input: ExtractorInput): Promise<void> {
    const { sideLoadedTrack } = this.#options;
    const movie = sideLoadedTrack
      ? sideLoadedMovie(sideLoadedTrack)
      : parseMovie((await findMovie(input)).moov, this.#options);
    this.#demuxer.addTracks({ ...movie, isFragmented: true });
    for (const reader of this.#demuxer.tracks) reader.present({ hasFragments: true, gapless: undefined });
    this.#output.endTracks();
    this.#output.setSeekMap({ isSeekable: false });
  }

  #start(input: ExtractorInput): void {
    const { exports } = this.#output.core;
    const { handle, tracks } = this.#demuxer;
    this.#isStarting = false;
    this.#demuxer.restart();
    exports.mp4SetInput(handle, input.sizeBytes ?? Infinity, Infinity);
    exports.mp4StartAtBox(handle, input.position);
    if (this.#segmentStartUs === undefined) return;
    const startUs = this.#segmentStartUs - (this.#options.timestampAdjuster?.offsetUs ?? 0);
    for (const reader of tracks) {
      exports.mp4TrackSetDecodeTicks(
        reader.handle,
        usToFrames(startUs - reader.fragmentShiftUs, reader.track.timescale),
      );
    }
  }
}
