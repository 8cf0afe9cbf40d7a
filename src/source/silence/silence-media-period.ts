import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { type Sample, SampleFlag } from '../../model/sample.js';
import { framesToUs, usToFrames } from '../../model/time.js';
import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import type { MediaPeriod } from '../media-period.js';

const SAMPLE_RATE = 44_100;
const BYTES_PER_FRAME = 4;
const FRAMES_PER_SAMPLE = 1024;

/** Media3's. */
const SILENCE_FORMAT: Format = {
  sampleMimeType: MimeType.AUDIO_RAW,
  pcmEncoding: 's16le',
  sampleRate: SAMPLE_RATE,
  channelCount: 2,
  isSilence: true,
};

/** Has nothing to load, and is its own stream. */
export class SilenceMediaPeriod implements MediaPeriod, SampleStream {
  readonly trackGroups: readonly TrackGroup[] = [{ id: '0', type: 'audio', formats: [SILENCE_FORMAT] }];
  readonly metadata = {};
  readonly isLocal = true;
  readonly bufferedPositionUs = Infinity;
  readonly bufferedBytes = 0;
  readonly isLoadingFinished = true;
  readonly error = undefined;
  readonly #frameCount: number;
  #zeros: Uint8Array | undefined;
  #frame = 0;

  constructor(durationUs: number) {
    this.#frameCount = usToFrames(durationUs, SAMPLE_RATE);
  }

  get isEnded(): boolean {
    return this.#frame >= this.#frameCount;
  }

  async prepare(): Promise<void> {}

  selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    return selections.map(() => this);
  }

  seekToUs(positionUs: number): void {
    this.#frame = usToFrames(positionUs, SAMPLE_RATE);
  }

  getAdjustedSeekPositionUs(positionUs: number): number {
    return positionUs;
  }

  async load(): Promise<void> {}

  discardBuffer(): void {}

  release(): void {}

  peek(): Sample | undefined {
    if (this.isEnded) return undefined;
    this.#zeros ??= new Uint8Array(FRAMES_PER_SAMPLE * BYTES_PER_FRAME);
    return {
      timeUs: framesToUs(this.#frame, SAMPLE_RATE),
      flags: SampleFlag.KEY_FRAME,
      format: SILENCE_FORMAT,
      data: this.#zeros.subarray(0, Math.min(FRAMES_PER_SAMPLE, this.#frameCount - this.#frame) * BYTES_PER_FRAME),
      trimStartFrames: 0,
      trimEndFrames: 0,
      encryptionData: undefined,
    };
  }

  advance(): void {
    this.#frame += FRAMES_PER_SAMPLE;
  }
}
