// A media presentation description (ISO/IEC 23009-1 clause 5), with all inheritance resolved.
import type { Format, TrackType } from '../../model/format.js';
import type { LiveConfiguration } from '../../model/timeline/timeline.js';
import type { XmlElement } from '../../text/xml.js';
import type { Descriptor } from './attributes.js';
import type { BaseUrl } from './base-urls.js';
import type { Resource, SegmentIndex } from './segment-index.js';

export interface Manifest {
  /** After redirects. */
  readonly uri: string;
  readonly isDynamic: boolean;
  /** Where updates come from. */
  readonly location?: string;
  /** In Unix time. */
  readonly availabilityStartUs: number;
  /** In Unix time. */
  readonly publishTimeUs?: number;
  readonly durationUs?: number;
  readonly updatePeriodUs?: number;
  /** `Infinity` if nothing expires. */
  readonly timeShiftDepthUs: number;
  readonly liveConfiguration: LiveConfiguration;
  readonly utcTimings: readonly Descriptor[];
  readonly title?: string;
  /** At least one, in order of time. */
  readonly periods: readonly Period[];
}

export interface Period {
  readonly id?: string;
  /** The same in each update of the manifest. */
  readonly uid: string;
  /** From the start of the presentation. All other times count from here. */
  readonly startUs: number;
  readonly durationUs?: number;
  /** Whether it ends at exactly its duration. Otherwise that is the stream's, which may be rounded down. */
  readonly isCut: boolean;
  readonly adaptationSets: readonly AdaptationSet[];
  readonly eventStreams: readonly EventStream[];
}

export interface AdaptationSet {
  /** Its `id`, or else its place. */
  readonly id: string;
  readonly type: TrackType;
  /** The ids of the sets that playback may switch to. */
  readonly switchesTo: readonly string[];
  /** At least one. */
  readonly representations: readonly Representation[];
}

export interface Representation {
  /** Unique in its period. */
  readonly key: string;
  readonly format: Format;
  /** Of sound that shares the segments with pictures. */
  readonly muxedAudioFormat?: Format;
  readonly captionFormats: readonly Format[];
  readonly hasEventMessages: boolean;
  /** At least one, the preferred first. */
  readonly baseUrls: readonly BaseUrl[];
  readonly segments: SegmentInfo;
  readonly element: XmlElement;
}

export type SegmentInfo = {
  readonly init?: Resource;
  /** The media time at which the period starts. */
  readonly timeOffsetUs: number;
  /** How much before its end a live segment can be asked for. */
  readonly availabilityOffsetUs: number;
  /** It is one file without an index. */
  readonly isWhole?: boolean;
} & (
  | { readonly index: SegmentIndex; readonly indexResource?: undefined }
  | { readonly index?: undefined; readonly indexResource: Resource }
);

export interface EventStream {
  readonly scheme: string;
  readonly value: string;
  /** In order of time. */
  readonly events: readonly ManifestEvent[];
}

export interface ManifestEvent {
  readonly id: number;
  readonly timeUs: number;
  readonly durationUs: number;
  readonly data: Uint8Array;
}
