import type { DataAccess } from '../datasource/data-source.js';
import type { Format, TrackType } from '../model/format.js';
import type { MediaMetadata } from '../model/media-metadata.js';
import type { SampleToWrite } from '../model/sample.js';
import type { CoreInstance } from '../wasm/core.js';

/** The bytes of a container. Failed reads are retried beneath it, so an error from it is final. */
export interface ExtractorInput {
  readonly position: number;
  /** Known at the latest once the end has been met. */
  readonly sizeBytes: number | undefined;
  readonly access: DataAccess;
  /**
   * The bytes from `position` on, without moving: at least `minBytes` unless the input ends first, and often many
   * more. They are borrowed until the next call.
   */
  peek(minBytes: number): Promise<Uint8Array>;
  /** Waits until `minBytes` are at hand or the input ends, and returns how many are at hand. */
  fill(minBytes: number): Promise<number>;
  /** Copies as much of what is at hand as fits, without moving, and returns the count. */
  peekInto(target: Uint8Array): number;
  /** A copy of exactly the next `sizeBytes`, moving past them. Throws "cut short", naming `what`, if they are missing. */
  readExactly(sizeBytes: number, what: string): Promise<Uint8Array>;
  /** Costs nothing until the next read. A `sequential` input goes back only as far as `keepFrom` allows. */
  seek(position: number): void;
  /** Makes an input that is not `local` hold on to the bytes from `position` on, up to a limit. `undefined` lets go. */
  keepFrom(position: number | undefined): void;
}

/** Takes the samples of one track. */
export interface TrackOutput {
  /** @internal The `SampleQueue` in the core instance, for parsers in AssemblyScript. */
  readonly handle: number;
  /** Whether anyone reads the track. An extractor may pass over the samples of one that is not. */
  readonly isEnabled: boolean;
  /** Applies to the samples committed from now on. Those before the first format are dropped. */
  setFormat(format: Format): void;
  /** For extractors in TypeScript. */
  writeSample(sample: SampleToWrite): void;
}

/** What an extractor knows of the duration and of seeking. */
export interface SeekMap {
  readonly isSeekable: boolean;
  /** From `startTimeUs` to the end of what is heard, without encoder delay and padding. */
  readonly durationUs?: number;
  /** The sample time at which the media starts, where that is not zero. */
  readonly startTimeUs?: number;
  /** The sample times of the leading track's key frames on either side, where an index gives them. */
  keyFramesAround?(timeUs: number): { readonly beforeUs: number; readonly afterUs: number };
}

/** Where an extractor puts its tracks, its seek map and its metadata. */
export interface ExtractorOutput {
  /** @internal The instance in which the tracks' queues live. */
  readonly core: CoreInstance;
  /** Opening does not wait for the format of a track that `isTentative`: it must come with those of the others. */
  addTrack(type: TrackType, options?: { readonly isTentative?: boolean }): TrackOutput;
  /** All tracks are added. Their formats may follow; a track that stays without one is given up. */
  endTracks(): void;
  /** Must be called before the media counts as open. It may be called again when more is known. */
  setSeekMap(seekMap: SeekMap): void;
  /** Adds to what is known of the whole media. What was added earlier wins. */
  addMetadata(metadata: MediaMetadata): void;
  /**
   * From the sample time `timeUs` on, this stands in place of what was added, as for a link of a chained stream. A call
   * for a new time takes back those for later times.
   */
  addTimedMetadata(timeUs: number, metadata: MediaMetadata): void;
}

/** Turns a container into samples. Calls never overlap. */
export interface Extractor {
  /**
   * Does a bounded piece of work, such as one header or one buffer of samples, and resolves with `false` at the end of
   * the input. Once the media is open, any wait for the input may be interrupted: `seek` or `release` then follows.
   */
  read(input: ExtractorInput): Promise<boolean>;
  /**
   * Makes the next samples come from at or before the sample time `timeUs`, with the times that an unbroken read gives
   * them. The queues have been emptied. Near is enough: where no key frame lies between, the caller asks again, earlier.
   * `startTimeUs` stands for the very first sample, and is asked for even where the media is not seekable.
   */
  seek(input: ExtractorInput, timeUs: number): Promise<void>;
  /** The time of the next sample that `track` will get, where an index tells. `Infinity` once it has had its last. */
  nextSampleUs?(track: TrackOutput): number | undefined;
  /** Called once, when the input is closed. */
  release?(): void;
}

/** A container format, as a value for the `extractors` option. */
export interface ExtractorFactory {
  /** Such as `MPEG-TS`. */
  readonly name: string;
  /** Judges by content. It peeks, as little as it can, and leaves the position alone. */
  sniff(input: ExtractorInput): Promise<boolean>;
  create(output: ExtractorOutput): Extractor | Promise<Extractor>;
}
