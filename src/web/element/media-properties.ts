import { canPlayType } from './can-play-type.js';
import { EventQueue } from './event-queue.js';
import { MediaAttributes } from './media-attributes.js';
import type { PlayerMediaError } from './media-error.js';
import { type MediaFacts, NO_FACTS } from './media-facts.js';
import { NetworkState, ReadyState } from './media-states.js';
import type { MediaStatus } from './media-status.js';
import type { StreamType } from './media-time.js';
import { SoundSettings } from './sound-settings.js';
import { RangeList } from './time-ranges.js';
import type { PlayerAudioTrack } from './tracks/audio-tracks.js';
import { ElementTracks } from './tracks/element-tracks.js';
import type { PlayerTextTrack } from './tracks/text-tracks.js';
import type { TrackList } from './tracks/track-list.js';
import type { VideoRenditionList } from './tracks/video-renditions.js';

/** The state of `<video>`. None of it makes a player, so an element without a source costs little. */
export class MediaProperties extends MediaAttributes {
  /** @internal */
  protected readonly queue = new EventQueue(this);
  /** @internal Its queue is its own, since a new load drops the events of the old. */
  protected readonly sound = new SoundSettings(new EventQueue(this));
  /** @internal */
  protected readonly tracks = new ElementTracks();
  /** @internal Set while there is a player. */
  protected status: MediaStatus | undefined;

  /** Empty for an item that is not a URL. */
  get currentSrc(): string {
    const uri = this.status?.player.getCurrentMediaItem()?.uri;
    return typeof uri === 'string' ? uri : '';
  }

  get error(): PlayerMediaError | null {
    return this.status?.error ?? null;
  }

  get networkState(): number {
    return this.status?.networkState ?? NetworkState.EMPTY;
  }

  get readyState(): number {
    return this.status?.readyState ?? ReadyState.NOTHING;
  }

  get paused(): boolean {
    return !this.status?.player.getPlayWhenReady() || this.status.player.isReleased();
  }

  /** Whether the whole playlist has ended. */
  get ended(): boolean {
    return this.status?.isEnded ?? false;
  }

  get seeking(): boolean {
    return this.status?.isSeeking ?? false;
  }

  get duration(): number {
    return this.#facts.duration;
  }

  get videoWidth(): number {
    return this.#facts.width;
  }

  get videoHeight(): number {
    return this.#facts.height;
  }

  get streamType(): StreamType {
    return this.#facts.streamType;
  }

  /** How many seconds a live stream can be rewound: 0 if less than a minute, and `NaN` if it is not live. */
  get targetLiveWindow(): number {
    return this.#facts.targetLiveWindow;
  }

  get buffered(): TimeRanges {
    return this.status?.readyState ? this.status.time.buffered : new RangeList();
  }

  get seekable(): TimeRanges {
    const range = this.status?.readyState ? this.status.time.seekableRange : undefined;
    return new RangeList(range && [range]);
  }

  get played(): TimeRanges {
    return this.status?.time.played ?? new RangeList();
  }

  get textTracks(): TrackList<PlayerTextTrack> {
    return this.tracks.text.list;
  }

  get audioTracks(): TrackList<PlayerAudioTrack> {
    return this.tracks.audio.list;
  }

  get videoRenditions(): VideoRenditionList {
    return this.tracks.renditions;
  }

  get volume(): number {
    return this.sound.volume;
  }
  set volume(volume: number) {
    this.sound.setVolume(Number(volume), this.muted);
  }

  get muted(): boolean {
    return this.sound.muted;
  }
  set muted(muted: boolean) {
    this.sound.setVolume(this.volume, Boolean(muted));
  }

  /** From 0.25 to 4. */
  get playbackRate(): number {
    return this.sound.rate;
  }
  set playbackRate(rate: number) {
    this.sound.setRate(Number(rate));
  }

  get defaultPlaybackRate(): number {
    return this.sound.defaultRate;
  }
  set defaultPlaybackRate(rate: number) {
    this.sound.setDefaultRate(Number(rate));
  }

  get preservesPitch(): boolean {
    return this.sound.preservesPitch;
  }
  set preservesPitch(preservesPitch: boolean) {
    this.sound.setPreservesPitch(Boolean(preservesPitch));
  }

  canPlayType(type: string): CanPlayTypeResult {
    return canPlayType(String(type));
  }

  get #facts(): MediaFacts {
    return this.status?.facts ?? NO_FACTS;
  }
}
