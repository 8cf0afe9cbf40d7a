import type { Player } from '../../../player/player.js';
import { choicesOf, overrideTracks, type TrackChoice } from './track-choices.js';
import { TrackList } from './track-list.js';

const AUTOMATIC = -1;

/** One quality of an adaptive stream. */
export interface VideoRendition {
  readonly id: string;
  readonly width?: number;
  readonly height?: number;
  readonly bitrate?: number;
  readonly frameRate?: number;
  readonly codec?: string;
}

/** The qualities of the video that plays, if it has several. Its events are `addrendition`, `removerendition` and `change`. */
export class VideoRenditionList extends TrackList<VideoRendition> {
  #player: Player | undefined;
  #choice: TrackChoice | undefined;
  #selectedIndex = AUTOMATIC;

  /** @internal */
  constructor() {
    super('rendition');
  }

  /** The one that is pinned, or -1 while the player adapts. */
  get selectedIndex(): number {
    return this.#selectedIndex;
  }
  set selectedIndex(index: number) {
    if (!this.#player || !this.#choice) return;
    const { group, trackIndices } = this.#choice;
    overrideTracks(
      this.#player,
      'video',
      index in trackIndices ? { group, trackIndices: [trackIndices[index]] } : undefined,
    );
    this.follow(this.#player);
  }

  /** @internal */
  follow(player: Player | undefined): void {
    const choice = choicesOf(player, 'video').find(
      ({ isSelected, trackIndices }) => isSelected && trackIndices.length > 1,
    );
    if (choice?.key !== this.#choice?.key) this.replace(choice ? renditionsOf(choice) : []);
    this.#player = player;
    this.#choice = choice;
    const pinned = player
      ?.getTrackSelectionParameters()
      .overrides.findLast(({ group }) => group.id === choice?.group.id && group.type === 'video')?.trackIndices;
    const index = choice && pinned?.length === 1 ? choice.trackIndices.indexOf(pinned[0]) : AUTOMATIC;
    if (index !== this.#selectedIndex) this.announceChange();
    this.#selectedIndex = index;
  }
}

function renditionsOf({ group, trackIndices }: TrackChoice): VideoRendition[] {
  return trackIndices.map((index) => {
    const { width, height, bitrate, frameRate, codecs } = group.formats[index];
    return { id: String(index + 1), width, height, bitrate, frameRate, codec: codecs };
  });
}
