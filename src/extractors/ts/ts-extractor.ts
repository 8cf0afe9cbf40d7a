import { unsupportedContainer } from '../../model/errors.js';
import type { ExtractorInput, ExtractorOutput, SeekMap } from '../extractor.js';
import type { TimestampAdjuster } from '../timestamp-adjuster.js';
import { findPrograms } from './find-programs.js';
import type { TsExtractorOptions, TsSegmentExtractor } from './options.js';
import { ProgramReader } from './program-reader.js';
import { StreamList } from './stream-list.js';
import { STREAM_START } from './ts-demuxer.js';

/** A few packets may seem scrambled through damage. */
const MAX_SCRAMBLED_PACKETS = 10_000;

/** Reads a transport stream. Programs have clocks of their own, so each makes its own pass, and they take turns. */
export class TsExtractor implements TsSegmentExtractor {
  readonly #output: ExtractorOutput;
  readonly #options: TsExtractorOptions;
  #programs: readonly ProgramReader[] = [];
  #adjuster: TimestampAdjuster | undefined;
  #seekMap: SeekMap | undefined;

  constructor(output: ExtractorOutput, options: TsExtractorOptions) {
    this.#output = output;
    this.#options = options;
    this.#adjuster = options.timestampAdjuster ?? (options.mode === 'hls' ? { firstSampleTimeUs: 0 } : undefined);
  }

  async read(input: ExtractorInput): Promise<boolean> {
    if (!this.#programs.length) await this.#open(input);
    await this.#advance(input);
    const hasMore = this.#programs.some(({ isEnded }) => !isEnded);
    const maxScrambledCount = hasMore ? MAX_SCRAMBLED_PACKETS : 0;
    const isScrambled = this.#programs.some(({ demuxer }) => demuxer.scrambledPacketCount > maxScrambledCount);
    if (isScrambled && !this.#programs.some(({ demuxer }) => demuxer.streams.hasAnyFormat)) {
      throw unsupportedContainer('its streams are scrambled');
    }
    this.#reportSeekMap();
    return hasMore;
  }

  async seek(input: ExtractorInput, timeUs: number): Promise<void> {
    for (const program of this.#programs) await program.seek(input, timeUs);
  }

  startSegment(timestampAdjuster = this.#adjuster, { isContinuation = false } = {}): void {
    if (this.#options.mode !== 'hls') throw new TypeError("startSegment needs the mode 'hls'");
    this.#adjuster = timestampAdjuster;
    for (const program of this.#programs) program.startSegment(isContinuation);
  }

  async #open(input: ExtractorInput): Promise<void> {
    const output = this.#output;
    const { core } = output;
    const list = new StreamList(this.#options);
    // The packets before the program map are read again once it tells what they are.
    input.keepFrom(STREAM_START.position);
    const maps = await findPrograms(core, input, list);
    for (const program of maps) await list.identifyStreams(input, program);
    if (maps.some((program) => list.lacksCodecFor(program))) await list.loadRareCodecs();
    const addTrack = output.addTrack.bind(output);
    const programs = maps.map((program) => new ProgramReader({ core, program, list, addTrack }));
    output.endTracks();
    if (list.mode !== 'hls' && input.access !== 'sequential' && input.sizeBytes !== undefined) {
      for (const program of programs) await program.measure(input, input.sizeBytes, this.#options.timestampSearchBytes);
    }
    input.keepFrom(undefined);
    this.#programs = programs;
  }

  /** Moves the hindmost program on by a window, and any that it passes, so that the tracks fill side by side. */
  async #advance(input: ExtractorInput): Promise<void> {
    const unended = this.#programs.filter(({ isEnded }) => !isEnded);
    unended.sort((a, b) => a.demuxer.position - b.demuxer.position);
    if (unended.length > 1) input.keepFrom(unended[0].demuxer.position);
    for (const [index, program] of unended.entries()) {
      if (index > 0 && program.demuxer.position >= unended[0].demuxer.position) return;
      program.timestampAdjuster = this.#adjuster;
      await program.read(input);
    }
  }

  #reportSeekMap(): void {
    const started = this.#programs.filter(({ hasOrigin }) => hasOrigin);
    const programs = started.length ? started : this.#programs;
    const startTimeUs = Math.min(...programs.map((program) => program.startTimeUs));
    const endTimeUs = Math.max(...this.#programs.map((program) => program.endTimeUs ?? -Infinity));
    const durationUs = endTimeUs > -Infinity ? Math.max(0, Math.round(endTimeUs - startTimeUs)) : undefined;
    if (this.#seekMap?.startTimeUs === startTimeUs && this.#seekMap.durationUs === durationUs) return;
    this.#seekMap = { isSeekable: programs[0].isSeekable, startTimeUs, durationUs };
    this.#output.setSeekMap(this.#seekMap);
  }
}
