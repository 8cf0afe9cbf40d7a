import type { CoreExports } from '../../wasm/bindings/core.js';
import type { CoreInstance } from '../../wasm/core.js';
import { discardingTrack } from '../elementary/elementary-track.js';
import type { ExtractorInput, ExtractorOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';
import { TsEvent } from './events.js';
import { ProgramDirectory } from './program-directory.js';
import { ProgramStreams } from './program-streams.js';
import type { ProgramMap } from './program-tables.js';
import type { StreamList } from './stream-list.js';

/** A place in the stream, and the state of the clock there. */
export interface ClockPoint extends SeekPoint {
  /** What is added to the stamps. Without it, the first stamp is taken to be at `timeUs`. */
  readonly offsetTicks?: number;
}

export const STREAM_START: ClockPoint = { position: 0, timeUs: 0 };

export interface TsDemuxerOptions {
  core: CoreInstance;
  /** The first map of the program to read, which makes the tracks. */
  program: ProgramMap;
  list: StreamList;
  /** Without it, the pass only finds times. */
  addTrack?: ExtractorOutput['addTrack'];
  /** The time of the first stamp after a restart without an offset. Default: that of the restart. */
  timeOfFirstStamp?(stampTicks: number): number;
}

/** One pass over one program of a transport stream (assembly/extractors/ts). */
export class TsDemuxer {
  readonly streams: ProgramStreams;
  readonly #options: TsDemuxerOptions;
  readonly #exports: CoreExports;
  readonly #parser: PushParser;
  readonly #adjuster: number;
  readonly #directory: ProgramDirectory;
  #programNumber: number;
  /** The parser has stopped behind this map, whose codecs are yet to load. */
  #waitingProgram: ProgramMap | undefined;

  constructor(options: TsDemuxerOptions) {
    const { core, program, list, addTrack = () => discardingTrack(core) } = options;
    const parser = core.exports.tsCreate(Number(list.mode !== 'hls'));
    const adjuster = core.exports.adjusterCreate();
    this.#options = options;
    this.#exports = core.exports;
    this.#adjuster = adjuster;
    this.#parser = new PushParser({ core, handle: parser, onEvent: (...event) => this.#onEvent(...event) });
    this.streams = new ProgramStreams({ core, parser, adjuster, list, addTrack, isScan: !options.addTrack });
    this.#directory = new ProgramDirectory({ core, parser, onClaim: (pid) => this.streams.release(pid) });
    this.#programNumber = program.programNumber;
    this.#apply(program);
  }

  get position(): number {
    return this.#parser.position;
  }

  /** The last decoding time that was read, if there was one since the restart. */
  get point(): ClockPoint | undefined {
    const [exports, adjuster] = [this.#exports, this.#adjuster];
    if (!exports.adjusterHasStamp(adjuster)) return undefined;
    const offsetTicks = exports.adjusterOffsetTicks(adjuster);
    return { position: this.#parser.position, timeUs: exports.adjusterNowUs(adjuster), offsetTicks };
  }

  /** How often the stamps have jumped, in all that it has read. */
  get jumpCount(): number {
    return this.#exports.adjusterJumpCount(this.#adjuster);
  }

  get scrambledPacketCount(): number {
    return this.#exports.tsScrambledCount(this.#parser.handle);
  }

  /** Goes on from `point`, which need not lie at a packet. Its time must be right to within 13 hours. */
  restart({ position, timeUs, offsetTicks }: ClockPoint): void {
    this.#parser.position = position;
    this.#waitingProgram = undefined;
    this.#exports.tsReset(this.#parser.handle);
    this.#exports.adjusterRestart(this.#adjuster, timeUs, Number(offsetTicks !== undefined), offsetTicks ?? 0);
    this.streams.reset();
    if (position === 0) this.#apply(this.#options.program);
  }

  /** Reads one window. Resolves with `false` at the end. */
  async feed(input: ExtractorInput, windowBytes?: number): Promise<boolean> {
    if (this.#waitingProgram) {
      await this.#options.list.loadRareCodecs();
      this.#apply(this.#waitingProgram);
    }
    const hasMore = await this.#parser.feedOn(input, windowBytes);
    return hasMore;
  }

  #onEvent(event: number, subject: number, data: Uint8Array): number | void {
    if (event === TsEvent.TABLE) return this.#onTable(subject, data);
    if (event !== TsEvent.FIRST_STAMP) return this.streams.onEvent(event, subject, data);
    const timeUs = this.#options.timeOfFirstStamp?.(new DataView(data.buffer).getFloat64(data.byteOffset, true));
    if (timeUs !== undefined) this.#exports.adjusterRestart(this.#adjuster, timeUs, 0, 0);
  }

  /** Where files are joined, another program may take the place of this one. */
  #onTable(pid: number, section: Uint8Array): void {
    const program = this.#directory.read(pid, section);
    if (!program) return;
    const { list } = this.#options;
    const isVacant =
      list.mode !== 'multi-pmt' && this.#directory.programNumbers?.includes(this.#programNumber) === false;
    if (program.programNumber === this.#programNumber || (isVacant && list.hasMedia(program))) this.#apply(program);
  }

  #apply(program: ProgramMap): void {
    this.#waitingProgram = this.#options.list.lacksCodecFor(program) ? program : undefined;
    if (this.#waitingProgram) return this.#exports.tsEndWindow(this.#parser.handle);
    this.streams.apply(program, this.#directory.pids);
    this.#programNumber = program.programNumber;
  }
}
