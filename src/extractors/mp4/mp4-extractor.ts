import type { Extractor, ExtractorInput, ExtractorOutput, SeekMap, TrackOutput } from '../extractor.js';
import { inputRange } from '../input/input-range.js';
import type { Box } from './box.js';
import { Demuxer } from './demuxer.js';
import { leadInUs } from './edit-list.js';
import { findMovie } from './find-movie.js';
import type { FragmentIndex } from './fragments/fragment-index.js';
import { readChapters } from './metadata/chapters.js';
import { parseTags } from './metadata/tags.js';
import { type Movie, parseMovie } from './movie.js';
import type { FragmentedMp4Options } from './options.js';
import { sideLoadedMovie } from './side-loaded-movie.js';
import { passLead } from './sniff.js';
import type { TrackReader } from './track-reader.js';

/** How far a track may be read ahead of one that is stored apart from it. Each turn costs a remote input a request. */
const MAX_LEAD_US = { local: 2_000_000, remote: 16_000_000, sequential: Infinity } as const;
/** A track whose format waited longer for its first sample might be given up. */
const MAX_FORMAT_WAIT_US = 2_000_000;

/** Reads MP4 with or without fragments, since a file may have both kinds of sample, or claim the wrong kind. */
export class Mp4Extractor implements Extractor {
  readonly #output: ExtractorOutput;
  readonly #options: FragmentedMp4Options;
  readonly #exports: ExtractorOutput['core']['exports'];
  readonly #demuxer: Demuxer;
  #fragments: FragmentIndex | undefined;
  /** Whether a stream's bytes must all stay, because what is needed later lies before the moov box's end, or edits go back. */
  #keepsAll = false;
  /** Where to load from is decided at the next read, when it is known which tracks are enabled. */
  #isStarting = true;
  /** The input from its first box on. Tags or junk that were put before a finished file have not changed its offsets. */
  #shifted: ExtractorInput | undefined;
  #startTimeUs = 0;

  constructor(output: ExtractorOutput, options: FragmentedMp4Options) {
    this.#output = output;
    this.#options = options;
    this.#exports = output.core.exports;
    this.#demuxer = new Demuxer(output, options);
  }

  async read(whole: ExtractorInput): Promise<boolean> {
    const input = this.#shifted ?? whole;
    const { handle, tracks } = this.#demuxer;
    if (!tracks.length) return this.#open(whole);
    if (this.#isStarting) {
      const position = this.#exports.mp4FirstPosition(handle);
      if (position < 0) return false;
      input.seek(position);
      this.#demuxer.restart();
      this.#isStarting = false;
    }
    if (!this.#keepsAll) input.keepFrom(this.#exports.mp4BoxPosition(handle));
    const hasMore = await this.#demuxer.feed(input);
    if (!hasMore) this.#demuxer.settleFormats();
    return hasMore;
  }

  async seek(whole: ExtractorInput, adjustedUs: number): Promise<void> {
    const input = this.#shifted ?? whole;
    const timeUs = adjustedUs - this.#demuxer.offsetUs;
    const isStart = timeUs <= this.#startTimeUs;
    if (isStart || !(await this.#fragments?.seek(input, timeUs))) this.#startInMovie(isStart ? -Infinity : timeUs);
    this.#isStarting = true;
  }

  nextSampleUs(output: TrackOutput): number | undefined {
    const { handle, tracks } = this.#demuxer;
    const reader = tracks.find((each) => each.output === output);
    const timeUs = reader ? this.#exports.mp4TrackNextSampleUs(handle, reader.handle) : NaN;
    return Number.isNaN(timeUs) ? undefined : timeUs;
  }

  async #open(whole: ExtractorInput): Promise<boolean> {
    let tag: Uint8Array | undefined;
    await passLead(whole, (each) => (tag ??= each.slice()));
    if (whole.position) this.#shifted = inputRange(whole, whole.position);
    await this.#openMovie(this.#shifted ?? whole);
    if (tag) this.#output.addMetadata((await import('../metadata/id3v2.js')).parseId3v2(tag));
    return true;
  }

  async #openMovie(input: ExtractorInput): Promise<void> {
    const { moov, movie, followsMedia } = await this.#findMovie(input);
    const { position, access, sizeBytes = Infinity } = input;
    const { handle, tracks } = this.#demuxer;
    const { core } = this.#output;
    this.#demuxer.addTracks(movie, sizeBytes);
    this.#exports.mp4SetInput(handle, sizeBytes, MAX_LEAD_US[access]);
    const goesBack = movie.tracks.some(({ edits }) => edits.filter((edit) => edit.mediaTicks !== undefined).length > 1);
    const lacksInfo = tracks.some((reader) => !this.#exports.mp4TrackIsLoaded(reader.handle));
    this.#keepsAll = access === 'sequential' && (followsMedia || lacksInfo || (goesBack && !movie.isFragmented));
    const canSeek = access !== 'sequential' || this.#keepsAll;
    if (moov) {
      const chapters = await readChapters(input, { core, moov, chapterTrack: movie.chapterTrack, canSeek });
      this.#output.addMetadata({ ...parseTags(moov), ...(chapters && { chapters }) });
      input.seek(position);
    }

    const leadingTrack = leadingTrackOf(tracks);
    if (movie.isFragmented) {
      const [{ FragmentIndex }, { MovieChain }] = await Promise.all([
        import('./fragments/fragment-index.js'),
        import('./movie-chain.js'),
      ]);
      const keepsLinks = access !== 'sequential';
      const chain = (this.#demuxer.chain = new MovieChain({
        core,
        parser: handle,
        tracks,
        options: this.#options,
        keepsLinks,
      }));
      this.#fragments = await FragmentIndex.open(input, { core, parser: handle, tracks, leadingTrack, chain });
      chain.moveTo(0);
    }
    const fragments = this.#fragments;
    const { gapless } = movie;
    const movieEndUs = Math.max(...tracks.map((track) => track.present({ hasFragments: !!fragments, gapless })));
    this.#startTimeUs =
      fragments?.startTimeUs ??
      leadInUs(
        tracks.map(({ track }) => track),
        movieEndUs,
      );
    const seekMap = fragments?.seekMap({ movieEndUs, statedDurationUs: movie.fragmentedDurationUs }) ?? {
      isSeekable: canSeek,
      startTimeUs: this.#startTimeUs,
      durationUs: movieEndUs - this.#startTimeUs,
      ...(leadingTrack.sampleCount > 0 && { keyFramesAround: leadingTrack.keyFramesAround }),
    };
    for (const reader of tracks) {
      if (!reader.startsWithin(MAX_FORMAT_WAIT_US, tracks, access === 'sequential')) reader.settleFormat();
    }
    this.#demuxer.adjustBy(fragments?.firstSampleUs ?? 0);
    this.#output.endTracks();
    this.#output.setSeekMap(shiftSeekMap(seekMap, this.#demuxer.offsetUs));
    this.#startInMovie(-Infinity);
  }

  async #findMovie(input: ExtractorInput): Promise<{ moov?: Box; movie: Movie; followsMedia: boolean }> {
    const { sideLoadedTrack } = this.#options;
    input.keepFrom(input.position);
    if (sideLoadedTrack) return { movie: sideLoadedMovie(sideLoadedTrack), followsMedia: false };
    const found = await findMovie(input);
    return { ...found, movie: parseMovie(found.moov, this.#options) };
  }

  #startInMovie(timeUs: number): void {
    this.#demuxer.chain?.moveTo(0);
    this.#exports.mp4StartInMovie(this.#demuxer.handle, timeUs, this.#fragments?.firstPosition ?? -1);
  }
}

/** The track by whose key frames seeks go. */
function leadingTrackOf(tracks: readonly TrackReader[]): TrackReader {
  const firstOf = (type: string): TrackReader | undefined => tracks.find(({ track }) => track.type === type);
  return firstOf('video') ?? firstOf('audio') ?? tracks[0];
}

function shiftSeekMap(seekMap: SeekMap, offsetUs: number): SeekMap {
  if (!offsetUs) return seekMap;
  const around = seekMap.keyFramesAround?.bind(seekMap);
  return {
    ...seekMap,
    startTimeUs: (seekMap.startTimeUs ?? 0) + offsetUs,
    keyFramesAround:
      around &&
      ((timeUs) => {
        const { beforeUs, afterUs } = around(timeUs - offsetUs);
        return { beforeUs: beforeUs + offsetUs, afterUs: afterUs + offsetUs };
      }),
  };
}
