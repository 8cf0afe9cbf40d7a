import type { TrackType } from '../../model/format.js';
import { normalizeLanguage } from '../../model/language.js';
import type { CoreInstance } from '../../wasm/core.js';
import { ElementaryTrack } from '../elementary/elementary-track.js';
import type { TrackOutput } from '../extractor.js';
import type { ElementaryStream, ProgramMap } from './program-tables.js';
import { kindOf, languageCodeOf, type StreamKind } from './stream-types.js';

export interface ProgramStreamsOptions {
  core: CoreInstance;
  /** The handles of the `TsParser` and its `TimestampAdjuster`. */
  parser: number;
  adjuster: number;
  addTrack(type: TrackType): TrackOutput;
}

interface ListedStream extends ElementaryStream {
  readonly kind: StreamKind;
}

/** A track, and the stream that feeds it now. */
interface Slot {
  readonly output: TrackOutput;
  readonly pes: number;
  kind: StreamKind;
  pid?: number;
  track?: ElementaryTrack;
}

/**
 * Ties the streams of a program to tracks. The first program map makes the tracks. A later one may move a track to
 * another PID or codec, as where files are joined; a stream for which no track is free is left out.
 */
export class ProgramStreams {
  readonly #options: ProgramStreamsOptions;
  readonly #slots: Slot[] = [];

  constructor(options: ProgramStreamsOptions) {
    this.#options = options;
  }

  get isEmpty(): boolean {
    return this.#slots.length === 0;
  }

  get hasAnyFormat(): boolean {
    return this.#slots.some(({ track }) => track?.hasFormat);
  }

  /** The earliest time since the reset, or `Infinity`. */
  get startTimeUs(): number {
    return this.#earliestTimeUsOf(this.#slots);
  }

  /** The same for the sound that has a reader. It is known by the time that its format is. */
  get soundStartTimeUs(): number {
    return this.#earliestTimeUsOf(this.#slots.filter(({ kind, track }) => track && kind.type === 'audio'));
  }

  /** Where the samples since the reset end, or `-Infinity`. */
  get endTimeUs(): number {
    return Math.max(...this.#slots.map(({ pes }) => this.#options.core.exports.pesEndTimeUs(pes)));
  }

  /** Streams on `reservedPids` are left out. */
  apply(program: ProgramMap, reservedPids: ReadonlySet<number>): void {
    const streams = listStreams(program, reservedPids);
    if (this.isEmpty) this.#slots.push(...streams.map(({ kind }) => this.#createSlot(kind)));
    const isFedBy = ({ pid, kind }: Slot, stream: ListedStream): boolean => pid === stream.pid && kind === stream.kind;
    for (const slot of this.#slots) if (!streams.some((stream) => isFedBy(slot, stream))) this.#detach(slot);
    for (const stream of streams) {
      if (this.#slots.some((slot) => isFedBy(slot, stream))) continue;
      const free = this.#slots.filter(({ pid, kind }) => pid === undefined && kind.type === stream.kind.type);
      const slot = free.find(({ kind }) => kind === stream.kind) ?? free[0];
      if (slot) this.#attach(slot, stream, program);
    }
  }

  /** Frees a PID that a table is about to take. */
  release(pid: number): void {
    for (const slot of this.#slots) if (slot.pid === pid) this.#detach(slot);
  }

  reset(): void {
    for (const { pes } of this.#slots) this.#options.core.exports.pesReset(pes);
  }

  onConfig(reader: number, config: Uint8Array): number | undefined {
    return this.#slots.find(({ track }) => track?.reader === reader)?.track?.onConfig(config);
  }

  #earliestTimeUsOf(slots: readonly Slot[]): number {
    return Math.min(...slots.map(({ pes }) => this.#options.core.exports.pesStartTimeUs(pes)));
  }

  #createSlot(kind: StreamKind): Slot {
    const { core, adjuster, addTrack } = this.#options;
    const isSparse = kind.type !== 'audio' && kind.type !== 'video';
    return { kind, output: addTrack(kind.type), pes: core.exports.pesCreate(adjuster, Number(isSparse)) };
  }

  #detach(slot: Slot): void {
    if (slot.pid === undefined) return;
    const { core, parser } = this.#options;
    core.exports.pesSetReader(slot.pes, 0);
    core.exports.tsSetReader(parser, slot.pid, 0);
    slot.pid = undefined;
  }

  #attach(slot: Slot, stream: ListedStream, { programNumber }: ProgramMap): void {
    const { core, parser } = this.#options;
    const { kind, pid } = stream;
    const { output } = slot;
    const language = normalizeLanguage(languageCodeOf(stream));
    const fields = { id: `${programNumber}/${pid}`, containerMimeType: 'video/mp2t', ...(language && { language }) };
    if (slot.track) core.exports.dispose(slot.track.reader);
    slot.track = kind.codec && new ElementaryTrack({ core, codec: kind.codec, output, fields });
    slot.kind = kind;
    slot.pid = pid;
    if (!slot.track) output.setFormat({ ...fields, sampleMimeType: kind.sampleMimeType });
    core.exports.pesSetReader(slot.pes, slot.track?.reader ?? 0);
    core.exports.tsSetReader(parser, pid, slot.pes);
  }
}

function listStreams(program: ProgramMap, reservedPids: ReadonlySet<number>): ListedStream[] {
  const usedPids = new Set(reservedPids);
  return program.streams.flatMap((stream) => {
    const kind = kindOf(stream, program);
    if (!kind || usedPids.has(stream.pid)) return [];
    usedPids.add(stream.pid);
    return [{ ...stream, kind }];
  });
}
