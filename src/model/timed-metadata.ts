import type { MetadataEntry } from './media-metadata.js';

/** A DASH event message, ISO/IEC 23009-1 clause 5.10.3.3. */
export interface EventMessage {
  readonly scheme: 'emsg';
  readonly schemeIdUri: string;
  readonly value: string;
  readonly id: number;
  /** Left out where it is not known. */
  readonly durationMs?: number;
  readonly messageData: Uint8Array;
}

/** Where a splice falls. Both are left out where it is at once. */
export interface SpliceTime {
  /** On the stream's own 90 kHz clock, with the section's adjustment added. */
  readonly ptsTicks?: number;
  /** On the timeline of `Metadata.presentationTimeUs`. */
  readonly playbackPositionUs?: number;
}

/** SCTE 35 clause 10.3.3. One that cancels has only its id. */
export interface SpliceSegmentation {
  readonly eventId: number;
  readonly isCancelled: boolean;
  /** Such as 0x34, the start of a provider's placement opportunity. */
  readonly typeId?: number;
  readonly durationUs?: number;
  readonly upidType?: number;
  readonly upid?: Uint8Array;
}

/** An SCTE 35 section. The fields from `eventId` on are those of an `insert`. */
export interface SpliceCommand extends SpliceTime {
  readonly scheme: 'scte35';
  readonly command: 'null' | 'schedule' | 'insert' | 'timeSignal' | 'bandwidthReservation' | 'private' | 'unknown';
  /** The whole section, for what is not parsed. */
  readonly data: Uint8Array;
  readonly segmentations: readonly SpliceSegmentation[];
  readonly eventId?: number;
  readonly isCancelled?: boolean;
  readonly isOutOfNetwork?: boolean;
  readonly isImmediate?: boolean;
  /** Where the splice is by component and not of the whole program. */
  readonly components?: readonly (SpliceTime & { readonly tag: number })[];
  readonly breakDurationUs?: number;
  readonly autoReturn?: boolean;
  readonly uniqueProgramId?: number;
  readonly availNum?: number;
  readonly availsExpected?: number;
}

/** Told apart by `scheme`. An ID3 frame has `id3v2`. */
export type TimedMetadataEntry = MetadataEntry | EventMessage | SpliceCommand;

/** What one sample of a metadata track says. */
export interface Metadata {
  /** In the period's time. */
  readonly presentationTimeUs: number;
  readonly entries: readonly TimedMetadataEntry[];
}
