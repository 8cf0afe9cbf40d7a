import type { Clock } from '../../model/clock.js';
import type { Cue } from '../../model/cue.js';
import { areEqual } from '../../model/equality.js';
import type { Format } from '../../model/format.js';
import { US_PER_SECOND } from '../../model/time.js';
import type { Playout, TimedStatus, TimedTrack, TimedTurn } from '../timed-renderer.js';
import { CueReader } from './cue-reader.js';
import type { CueSchedule } from './cue-schedule.js';

/** How long an offline output waits for a subtitle file. One that plays in real time never does. */
const MAX_OFFLINE_WAIT_US = 5 * US_PER_SECOND;

/** Shows the cues of one track, from a start until it is released, which clears them. */
export class TextPlayout implements Playout {
  readonly #track: TimedTrack;
  readonly #reader: CueReader;
  readonly #clock: Clock;
  readonly #getOffsetUs: () => number;
  #shown: readonly Cue[] = [];
  #positionUs: number;
  #cancelWait: (() => void) | undefined;
  #isWaitOver = false;

  constructor(
    track: TimedTrack,
    parsedFiles: WeakMap<Format, CueSchedule>,
    options: { clock: Clock; getOffsetUs: () => number },
  ) {
    this.#track = track;
    this.#reader = new CueReader(track, parsedFiles);
    this.#clock = options.clock;
    this.#getOffsetUs = options.getOffsetUs;
    this.#positionUs = track.startUs;
  }

  prepare(): void {
    this.#reader.readFor(this.#track.startUs - this.#getOffsetUs());
  }

  render({ positionUs, isOffline, isOver }: TimedTurn): TimedStatus {
    const { stream, startUs } = this.#track;
    const offsetUs = this.#getOffsetUs();
    // A cue that starts just where a clip ends is not part of it.
    const timeUs = Math.min(positionUs, (stream.endTimeUs ?? Infinity) - 1) - offsetUs;
    const readAgainUs = this.#reader.readFor(timeUs);
    if (isOffline && this.#mayWait()) return { isBusy: true };

    const { schedule } = this.#reader;
    const addedFromUs = schedule.takeAddedFromUs();
    // An offline output takes sound in strides, and may be ahead of a stream's subtitles.
    const missedFromUs = Math.max(startUs - offsetUs, Math.min(this.#positionUs - offsetUs, addedFromUs));
    let atUs = isOffline ? Math.min(missedFromUs, timeUs) : timeUs;
    while (atUs <= timeUs) {
      const { cues, untilUs } = schedule.at(atUs);
      this.#show(cues, atUs + offsetUs);
      atUs = untilUs;
    }
    this.#positionUs = positionUs;
    const needsSamples = isOffline && isOver && !stream.isEnded && !stream.peek();
    return { needsSamples, nextUs: Math.min(atUs, readAgainUs) + offsetUs };
  }

  release(): void {
    this.#cancelWait?.();
    this.#show([], this.#positionUs);
  }

  #show(cues: readonly Cue[], presentationTimeUs: number): void {
    if (areEqual(cues, this.#shown)) return;
    this.#shown = cues;
    this.#track.tell({ type: 'cues', cueGroup: { cues, presentationTimeUs } });
  }

  #mayWait(): boolean {
    if (!this.#reader.isWaiting) {
      this.#cancelWait?.();
      this.#cancelWait = undefined;
      return false;
    }
    // A decoder's code is sure to come or to fail. A server may trickle for ever.
    if (!this.#reader.awaitsFile) return true;
    this.#cancelWait ??= this.#clock.schedule(MAX_OFFLINE_WAIT_US, () => {
      this.#isWaitOver = true;
      this.#track.wake();
    });
    return !this.#isWaitOver;
  }
}
