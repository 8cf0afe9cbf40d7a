import { areEqual } from '../../model/equality.js';
import { framesToUs } from '../../model/time.js';
import type { Progress } from '../engine/protocol.js';
import type { OutputPosition, ProgressReport } from './messages.js';

const NO_PROGRESS: Progress = {
  commandCount: 0,
  place: undefined,
  bufferedPositionUs: 0,
  contentBufferedPositionUs: 0,
  totalBufferedDurationUs: 0,
};

/** Carries the engine's last report forward by what the output has played since. */
export class ProgressEstimate {
  readonly #sampleRate: number;
  #report: ProgressReport = { progress: NO_PROGRESS, epoch: 0, playedFrames: 0 };
  /** What has been shown. A report that is a little behind must not make the position fall. */
  #floorUs = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
  }

  update(report: ProgressReport): void {
    const [old, now] = [this.#report.progress.place, report.progress.place];
    const runsOn =
      report.epoch === this.#report.epoch &&
      old &&
      now?.windowUid === old.windowUid &&
      areEqual(now.ad, old.ad) &&
      now.positionUs >= old.positionUs;
    if (!runsOn) this.#floorUs = 0;
    this.#report = report;
  }

  at({ epoch, playedFrames }: OutputPosition, speed: number): Progress {
    const { progress, ...reported } = this.#report;
    const { place, bufferedPositionUs, totalBufferedDurationUs } = progress;
    if (!place) return progress;
    const frameCount = epoch === reported.epoch ? Math.max(0, playedFrames - reported.playedFrames) : 0;
    const runUs = place.positionUs + framesToUs(frameCount * speed, this.#sampleRate);
    // What is buffered ends with the item, and only the engine can say what follows.
    const positionUs = Math.max(place.positionUs, Math.min(Math.max(runUs, this.#floorUs), bufferedPositionUs));
    this.#floorUs = positionUs;
    return {
      ...progress,
      place: { ...place, positionUs, contentPositionUs: place.ad ? place.contentPositionUs : positionUs },
      totalBufferedDurationUs: Math.max(0, totalBufferedDurationUs - (positionUs - place.positionUs)),
    };
  }
}
