import { closedError } from '../../datasource/errors.js';
import { Cancellation } from '../../model/cancellation.js';
import { blameItem } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import { resolveSeekPositionUs, type SeekParameters } from '../../model/seek-parameters.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import type { LoadingInfo, MediaPeriod } from '../media-period.js';
import type { SourceContext } from '../media-source.js';
import { ChunkSampleStream } from './chunk-sample-stream.js';
import type { ChunkSource } from './chunk-source.js';

/** How far a stream may run ahead of the hindmost, whose chunks need the network more. */
const MAX_LEAD_US = 4_000_000;
/** Text and metadata are cheap, and must be there before their time comes. */
const SPARSE_LEAD_US = 10_000_000;

/** A track group, and where its samples come from. */
export interface ChunkTrackGroup {
  readonly group: TrackGroup;
  readonly stream: ChunkSampleStream;
  /** Among the container's tracks of the group's type. Default: 0. */
  readonly ordinal?: number;
  /** For each of the group's formats, the source's format that holds it. Default: the group's own formats. */
  readonly chunkFormats?: readonly Format[];
  /**
   * It comes along in the chunks that another group's selection asks for. Selected alone, it loads its `chunkFormats`,
   * or without them the source's format of the lowest bit rate.
   */
  readonly isEmbedded?: boolean;
}

export interface ChunkPreparation {
  /** Where playback will start. */
  readonly positionUs: number;
  /** The period releases the stream. It costs nothing until it loads. */
  createStream(source: ChunkSource): ChunkSampleStream;
  /** Comes with the period's release. */
  readonly cancellation: Cancellation;
}

export interface ChunkMediaPeriodOptions {
  context: SourceContext;
  itemName: string;
  isLocal: boolean;
  metadata?: MediaMetadata;
  describeTracks(preparation: ChunkPreparation): readonly ChunkTrackGroup[] | Promise<readonly ChunkTrackGroup[]>;
  /** The starts of the chunks on either side, in the leading selected stream, where these start with key frames. */
  keyFramesAround?(positionUs: number, source: ChunkSource): readonly number[];
  onRelease?(): void;
}

/** A period whose tracks come in chunks, from streams that load side by side. */
export class ChunkMediaPeriod implements MediaPeriod {
  trackGroups: readonly TrackGroup[] = [];
  readonly metadata: MediaMetadata;
  readonly isLocal: boolean;
  readonly #options: ChunkMediaPeriodOptions;
  readonly #cancellation = new Cancellation();
  readonly #streams: ChunkSampleStream[] = [];
  #groups: readonly ChunkTrackGroup[] = [];
  /** The selected streams that playback waits for: those with sound or pictures, if there are any. */
  #leading: readonly ChunkSampleStream[] = [];
  /** The other selected streams, which follow these unasked. */
  #trailing: readonly ChunkSampleStream[] = [];
  #info: LoadingInfo = { playbackPositionUs: 0, playbackSpeed: 1 };
  #waiting: (() => void)[] = [];

  constructor(options: ChunkMediaPeriodOptions) {
    this.#options = options;
    this.metadata = options.metadata ?? {};
    this.isLocal = options.isLocal;
  }

  get loadsTracksApart(): boolean {
    return this.#leading.length > 1;
  }

  get bufferedPositionUs(): number {
    const positionsUs = this.#leading.map((stream) => stream.bufferedPositionUs);
    return positionsUs.length ? Math.min(...positionsUs) : Infinity;
  }

  get bufferedBytes(): number {
    return this.#streams.reduce((sum, stream) => sum + stream.bufferedBytes, 0);
  }

  get isLoadingFinished(): boolean {
    return this.#leading.every((stream) => stream.isFinished);
  }

  async prepare(positionUs: number): Promise<void> {
    const { context, itemName } = this.#options;
    const cancellation = this.#cancellation;
    const createStream = (source: ChunkSource): ChunkSampleStream => {
      if (cancellation.isCancelled) throw closedError();
      const stream = new ChunkSampleStream({ context, source, itemName });
      this.#streams.push(stream);
      return stream;
    };
    try {
      this.#groups = await this.#options.describeTracks({ positionUs, createStream, cancellation });
    } catch (thrown) {
      throw blameItem(itemName, thrown);
    }
    this.trackGroups = this.#groups.map(({ group }) => group);
    for (const stream of this.#streams) stream.onProgress = () => this.#onProgress();
  }

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    const chosen = selections.map(({ group, trackIndices }) => ({ ...this.#groupOf(group), trackIndices }));
    const sampleStreams: SampleStream[] = [];
    for (const stream of this.#streams) {
      const own = chosen.filter((choice) => choice.stream === stream);
      const wanted = own.map(({ group: { type, formats }, ordinal = 0 }) => ({ type, ordinal, formats }));
      stream.select(wanted, formatsToLoad(own)).forEach((track, i) => (sampleStreams[chosen.indexOf(own[i])] = track));
    }
    const selected = [...new Set(chosen.map(({ stream }) => stream))];
    const dense = selected.filter((stream) => stream.isDense);
    this.#leading = dense.length ? dense : selected;
    this.#trailing = selected.filter((stream) => !this.#leading.includes(stream));
    return sampleStreams;
  }

  seekToUs(positionUs: number): void {
    this.#info = { ...this.#info, playbackPositionUs: positionUs };
    for (const stream of [...this.#leading, ...this.#trailing]) stream.seekToUs(positionUs);
    this.#onProgress();
  }

  getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    const pictures = this.#groups.find(({ group, stream }) => group.type === 'video' && this.#leading.includes(stream));
    const stream = pictures?.stream ?? this.#leading.at(0);
    const keyFramesUs = (stream && this.#options.keyFramesAround?.(positionUs, stream.source)) ?? [];
    return resolveSeekPositionUs(positionUs, keyFramesUs, parameters);
  }

  load(info: LoadingInfo): Promise<void> {
    this.#info = info;
    const unfinished = this.#leading.filter((stream) => !stream.isFinished);
    const hindmostUs = Math.min(...unfinished.map((stream) => stream.bufferedPositionUs));
    const due = unfinished.filter((stream) => stream.bufferedPositionUs <= hindmostUs + MAX_LEAD_US);
    if (!due.length || this.#cancellation.isCancelled) return Promise.resolve();
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      for (const stream of due) stream.continueLoading(info);
    });
  }

  discardBuffer(positionUs: number): void {
    for (const stream of [...this.#leading, ...this.#trailing]) stream.discardBuffer(positionUs);
  }

  release(): void {
    if (this.#cancellation.isCancelled) return;
    this.#leading = this.#trailing = [];
    this.#cancellation.cancel();
    for (const stream of this.#streams) stream.release();
    this.#onProgress();
    this.#options.onRelease?.();
  }

  #groupOf({ id }: TrackGroup): ChunkTrackGroup {
    const found = this.#groups.find(({ group }) => group.id === id);
    if (!found) throw new RangeError(`the period has no track group with the id ${id}`);
    return found;
  }

  #onProgress(): void {
    this.#spreadFailure();
    const wantedUs = this.bufferedPositionUs + SPARSE_LEAD_US;
    for (const stream of this.#trailing) if (stream.bufferedPositionUs < wantedUs) stream.continueLoading(this.#info);
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  /** Playback cannot pass a stream that has failed, so the others load only as far. */
  #spreadFailure(): void {
    const failed = this.#leading.find((stream) => stream.error && stream.isDense);
    if (!failed) return;
    for (const stream of this.#leading) {
      if (stream.bufferedPositionUs > failed.bufferedPositionUs) stream.fail(failed.error);
    }
  }
}

/** Which of its source's formats a stream may load, for the groups that are selected in it. */
function formatsToLoad(chosen: readonly (ChunkTrackGroup & Pick<TrackSelection, 'trackIndices'>)[]): Format[] {
  const byRank = [
    ...chosen.filter(({ isEmbedded, group }) => !isEmbedded && group.type === 'video'),
    ...chosen.filter(({ isEmbedded }) => !isEmbedded),
    ...chosen.filter(({ chunkFormats }) => chunkFormats),
  ];
  if (byRank.length) {
    const { group, chunkFormats = group.formats, trackIndices } = byRank[0];
    return [...new Set(trackIndices.map((index) => chunkFormats[index]))];
  }
  const formats = chosen.at(0)?.stream.source.formats ?? [];
  return [...formats].sort((a, b) => (a.bitrate ?? 0) - (b.bitrate ?? 0)).slice(0, 1);
}
