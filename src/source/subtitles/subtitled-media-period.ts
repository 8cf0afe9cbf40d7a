import type { TrackGroup } from '../../model/tracks.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import { ForwardingMediaPeriod } from '../forwarding-media-period.js';
import type { MediaPeriod } from '../media-period.js';
import { type SubtitleFile, SubtitleFileStream } from './subtitle-file.js';

/** A period with a text track for each file. The files count for nothing in its buffer, so it never waits for one. */
export class SubtitledMediaPeriod extends ForwardingMediaPeriod {
  readonly #files: readonly SubtitleFile[];
  readonly #originUs: number;
  #streams: SubtitleFileStream[] = [];

  /** `originUs` is the period's time at which the files' times are zero. */
  constructor(period: MediaPeriod, files: readonly SubtitleFile[], originUs: number) {
    super(period);
    this.#files = files;
    this.#originUs = originUs;
  }

  override get trackGroups(): readonly TrackGroup[] {
    return [...this.period.trackGroups, ...this.#files.map(groupOf)];
  }

  override selectTracks(selections: readonly TrackSelection[]): SampleStream[] {
    const files = selections.map(({ group }) =>
      this.#files.find((file, index) => groupOf(file, index).id === group.id),
    );
    const ofMedia = this.period.selectTracks(selections.filter((_, index) => !files[index]));
    let mediaIndex = 0;
    const streams = files.map((file) => (file ? new SubtitleFileStream(file, this.#originUs) : ofMedia[mediaIndex++]));
    this.#streams = streams.filter((_, index): _ is SubtitleFileStream => files[index] !== undefined);
    return streams;
  }

  override seekToUs(positionUs: number): void {
    this.period.seekToUs(positionUs);
    for (const stream of this.#streams) stream.rewind();
  }
}

function groupOf({ format }: SubtitleFile, index: number): TrackGroup {
  return { id: `subtitles:${index}`, type: 'text', formats: [format] };
}
