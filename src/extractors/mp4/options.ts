import type { Format, TrackType } from '../../model/format.js';
import type { TimestampAdjuster } from '../timestamp-adjuster.js';

/** A track that a manifest describes, for fragments that have no moov box. */
export interface SideLoadedTrack {
  readonly type: TrackType;
  /** Ticks a second. */
  readonly timescale: number;
  /** With a `drmInitData.defaultKeyId`, samples are encrypted and have vectors of 8 bytes. */
  readonly format: Format;
  /** For H.264 and H.265: the size of the length before each NAL unit, from 1 to 4. */
  readonly nalLengthBytes?: number;
}

export interface FragmentedMp4Options {
  /** For streams that mark every video frame as a sync frame. Only the first of each run then counts as one. */
  readonly everyVideoFrameIsSyncFrame?: boolean;
  /** Times follow from the durations alone. */
  readonly ignoreTfdt?: boolean;
  readonly ignoreEditLists?: boolean;
  /** Adds a metadata track with a sample for each emsg box. */
  readonly enableEmsgTrack?: boolean;
  /** Adds a text track for each, with the caption data in the video's SEI units. */
  readonly captionFormats?: readonly Format[];
  readonly sideLoadedTrack?: SideLoadedTrack;
  readonly timestampAdjuster?: TimestampAdjuster;
  /** The extractor takes one segment after another, each as an input of its own that starts with a `seek`. */
  readonly isSegmented?: boolean;
}

export function checkOptions({ sideLoadedTrack, timestampAdjuster }: FragmentedMp4Options): void {
  const { timescale = 1, nalLengthBytes = 4 } = sideLoadedTrack ?? {};
  if (sideLoadedTrack && !(sideLoadedTrack.timescale > 0 && timescale < Infinity)) {
    throw new RangeError(`sideLoadedTrack.timescale must be positive, got ${sideLoadedTrack.timescale}`);
  }
  if (![1, 2, 3, 4].includes(nalLengthBytes)) {
    throw new RangeError(`sideLoadedTrack.nalLengthBytes must be from 1 to 4, got ${nalLengthBytes}`);
  }
  if (timestampAdjuster && !Number.isFinite(timestampAdjuster.offsetUs ?? timestampAdjuster.firstSampleTimeUs)) {
    throw new TypeError('timestampAdjuster needs a firstSampleTimeUs or an offsetUs');
  }
}
