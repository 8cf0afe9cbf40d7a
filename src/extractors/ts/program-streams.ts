import { isDense } from '../../model/format.js';
import type { CoreInstance } from '../../wasm/core.js';
import type { ExtractorOutput, TrackOutput } from '../extractor.js';
import { codecFeed } from './codec-feed.js';
import type { ProgramMap } from './program-tables.js';
import type { StreamFeed } from './stream-feed.js';
import type { ListedStream, StreamList } from './stream-list.js';
import { languageOf, type StreamKind } from './stream-types.js';

export interface ProgramStreamsOptions {
  core: CoreInstance;
  /** The handles of the `TsParser` and its `TimestampAdjuster`. */
  parser: number;
  adjuster: number;
  list: StreamList;
  addTrack: ExtractorOutput['addTrack'];
  /** Whether the pass only wants times. */
  isScan: boolean;
}

/** A track, and the stream that feeds it now. */
interface Slot {
  readonly output: TrackOutput;
  /** Those of captions or further subtitle pages, by what tells them apart. */
  readonly sideOutputs: Map<string, TrackOutput>;
  readonly pes: number;
  kind: StreamKind;
  pid?: number;
  feed?: StreamFeed;
}

/**
 * Ties the streams of a program to tracks. The first program map makes the tracks. A later one may move a track to
 * another PID or codec, as where files are joined; a stream for which no track is free is left out.
 */
export class ProgramStreams {
  readonly #options: ProgramStreamsOptions;
  readonly #slots: Slot[] = [];
  #areTracksMade = false;

  constructor(options: ProgramStreamsOptions) {
    this.#options = options;
  }

  get hasAnyFormat(): boolean {
    return this.#slots.some(({ feed }) => feed?.hasFormat);
  }

  /** The earliest time since the reset, or `Infinity`. */
  get startTimeUs(): number {
    return this.#earliestTimeUsOf(this.#timedSlots());
  }

  /** The same for the sound that has a reader. It is known by the time that its format is. */
  get soundStartTimeUs(): number {
    return this.#earliestTimeUsOf(this.#slots.filter(({ kind, feed }) => feed && kind.type === 'audio'));
  }

  /** If all streams are sound: the time of their earliest sample, which may be later than their first stamp. */
  get soundOnlyStartTimeUs(): number | undefined {
    const slots = this.#timedSlots();
    if (slots.some(({ kind }) => kind.type !== 'audio')) return undefined;
    return Math.min(...slots.map(({ pes }) => this.#options.core.exports.pesSampleStartTimeUs(pes)));
  }

  /** Where the samples since the reset end, or `-Infinity`. */
  get endTimeUs(): number {
    return Math.max(...this.#timedSlots().map(({ pes }) => this.#options.core.exports.pesEndTimeUs(pes)));
  }

  /** Streams on `reservedPids` are left out. */
  apply(program: ProgramMap, reservedPids: ReadonlySet<number>): void {
    const streams = this.#options.list.streamsOf(program, reservedPids);
    if (!this.#areTracksMade) this.#makeTracks(streams, program);
    const isFedBy = ({ pid, kind }: Slot, stream: ListedStream): boolean => pid === stream.pid && kind === stream.kind;
    for (const slot of this.#slots) if (!streams.some((stream) => isFedBy(slot, stream))) this.#detach(slot);
    for (const stream of streams) {
      if (this.#slots.some((slot) => isFedBy(slot, stream))) continue;
      const free = this.#slots.filter(({ pid, kind }) => pid === undefined && kind.type === stream.kind.type);
      const slot = free.find(({ kind }) => kind === stream.kind) ?? (isDense(stream.kind.type) ? free[0] : undefined);
      if (slot) this.#attach(slot, stream, program);
    }
  }

  /** Frees a PID that a table is about to take. */
  release(pid: number): void {
    for (const slot of this.#slots) if (slot.pid === pid) this.#detach(slot);
  }

  reset(): void {
    for (const { pes, feed } of this.#slots) {
      this.#options.core.exports.pesReset(pes);
      feed?.reset?.();
    }
  }

  startSegment(isContinuation: boolean): void {
    for (const { pes } of this.#slots) this.#options.core.exports.pesStartSegment(pes, Number(isContinuation));
  }

  onEvent(event: number, subject: number, data: Uint8Array): number | void {
    return this.#slots
      .find(({ feed }) => feed?.reader === subject || feed?.queues?.includes(subject))
      ?.feed?.onEvent?.(event, subject, data);
  }

  #makeTracks(streams: readonly ListedStream[], program: ProgramMap): void {
    for (const stream of streams) this.#attach(this.#addSlot(stream.kind), stream, program);
    for (const kind of this.#options.list.spareKindsFor(streams)) {
      this.#addSlot(kind).output.setFormat({ containerMimeType: 'video/mp2t', sampleMimeType: kind.sampleMimeType });
    }
    this.#areTracksMade = true;
  }

  #earliestTimeUsOf(slots: readonly Slot[]): number {
    return Math.min(...slots.map(({ pes }) => this.#options.core.exports.pesStartTimeUs(pes)));
  }

  #addSlot(kind: StreamKind): Slot {
    const { core, adjuster, addTrack } = this.#options;
    const pes = core.exports.pesCreate(adjuster, Number(!isDense(kind.type)));
    const slot: Slot = { kind, output: addTrack(kind.type), sideOutputs: new Map(), pes };
    this.#slots.push(slot);
    return slot;
  }

  #detach(slot: Slot): void {
    if (slot.pid === undefined) return;
    const { core, parser } = this.#options;
    core.exports.pesSetReader(slot.pes, 0);
    core.exports.tsSetReader(parser, slot.pid, 0);
    slot.pid = undefined;
  }

  #attach(slot: Slot, stream: ListedStream, { programNumber }: ProgramMap): void {
    const { core, parser, adjuster, list, isScan } = this.#options;
    const { kind, pid } = stream;
    const { output } = slot;
    const { sampleMimeType } = kind;
    const language = languageOf(stream);
    const fields = { id: `${programNumber}/${pid}`, containerMimeType: 'video/mp2t', ...(language && { language }) };
    const sideOutput = (key: string, isTentative: boolean): TrackOutput | undefined => {
      if (!this.#areTracksMade) slot.sideOutputs.set(key, this.#options.addTrack('text', { isTentative }));
      return slot.sideOutputs.get(key);
    };
    if (slot.feed) core.exports.dispose(slot.feed.reader);
    const context = {
      core,
      adjuster,
      stream,
      sampleMimeType,
      output,
      sideOutput,
      fields,
      captionFormats: list.captionFormats,
    };
    const codec = list.codecOf(kind);
    slot.feed = codec ? codecFeed(context, codec) : isScan ? undefined : kind.feed?.(context);
    slot.kind = kind;
    slot.pid = pid;
    if (!slot.feed) output.setFormat({ ...fields, sampleMimeType, ...(kind.codecs && { codecs: kind.codecs }) });
    const reader = slot.feed?.reader ?? 0;
    core.exports.pesSetReader(slot.pes, kind.hasSections ? 0 : reader);
    core.exports.tsSetReader(parser, pid, kind.hasSections ? reader : slot.pes);
  }

  /** Those of audio and video, if there are any: the stamps of other streams may lie anywhere. */
  #timedSlots(): readonly Slot[] {
    const dense = this.#slots.filter(({ kind }) => isDense(kind.type));
    return dense.length ? dense : this.#slots;
  }
}
