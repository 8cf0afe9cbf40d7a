import type { Cancellation } from '../../model/cancellation.js';
import type { DrmConfiguration } from '../../model/drm-configuration.js';
import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import { ForwardingMediaPeriod } from '../forwarding-media-period.js';
import type { LoadingInfo, MediaPeriod, MediaPeriodId } from '../media-period.js';
import type { MediaSource } from '../media-source.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { clearFormatOf, DecryptingStream } from './decrypting-stream.js';
import { KeyRing } from './key-ring.js';

const CLEAR_KEY = 'org.w3.clearkey';

/** Another source with its samples decrypted, so that renderers and decoders need know nothing of encryption. */
export class ClearKeyMediaSource extends WrappingMediaSource {
  readonly #drm: DrmConfiguration;

  constructor(source: MediaSource, drm: DrmConfiguration) {
    super(source);
    this.#drm = drm;
  }

  override async prepareWindow(windowUid: string, cancellation: Cancellation): Promise<void> {
    const { keySystem = CLEAR_KEY } = this.#drm;
    if (keySystem === CLEAR_KEY) return this.source.prepareWindow(windowUid, cancellation);
    throw new PlaybackError(
      ErrorCode.DRM_SCHEME_UNSUPPORTED,
      `the key system ${keySystem} is not supported, only ${CLEAR_KEY}`,
    );
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    return new DecryptingMediaPeriod(this.source.createPeriod(id), new KeyRing(this.#drm, this.context));
  }
}

class DecryptingMediaPeriod extends ForwardingMediaPeriod {
  readonly #keys: KeyRing;
  #groups: readonly TrackGroup[] = [];
  #seekPositionUs = 0;

  constructor(period: MediaPeriod, keys: KeyRing) {
    super(period);
    this.#keys = keys;
  }

  override get trackGroups(): readonly TrackGroup[] {
    return this.#groups;
  }

  /** Samples do not count while a key is awaited, or a stream that gives none would seem to have ended. */
  override get bufferedPositionUs(): number {
    return this.#keys.pending ? this.#seekPositionUs : this.period.bufferedPositionUs;
  }

  /** A key is something to load, so that its arrival wakes the player. */
  override get isLoadingFinished(): boolean {
    return this.period.isLoadingFinished && !this.#keys.pending;
  }

  override async prepare(positionUs: number): Promise<void> {
    await this.period.prepare(positionUs);
    this.#groups = this.period.trackGroups.map((group) => ({ ...group, formats: group.formats.map(clearFormatOf) }));
  }

  override selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    const own = selections.map((selection) => ({
      ...selection,
      group: this.period.trackGroups[this.#groups.indexOf(selection.group)],
    }));
    // Asked for now, so that the keys load beside the media.
    for (const { drmInitData } of own.flatMap(({ group, trackIndices }) =>
      trackIndices.map((index) => group.formats[index]),
    )) {
      if (drmInitData?.defaultKeyId) this.#keys.get(drmInitData.defaultKeyId);
    }
    return this.period.selectTracks(own).map((stream) => new DecryptingStream(stream, this.#keys));
  }

  override seekToUs(positionUs: number): void {
    this.#seekPositionUs = positionUs;
    this.period.seekToUs(positionUs);
  }

  override load(info: LoadingInfo): Promise<void> {
    return (this.period.isLoadingFinished && this.#keys.pending) || this.period.load(info);
  }

  override release(): void {
    this.#keys.release();
    this.period.release();
  }
}
