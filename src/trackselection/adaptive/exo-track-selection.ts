import type { Clock } from '../../model/clock.js';
import type { Format } from '../../model/format.js';
import type { BandwidthMeter } from './bandwidth-meter.js';

/** A chunk in the buffer, which a track selection may discard. */
export interface QueuedChunk {
  readonly format: Format;
  readonly startTimeUs: number;
  readonly endTimeUs: number;
}

/** A chunk that has not been requested yet. */
export interface UpcomingChunk {
  readonly startTimeUs: number;
  readonly endTimeUs: number;
  readonly sizeBytes?: number;
}

/** Durations are of media, whatever the speed. */
export interface SelectionState {
  readonly playbackPositionUs: number;
  /** From the playback position to the end of the last whole chunk. */
  readonly bufferedDurationUs: number;
  /** From the playback position to the end of the last chunk that exists, such as a live edge. */
  readonly availableDurationUs?: number;
  /** The usual length of a chunk. */
  readonly chunkDurationUs?: number;
  /** The whole chunks that are buffered, in order. */
  readonly queue: readonly QueuedChunk[];
  /** The chunks that would follow the queue in a format, as far as they are known. */
  readonly upcomingChunks?: (format: Format) => Iterable<UpcomingChunk>;
}

/** The chunk on its way, which a track selection may cancel. */
export interface LoadingChunk {
  readonly format: Format;
  /** Of the whole chunk, where known. */
  readonly sizeBytes?: number;
  readonly loadedBytes: number;
  /** Since the request. */
  readonly elapsedUs: number;
}

export interface LoadingState extends SelectionState {
  readonly loadingChunk: LoadingChunk;
}

/** Decides in which of a group's formats each chunk is loaded. Formats are told apart by identity. */
export interface ExoTrackSelection {
  readonly formats: readonly Format[];
  /** Goes before the first `updateSelectedTrack`. */
  enable(): void;
  disable(): void;
  /** Goes before each chunk is requested, also after a cancelled one. */
  updateSelectedTrack(state: SelectionState): void;
  getSelectedFormat(): Format;
  /** How many chunks of the queue to keep. The rest are loaded again. Asked between loads, and at any rate. */
  evaluateQueueSize(state: SelectionState): number;
  /** Whether to give up the load and select again. Asked a few times a second, also while no bytes come. */
  shouldCancelChunkLoad(state: LoadingState): boolean;
  /** Keeps a format from being selected for a while. Returns `false`, and does nothing, if no other would be left. */
  excludeTrack(format: Format, durationUs: number): boolean;
  isTrackExcluded(format: Format): boolean;
  onPlaybackSpeed(speed: number): void;
  /** Playback has run out of media, other than by a seek. */
  onRebuffer(): void;
}

export interface TrackSelectionOptions {
  readonly formats: readonly Format[];
  readonly bandwidthMeter: BandwidthMeter;
  readonly clock: Clock;
  /** The buffer at which loading stops. Default: 50 s. */
  readonly maxBufferUs?: number;
}

/** Makes the selection for a stream that may play several formats. */
export type TrackSelectionFactory = (options: TrackSelectionOptions) => ExoTrackSelection;

/** The parts that adaptive streams need of a player. */
export interface AdaptiveParts {
  /** Players may share one. Default: a new `DefaultBandwidthMeter`. */
  readonly bandwidthMeter: BandwidthMeter;
  /** Default: makes an `AdaptiveTrackSelection`. */
  readonly trackSelectionFactory?: TrackSelectionFactory;
}
