import { MetadataMerger } from '../../extractors/metadata/metadata-merger.js';
import { isDense } from '../../model/format.js';
import type { MediaMetadata } from '../../model/media-metadata.js';
import type { SeekParameters } from '../../model/seek-parameters.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import { type LoadingInfo, type MediaPeriod, metadataOf } from '../media-period.js';

/** How far a child may load ahead of the slowest, so that a fast one neither waits for each load nor fills the buffer. */
const MAX_LEAD_US = US_PER_SECOND;

/** The tracks of several periods that share one time. Only those with a selected track load. */
export class MergingMediaPeriod implements MediaPeriod {
  trackGroups: readonly TrackGroup[] = [];
  readonly #children: readonly MediaPeriod[];
  /** By the id that we give the group. */
  readonly #origins = new Map<string, { child: MediaPeriod; group: TrackGroup }>();
  readonly #loads = new Map<MediaPeriod, Promise<void>>();
  readonly #metadataMerger = new MetadataMerger();
  #selected: readonly MediaPeriod[] = [];
  /** The children that give sound or pictures. */
  #leading: readonly MediaPeriod[] = [];

  constructor(children: readonly MediaPeriod[]) {
    this.#children = children;
  }

  /** Earlier children win. */
  get metadata(): MediaMetadata {
    return this.#metadataMerger.merge(this.#children.map((child) => child.metadata));
  }

  get isLocal(): boolean {
    return this.#selected.every((child) => child.isLocal);
  }

  get loadsTracksApart(): boolean {
    return this.#leading.length > 1 || this.#leading.some((child) => child.loadsTracksApart);
  }

  get bufferedPositionUs(): number {
    return leastBufferedUs(this.#selected);
  }

  get bufferedBytes(): number {
    return this.#children.reduce((sum, child) => sum + child.bufferedBytes, 0);
  }

  get isLoadingFinished(): boolean {
    return this.#selected.every((child) => child.isLoadingFinished);
  }

  async prepare(positionUs: number): Promise<void> {
    await Promise.all(this.#children.map(async (child) => child.prepare(positionUs)));
    this.trackGroups = this.#children.flatMap((child, index) =>
      child.trackGroups.map((group) => {
        const id = `${index}:${group.id}`;
        this.#origins.set(id, { child, group });
        return { ...group, id };
      }),
    );
  }

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    const routes = selections.map((selection, index) => {
      const origin = this.#origins.get(selection.group.id);
      if (!origin) throw new RangeError(`there is no track group ${selection.group.id}`);
      return { index, child: origin.child, selection: { ...selection, group: origin.group } };
    });
    const streams = new Array<SampleStream>(selections.length);
    for (const child of this.#children) {
      const own = routes.filter((route) => route.child === child);
      child.selectTracks(own.map((route) => route.selection)).forEach((stream, i) => (streams[own[i].index] = stream));
    }
    this.#selected = this.#children.filter((child) => routes.some((route) => route.child === child));
    const dense = routes.filter(({ selection }) => isDense(selection.group.type));
    this.#leading = [...new Set(dense.map(({ child }) => child))];
    return streams;
  }

  seekToUs(positionUs: number): void {
    for (const child of this.#selected) child.seekToUs(positionUs);
  }

  getAdjustedSeekPositionUs(positionUs: number, parameters: SeekParameters): number {
    return this.#selected.at(0)?.getAdjustedSeekPositionUs(positionUs, parameters) ?? positionUs;
  }

  async load(info: LoadingInfo): Promise<void> {
    const unfinished = this.#selected.filter((child) => !child.isLoadingFinished);
    const limitUs = leastBufferedUs(unfinished) + MAX_LEAD_US;
    for (const child of unfinished) {
      if (this.#loads.has(child) || child.bufferedPositionUs > limitUs) continue;
      const load = child.load(info).finally(() => this.#loads.delete(child));
      this.#loads.set(child, load);
    }
    if (unfinished.length) await Promise.race(this.#loads.values());
  }

  metadataAt(positionUs: number): MediaMetadata {
    return this.#metadataMerger.merge(this.#children.map((child) => metadataOf(child, positionUs)));
  }

  discardBuffer(positionUs: number): void {
    for (const child of this.#selected) child.discardBuffer(positionUs);
  }

  onPlayed(error: Error | undefined): void {
    for (const child of this.#children) child.onPlayed?.(error);
  }

  release(): void {
    for (const child of this.#children) child.release();
  }
}

function leastBufferedUs(periods: readonly MediaPeriod[]): number {
  return Math.min(...periods.map((period) => period.bufferedPositionUs));
}
