import type { DataSpec } from '../../datasource/data-source.js';
import type { Cancellation } from '../../model/cancellation.js';
import type { Format } from '../../model/format.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { HostParts } from '../pipeline-parts.js';

export interface ListerRequest {
  /** Of the manifest, after redirects. */
  readonly uri: string;
  readonly text: string;
  /** The item's. They go with each load, and into each listed spec. */
  readonly headers?: DataSpec['headers'];
  /** Is called once for each period, and gives those of its groups' formats that are wanted, by identity. */
  readonly choose: (groups: readonly TrackGroup[]) => ReadonlySet<Format>;
}

export interface SegmentList {
  /**
   * The manifest's text without the variants, renditions or representations that were not chosen. Playback from the
   * cache gets this in place of the original, and so cannot ask for a track that is not there.
   */
  readonly text: string;
  /** All else that playing it loads: media playlists, keys, indexes, init and media segments. Repeats do no harm. */
  readonly specs: readonly DataSpec[];
}

/** Lists what a download of an HLS or DASH stream needs. It rejects a live stream with error 3004. */
export type SegmentLister = (
  context: HostParts,
  request: ListerRequest,
  cancellation: Cancellation,
) => Promise<SegmentList>;
