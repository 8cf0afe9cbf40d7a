import type { SubtitleConfiguration } from '../../model/subtitle-configuration.js';
import type { MediaPeriod, MediaPeriodId } from '../media-period.js';
import type { MediaSource, SourceContext } from '../media-source.js';
import { WrappingMediaSource } from '../wrapping-media-source.js';
import { SubtitleFile } from './subtitle-file.js';
import { SubtitledMediaPeriod } from './subtitled-media-period.js';

/** A source with subtitle files. Unlike a merge, it takes any number of periods, and leaves their tracks' ids alone. */
export class SubtitledMediaSource extends WrappingMediaSource {
  readonly #subtitles: SubtitleConfiguration[];
  /** Its periods hold this very array, and so see what is added. */
  #files: SubtitleFile[] = [];

  constructor(source: MediaSource, subtitles: readonly SubtitleConfiguration[]) {
    super(source);
    this.#subtitles = [...subtitles];
  }

  override addSubtitles(added: readonly SubtitleConfiguration[]): void {
    this.#subtitles.push(...added);
    if (this.isPrepared) this.#files.push(...added.map((subtitles) => new SubtitleFile(subtitles, this.context)));
  }

  override createPeriod(id: MediaPeriodId): MediaPeriod {
    const period = super.createPeriod(id);
    const timeline = this.getTimeline();
    const shown = timeline.getPeriodByUid(id.periodUid);
    if (id.ad || !shown) return period;
    // A live window's start moves, so there the files count from the period's.
    const originUs = timeline.getWindow(shown.windowIndex).isDynamic ? 0 : 0 - shown.positionInWindowUs;
    return new SubtitledMediaPeriod(period, this.#files, originUs);
  }

  protected override onPrepareSource(context: SourceContext): void {
    super.onPrepareSource(context);
    this.#files = this.#subtitles.map((subtitles) => new SubtitleFile(subtitles, context));
  }

  protected override onReleaseSource(): void {
    super.onReleaseSource();
    for (const file of this.#files) file.release();
    this.#files = [];
  }
}
