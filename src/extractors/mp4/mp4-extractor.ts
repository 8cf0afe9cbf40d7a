import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { Mp4Event, Mp4Status, TRACK_INDEX_SHIFT } from '../../wasm/bindings/mp4.js';
import type { Extractor, ExtractorInput, ExtractorOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import { Box, unlessMalformed } from './box.js';
import { findMovie } from './find-movie.js';
import type { FragmentIndex } from './fragments/fragment-index.js';
import { MAX_FRAGMENT_SAMPLES, MAX_MOVIE_SAMPLES } from './limits.js';
import { type Movie, parseMovie } from './movie.js';
import { TrackReader } from './track-reader.js';

/** How far a track may be read ahead of one that is stored apart from it. Each turn costs a remote input a request. */
const MAX_LEAD_US = { local: 2_000_000, remote: 16_000_000, sequential: Infinity } as const;

/** Reads MP4 with or without fragments, since a file may have both kinds of sample, or claim the wrong kind. */
export class Mp4Extractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #exports: ExtractorOutput['core']['exports'];
  readonly #parser: PushParser;
  readonly #tracks: TrackReader[] = [];
  #fragments: FragmentIndex | undefined;
  /** Whether a stream's bytes must all stay, because samples lie before the moov box or edits go back. */
  #keepsAll = false;
  /** Where to load from is decided at the next read, when it is known which tracks are enabled. */
  #isStarting = true;

  constructor(output: ExtractorOutput) {
    const { core } = output;
    this.#output = output;
    this.#exports = core.exports;
    this.#parser = new PushParser({ core, handle: core.exports.mp4Create(), onEvent: this.#onEvent });
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#tracks.length) return this.#open(input);
    const { handle } = this.#parser;
    if (this.#isStarting) {
      const position = this.#exports.mp4FirstPosition(handle);
      if (position < 0) return false;
      input.seek(position);
      this.#isStarting = false;
    }
    if (!this.#keepsAll) input.keepFrom(this.#exports.mp4BoxPosition(handle));
    await this.#parser.feed(input);
    const status = this.#exports.mp4Status(handle);
    if (status === Mp4Status.CUT_SHORT) throw malformedContainer('it is cut short: some of its samples are missing');
    if (status === Mp4Status.TOO_MANY_SAMPLES) {
      throw unsupportedContainer(`a fragment has more than the limit of ${MAX_FRAGMENT_SAMPLES} samples`);
    }
    return status === Mp4Status.READING;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    const isStart = timeUs <= (this.#fragments?.startTimeUs ?? 0);
    for (const reader of this.#tracks) reader.follow(reader.track);
    if (isStart || !(await this.#fragments?.seek(input, timeUs))) this.#startInMovie(isStart ? -Infinity : timeUs);
    this.#isStarting = true;
  }

  async #open(input: ExtractorInput): Promise<boolean> {
    const { moov, followsMedia } = await findMovie(input);
    const movie = parseMovie(moov);
    const tracks = this.#addTracks(movie);
    const { access, sizeBytes = Infinity } = input;
    this.#exports.mp4SetInput(this.#parser.handle, sizeBytes, MAX_LEAD_US[access]);
    const goesBack = movie.tracks.some(({ edits }) => edits.filter((edit) => edit.mediaTicks !== undefined).length > 1);
    this.#keepsAll = access === 'sequential' && (followsMedia || (goesBack && !movie.isFragmented));

    const leadingTrack = leadingTrackOf(tracks);
    if (movie.isFragmented) {
      const { FragmentIndex } = await import('./fragments/fragment-index.js');
      const { core } = this.#output;
      this.#fragments = await FragmentIndex.open(input, { core, parser: this.#parser.handle, tracks, leadingTrack });
    }
    const fragments = this.#fragments;
    const { gapless } = movie;
    const movieEndUs = Math.max(...tracks.map((track) => track.present({ hasFragments: !!fragments, gapless })));
    this.#output.endTracks();
    this.#output.setSeekMap(
      fragments?.seekMap({ movieEndUs, statedDurationUs: movie.fragmentedDurationUs }) ?? {
        isSeekable: access !== 'sequential' || this.#keepsAll,
        durationUs: movieEndUs,
        ...(leadingTrack.sampleCount > 0 && { keyFramesAround: leadingTrack.keyFramesAround }),
      },
    );
    this.#startInMovie(-Infinity);
    return true;
  }

  #addTracks(movie: Movie): readonly TrackReader[] {
    let maxSampleCount = MAX_MOVIE_SAMPLES;
    for (const track of movie.tracks) {
      const reader = new TrackReader({ core: this.#output.core, track, maxSampleCount });
      maxSampleCount -= reader.sampleCount;
      if (!reader.sampleCount && !movie.isFragmented) continue;
      reader.connect(this.#parser.handle, this.#output.addTrack(track.type));
      this.#tracks.push(reader);
    }
    if (!this.#tracks.length) throw malformedContainer('its moov box has no track with any samples');
    return this.#tracks;
  }

  #startInMovie(timeUs: number): void {
    this.#exports.mp4StartInMovie(this.#parser.handle, timeUs, this.#fragments?.firstPosition ?? -1);
  }

  readonly #onEvent = (event: number, subject: number, data: Uint8Array): number | void => {
    if (event === Mp4Event.DESCRIPTION) {
      return this.#tracks[subject >> TRACK_INDEX_SHIFT].describe(subject % (1 << TRACK_INDEX_SHIFT));
    }
    // A recording of a stream may hold a further initialisation segment, where its quality changed.
    const movie = unlessMalformed(() => parseMovie(new Box('moov', data.slice())));
    for (const track of movie?.tracks ?? []) {
      this.#tracks.find((reader) => reader.track.id === track.id && reader.track.type === track.type)?.follow(track);
    }
  };
}

/** The track by whose key frames seeks go. */
function leadingTrackOf(tracks: readonly TrackReader[]): TrackReader {
  const firstOf = (type: string): TrackReader | undefined => tracks.find(({ track }) => track.type === type);
  return firstOf('video') ?? firstOf('audio') ?? tracks[0];
}
