import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { tooMany } from '../../model/limits.js';
import { MimeType } from '../../model/mime-types.js';
import { Mp4Event, Mp4Status, TRACK_INDEX_SHIFT } from '../../wasm/bindings/mp4.js';
import type { ExtractorInput, ExtractorOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import { settleOffsetUs } from '../timestamp-adjuster.js';
import { Box, unlessMalformed } from './box.js';
import { MessageTrack } from './fragments/message-track.js';
import { MAX_FRAGMENT_SAMPLES, MAX_MOVIE_SAMPLES, MAX_UNPROVEN_SAMPLES } from './limits.js';
import { type Movie, parseMovie } from './movie.js';
import type { MovieChain } from './movie-chain.js';
import type { FragmentedMp4Options } from './options.js';
import { parseKeySystems } from './protection.js';
import { TrackReader } from './track-reader.js';

/** The parser in the core instance and the tracks that it fills. Its user says where to read. */
export class Demuxer {
  readonly handle: number;
  readonly tracks: TrackReader[] = [];
  /** Segments have none: their manifest places them. */
  chain: MovieChain | undefined;
  /** What the timestamp adjuster adds. */
  offsetUs = 0;
  readonly #output: ExtractorOutput;
  readonly #options: FragmentedMp4Options;
  readonly #exports: ExtractorOutput['core']['exports'];
  #parser: PushParser | undefined;
  #messages: MessageTrack | undefined;

  constructor(output: ExtractorOutput, options: FragmentedMp4Options) {
    const { ignoreTfdt, enableEmsgTrack, timestampAdjuster } = options;
    this.#output = output;
    this.#options = options;
    this.#exports = output.core.exports;
    this.handle = this.#exports.mp4Create();
    this.#exports.mp4SetOptions(this.handle, Number(!!ignoreTfdt), Number(!!(enableEmsgTrack || timestampAdjuster)));
  }

  addTracks(movie: Movie, inputBytes = Infinity): void {
    const { everyVideoFrameIsSyncFrame = false, enableEmsgTrack } = this.#options;
    const limit = Math.min(MAX_MOVIE_SAMPLES, Math.max(MAX_UNPROVEN_SAMPLES, inputBytes));
    let maxSampleCount = limit;
    for (const track of movie.tracks) {
      const doubtsKeyFrames = everyVideoFrameIsSyncFrame && track.type === 'video';
      const reader = new TrackReader({ core: this.#output.core, track, maxSampleCount, doubtsKeyFrames });
      if (reader.isOverLimit) {
        throw unsupportedContainer(
          tooMany(`samples in ${limit < MAX_MOVIE_SAMPLES ? 'so small a file' : 'the moov box'}`, limit),
        );
      }
      maxSampleCount -= reader.sampleCount;
      if (!reader.sampleCount && !movie.isFragmented) continue;
      reader.connect(this.handle, this.#output.addTrack(track.type));
      this.tracks.push(reader);
    }
    if (!this.tracks.length) throw malformedContainer('its moov box has no track with any samples');
    if (enableEmsgTrack) this.#messages = new MessageTrack(this.#output.addTrack('metadata'));
    this.#addCaptionTracks();
  }

  /** Takes the adjuster's offset, or sets it by `firstSampleUs` if it has none yet. */
  adjustBy(firstSampleUs: number): void {
    const adjuster = this.#options.timestampAdjuster;
    if (!adjuster) return;
    this.offsetUs = settleOffsetUs(adjuster, firstSampleUs);
    this.#exports.mp4SetOffset(this.handle, this.offsetUs);
    for (const track of this.tracks) track.noteOffsetUs(this.offsetUs);
  }

  /** Forgets what it was waiting for. Is called whenever the parser is moved. */
  restart(): void {
    this.#parser = undefined;
    this.#messages?.reset();
  }

  /** Parses one window, and resolves with `false` at the end. */
  async feed(input: ExtractorInput): Promise<boolean> {
    const { handle } = this;
    this.#parser ??= new PushParser({ core: this.#output.core, handle, onEvent: this.#onEvent });
    await this.#parser.feed(input);
    const status = this.#exports.mp4Status(handle);
    if (status === Mp4Status.CUT_SHORT) {
      this.settleFormats();
      throw malformedContainer('it is cut short: some of its samples are missing');
    }
    if (status === Mp4Status.TOO_MANY_SAMPLES) {
      throw unsupportedContainer(tooMany('samples in a fragment', MAX_FRAGMENT_SAMPLES));
    }
    return status === Mp4Status.READING;
  }

  /** Gives a format to each track that still waits for its first sample. */
  settleFormats(): void {
    for (const reader of this.tracks) reader.settleFormat();
  }

  #addCaptionTracks(): void {
    const video = this.tracks.find(({ track }) => track.descriptions[0].nalLengthBytes);
    if (!video) return;
    const { sampleMimeType, codecs = '' } = video.track.descriptions[0].format;
    const isH265 = sampleMimeType === MimeType.VIDEO_H265 || codecs.startsWith('dvh');
    for (const format of this.#options.captionFormats ?? []) {
      const output = this.#output.addTrack('text');
      output.setFormat(format);
      this.#exports.mp4TrackAddCaptions(video.handle, output.handle, Number(isH265));
    }
  }

  readonly #onEvent = (event: number, subject: number, data: Uint8Array): number | void => {
    switch (event) {
      case Mp4Event.DESCRIPTION:
        return this.tracks[subject >> TRACK_INDEX_SHIFT].describe(subject % (1 << TRACK_INDEX_SHIFT), data);
      case Mp4Event.MOVIE:
        return this.chain ? this.chain.take(event, data) : this.#followMovie(new Box('moov', data.slice()));
      case Mp4Event.CLOCK_RESET:
      case Mp4Event.LINK_START:
        return this.chain?.take(event, data);
      case Mp4Event.MESSAGE:
        return this.#messages?.add(new Box('emsg', data));
      case Mp4Event.KEY_SYSTEMS:
        return this.#followKeySystems(new Box('moof', data));
      case Mp4Event.FRAGMENT_START:
        return this.#startFragment(new Float64Array(data.buffer, data.byteOffset, 1)[0]);
    }
  };

  #followMovie(moov: Box): void {
    for (const track of unlessMalformed(() => parseMovie(moov, this.#options))?.tracks ?? []) {
      this.tracks.find((reader) => reader.track.id === track.id && reader.track.type === track.type)?.follow(track);
    }
  }

  #followKeySystems(moof: Box): void {
    const schemeDatas = parseKeySystems(moof);
    for (const reader of this.tracks) reader.followKeySystems(schemeDatas);
  }

  #startFragment(startUs: number): void {
    this.adjustBy(startUs);
    this.#messages?.flush({ fragmentStartUs: startUs, offsetUs: this.offsetUs });
  }
}
