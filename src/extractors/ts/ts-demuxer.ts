import type { TrackType } from '../../model/format.js';
import type { CoreExports } from '../../wasm/bindings/core.js';
import type { CoreInstance } from '../../wasm/core.js';
import { CONFIG_EVENT } from '../elementary/elementary-track.js';
import type { ExtractorInput, TrackOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';
import { ProgramStreams } from './program-streams.js';
import { parseProgramAssociation, parseProgramMap, type ProgramMap } from './program-tables.js';

const PAT_PID = 0;

/** A place in the stream, and the state of the clock there. */
export interface ClockPoint extends SeekPoint {
  /** What is added to the stamps. Without it, the first stamp is taken to be at `timeUs`. */
  readonly offsetTicks?: number;
}

export const STREAM_START: ClockPoint = { position: 0, timeUs: 0 };

export interface TsDemuxerOptions {
  core: CoreInstance;
  addTrack(type: TrackType): TrackOutput;
  /** The program to read, where another pass has found it. Default: the first whose map comes and lists a track. */
  program?: ProgramMap;
}

/** One pass over one program of a transport stream (assembly/extractors/ts). */
export class TsDemuxer {
  readonly streams: ProgramStreams;
  readonly #exports: CoreExports;
  readonly #parser: PushParser;
  readonly #adjuster: number;
  readonly #tablePids = new Set([PAT_PID]);
  #firstProgram: ProgramMap | undefined;
  /** Unset while any program will do. */
  #programNumber: number | undefined;
  #position = 0;

  constructor({ core, addTrack, program }: TsDemuxerOptions) {
    const handle = core.exports.tsCreate();
    this.#exports = core.exports;
    this.#adjuster = core.exports.adjusterCreate();
    this.#parser = new PushParser({ core, handle, onEvent: (...event) => this.#onEvent(...event) });
    this.#firstProgram = program;
    this.streams = new ProgramStreams({ core, parser: handle, adjuster: this.#adjuster, addTrack });
    core.exports.tsReadTablesFrom(handle, PAT_PID);
  }

  /** The map that made the tracks. The window in which it is found ends with it. */
  get firstProgram(): ProgramMap | undefined {
    return this.#firstProgram;
  }

  get position(): number {
    return this.#position;
  }

  /** The last decoding time that was read, if there was one since the restart. */
  get point(): ClockPoint | undefined {
    const [exports, adjuster] = [this.#exports, this.#adjuster];
    if (!exports.adjusterHasStamp(adjuster)) return undefined;
    const offsetTicks = exports.adjusterOffsetTicks(adjuster);
    return { position: this.#position, timeUs: exports.adjusterNowUs(adjuster), offsetTicks };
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
    this.#position = position;
    this.#exports.tsReset(this.#parser.handle);
    this.#exports.adjusterRestart(this.#adjuster, timeUs, Number(offsetTicks !== undefined), offsetTicks ?? 0);
    this.streams.reset();
    if (this.#firstProgram && (position === 0 || this.streams.isEmpty)) this.#apply(this.#firstProgram);
  }

  /** Reads one window. Resolves with `false` at the end. */
  async feed(input: ExtractorInput, windowBytes?: number): Promise<boolean> {
    input.seek(this.#position);
    const hasMore = await this.#parser.feed(input, windowBytes);
    this.#position = input.position;
    return hasMore;
  }

  #onEvent(event: number, subject: number, data: Uint8Array): number | void {
    if (event === CONFIG_EVENT) return this.streams.onConfig(subject, data);
    if (subject === PAT_PID) this.#onProgramAssociation(data);
    else this.#onProgramMap(data);
  }

  #onProgramAssociation(section: Uint8Array): void {
    const table = parseProgramAssociation(section);
    if (!table) return;
    const { handle } = this.#parser;
    const pids = new Set([PAT_PID, ...table.programs.map(({ pid }) => pid)]);
    if (table.isWhole) {
      for (const pid of this.#tablePids) {
        if (!pids.has(pid) && this.#tablePids.delete(pid)) this.#exports.tsSetReader(handle, pid, 0);
      }
      const isGone = table.programs.every(({ programNumber }) => programNumber !== this.#programNumber);
      if (isGone) this.#programNumber = undefined;
    }
    for (const pid of pids) {
      if (this.#tablePids.has(pid)) continue;
      this.#tablePids.add(pid);
      this.streams.release(pid);
      this.#exports.tsReadTablesFrom(handle, pid);
    }
  }

  #onProgramMap(section: Uint8Array): void {
    const program = parseProgramMap(section);
    if (!program || program.programNumber !== (this.#programNumber ?? program.programNumber)) return;
    this.#apply(program);
    if (this.#firstProgram || this.streams.isEmpty) return;
    this.#firstProgram = program;
    this.#exports.tsStop(this.#parser.handle);
  }

  #apply(program: ProgramMap): void {
    this.streams.apply(program, this.#tablePids);
    if (!this.streams.isEmpty) this.#programNumber = program.programNumber;
  }
}
