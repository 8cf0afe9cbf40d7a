import { checkNumber } from '../../model/arguments.js';
import { checkSubtitles, type SubtitleConfiguration } from '../../model/subtitle-configuration.js';
import { SinglePeriodTimeline } from '../../model/timeline/list-timeline.js';
import type { Timeline } from '../../model/timeline/timeline.js';
import type { MediaPeriod } from '../media-period.js';
import { MediaSource, type SourceContext } from '../media-source.js';
import { SubtitleFile } from './subtitle-file.js';
import { SubtitledMediaPeriod } from './subtitled-media-period.js';

const NO_MEDIA: MediaPeriod = {
  trackGroups: [],
  metadata: {},
  isLocal: true,
  bufferedPositionUs: Infinity,
  bufferedBytes: 0,
  isLoadingFinished: true,
  async prepare() {},
  selectTracks: () => [],
  seekToUs() {},
  getAdjustedSeekPositionUs: (positionUs) => positionUs,
  async load() {},
  discardBuffer() {},
  release() {},
};

/** A subtitle file as a source, to follow the media in a `MergingMediaSource`. By itself, it needs a `durationUs`. */
export class SingleSampleMediaSource extends MediaSource {
  readonly #subtitles: SubtitleConfiguration;
  readonly #timeline: Timeline;
  #files: readonly SubtitleFile[] = [];

  constructor(subtitles: SubtitleConfiguration, durationUs?: number) {
    super();
    this.#subtitles = checkSubtitles('subtitles', subtitles);
    if (durationUs !== undefined) checkNumber('durationUs', durationUs, 0);
    this.#timeline = new SinglePeriodTimeline({ mediaItem: { mediaId: 'SingleSampleMediaSource' }, durationUs });
  }

  getTimeline(): Timeline {
    return this.#timeline;
  }

  async prepareWindow(): Promise<void> {}

  createPeriod(): MediaPeriod {
    return new SubtitledMediaPeriod(NO_MEDIA, this.#files, 0);
  }

  protected override onPrepareSource(context: SourceContext): void {
    this.#files = [new SubtitleFile(this.#subtitles, context)];
  }

  protected override onReleaseSource(): void {
    for (const file of this.#files) file.release();
    this.#files = [];
  }
}
