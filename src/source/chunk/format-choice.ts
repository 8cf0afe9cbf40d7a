import type { Format } from '../../model/format.js';
import { AdaptiveTrackSelection } from '../../trackselection/adaptive/adaptive-track-selection.js';
import type { ExoTrackSelection, SelectionState } from '../../trackselection/adaptive/exo-track-selection.js';
import { FixedTrackSelection } from '../../trackselection/adaptive/fixed-track-selection.js';
import type { LoadingInfo } from '../media-period.js';
import type { SourceContext } from '../media-source.js';
import type { Chunk, ChunkSource } from './chunk-source.js';
import type { ChunkTransfer } from './chunk-transfer.js';

/** As in Media3's DefaultLoadErrorHandlingPolicy. */
const TRACK_EXCLUSION_US = 60_000_000;

/** Where loading stands. */
export interface ChoiceState extends LoadingInfo {
  readonly chunks: readonly Chunk[];
  /** Where the next chunk, or the one that is loading, is needed from. */
  readonly loadPositionUs: number;
}

/** Which of the selected formats to load: it keeps an `ExoTrackSelection` informed, and asks it. */
export class FormatChoice {
  readonly formats: readonly Format[];
  readonly #source: ChunkSource;
  readonly #selection: ExoTrackSelection;
  #playbackSpeed = 1;
  #isDry = false;

  constructor({
    context,
    source,
    formats,
  }: {
    context: SourceContext;
    source: ChunkSource;
    formats: readonly Format[];
  }) {
    const { bandwidthMeter, clock, trackSelectionFactory = (options) => new AdaptiveTrackSelection(options) } = context;
    this.formats = formats;
    this.#source = source;
    this.#selection =
      formats.length > 1
        ? trackSelectionFactory({ formats, bandwidthMeter, clock, maxBufferUs: context.loadControl?.maxBufferUs })
        : new FixedTrackSelection({ format: formats[0] });
    this.#selection.enable();
  }

  /** `isDry` says that playback has used up all that was loaded. */
  follow({ playbackSpeed }: LoadingInfo, { isDry }: { isDry: boolean }): void {
    if (playbackSpeed !== this.#playbackSpeed) this.#selection.onPlaybackSpeed(playbackSpeed);
    if (isDry && !this.#isDry) this.#selection.onRebuffer();
    this.#playbackSpeed = playbackSpeed;
    this.#isDry = isDry;
  }

  choose(state: ChoiceState): Format {
    this.#selection.updateSelectedTrack(this.#describe(state));
    const format = this.#selection.getSelectedFormat();
    if (!this.formats.includes(format)) throw new TypeError('a track selection must select one of its formats');
    return format;
  }

  chunksToKeep(state: ChoiceState): number {
    return state.chunks.length ? this.#selection.evaluateQueueSize(this.#describe(state)) : 0;
  }

  shouldCancel(state: ChoiceState, format: Format, { sizeBytes, loadedBytes, elapsedUs }: ChunkTransfer): boolean {
    if (loadedBytes === sizeBytes) return false;
    const loadingChunk = { format, sizeBytes, loadedBytes, elapsedUs };
    return this.#selection.shouldCancelChunkLoad({ ...this.#describe(state), loadingChunk });
  }

  /** Returns whether another format is left. */
  exclude(format: Format): boolean {
    return this.formats.includes(format) && this.#selection.excludeTrack(format, TRACK_EXCLUSION_US);
  }

  release(): void {
    this.#selection.disable();
  }

  #describe({ playbackPositionUs, loadPositionUs, chunks }: ChoiceState): SelectionState {
    const source = this.#source;
    return {
      playbackPositionUs,
      bufferedDurationUs: Math.max(0, loadPositionUs - playbackPositionUs),
      availableDurationUs: source.availableDurationUs?.(playbackPositionUs),
      chunkDurationUs: source.chunkDurationUs,
      queue: chunks.map(({ format, startUs, endUs }) => ({ format, startTimeUs: startUs, endTimeUs: endUs })),
      upcomingChunks: source.upcomingChunks && ((format) => source.upcomingChunks?.(format, loadPositionUs) ?? []),
    };
  }
}
