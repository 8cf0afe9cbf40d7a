import type { DecoderFactory } from '../../decoders/decoder-choice.js';
import { VideoTrackDecoder } from '../../decoders/video/video-track-decoder.js';
import type { Clock } from '../../model/clock.js';
import { ErrorCode, PlaybackError, toPlaybackError } from '../../model/errors.js';
import { Pacer } from '../../model/pacer.js';
import type { Picture } from '../../model/picture.js';
import type { Playout, TimedStatus, TimedTrack, TimedTurn } from '../timed-renderer.js';
import type { Screen } from './screen.js';

/** This far behind, decoding goes on from a later key frame. Media3 has the same figure, and the next. */
const VERY_LATE_US = 500_000;
/** When pictures have been dropped for this long, a late one is better than none. */
const MAX_FROZEN_US = 100_000;
/** How far ahead the next sample is looked for, and how far when the decoder holds pictures back until it comes. */
const QUIET_LEAD_US = 2_000_000;
const MAX_HELD_BACK_US = 300_000_000;
/** A decoder that gives no sign while this much is heard is given up. */
const MAX_SILENT_US = 30_000_000;

export interface VideoPlayoutOptions {
  track: TimedTrack;
  screen: Screen;
  clock: Clock;
  decoders: readonly DecoderFactory[];
  getAudioDelayUs(): number;
}

/** Decodes one picture ahead, and shows or drops it when it is due. */
export class VideoPlayout implements Playout {
  readonly #options: VideoPlayoutOptions;
  readonly #pacer: Pacer;
  #decoder: VideoTrackDecoder;
  #next: Picture | undefined;
  #hasShown = false;
  /** By the clock, since when no picture has been shown although some were due. */
  #frozenSinceUs: number | undefined;
  /** The position since which the decoder has been waited for. */
  #silentSinceUs: number | undefined;
  #state: 'decoding' | 'finished' | 'released' = 'decoding';

  constructor(options: VideoPlayoutOptions) {
    this.#options = options;
    this.#pacer = new Pacer(options.clock);
    this.#decoder = this.#createDecoder(options.track.startUs);
  }

  prepare(): void {
    this.#pacer.startSlice();
    this.#decodeNext();
  }

  render(turn: TimedTurn): TimedStatus {
    const delayUs = this.#delayUs(turn);
    const dueUs = turn.positionUs + delayUs;
    this.#pacer.startSlice();
    while (this.#state === 'decoding') {
      const picture = this.#decodeNext();
      if (!picture && this.#decoder.isEnded) this.#finish(this.#decoder.error, 'cannot be decoded');
      else if (!picture && !this.#decoder.needsSamples) return this.#awaitDecoder(turn);
      else if (!picture) return { needsSamples: !this.#isQuiet(dueUs) };
      else if (this.#hasShown && picture.timeUs > dueUs) return { nextUs: picture.timeUs - delayUs };
      else {
        this.#present(picture, dueUs, turn);
        if (!this.#mustYield()) continue;
        return this.#busy(turn);
      }
    }
    if (this.#state === 'finished') this.#discardTo(turn.positionUs);
    return {};
  }

  release(): void {
    this.#state = 'released';
    this.#next = undefined;
    this.#decoder.release();
  }

  /** Whether the track has paused or ended, so that loading on would only pile up the samples of the others. */
  #isQuiet(dueUs: number): boolean {
    const { quietUntilUs = -Infinity } = this.#options.track.stream;
    return quietUntilUs > dueUs + (this.#decoder.pendingCount ? MAX_HELD_BACK_US : QUIET_LEAD_US);
  }

  /** The start waits for the first picture alone. */
  #busy({ isOffline }: TimedTurn): TimedStatus {
    return { isBusy: isOffline || !this.#hasShown };
  }

  /** None at the start, whose picture is exact, and none that would keep the last pictures from being shown. */
  #delayUs({ positionUs, isOver }: TimedTurn): number {
    const delayUs = positionUs > this.#options.track.startUs ? this.#options.getAudioDelayUs() : 0;
    return isOver ? Math.max(0, delayUs) : delayUs;
  }

  #decodeNext(): Picture | undefined {
    this.#next ??= this.#decoder.read(this.#mustYield);
    if (this.#next || this.#decoder.needsSamples) this.#silentSinceUs = undefined;
    return this.#next;
  }

  #awaitDecoder(turn: TimedTurn): TimedStatus {
    const { positionUs } = turn;
    if (positionUs - (this.#silentSinceUs ??= positionUs) < MAX_SILENT_US) return this.#busy(turn);
    this.#finish(new PlaybackError(ErrorCode.TIMEOUT, 'its decoder gave no answer'), 'cannot be decoded');
    return {};
  }

  readonly #onProgress = (): void => {
    this.#silentSinceUs = undefined;
    this.#options.track.wake();
  };

  readonly #mustYield = (): boolean => {
    const { isSliceOver } = this.#pacer;
    if (isSliceOver) this.#onProgress();
    return isSliceOver;
  };

  #present(picture: Picture, dueUs: number, turn: TimedTurn): void {
    const { track, screen, clock } = this.#options;
    const isLate = this.#hasShown && !turn.isOffline && this.#decoder.isReplacedBy(dueUs);
    this.#next = undefined;
    if (isLate && clock.nowUs() - (this.#frozenSinceUs ??= clock.nowUs()) < MAX_FROZEN_US) screen.drop(1, track.tell);
    else this.#show(picture, turn);
    if (isLate && this.#state === 'decoding' && dueUs - picture.timeUs > VERY_LATE_US) this.#catchUp(dueUs);
  }

  #show(picture: Picture, { offsetUs, isAfterJoin }: TimedTurn): void {
    const { track, screen } = this.#options;
    if (!this.#hasShown) screen.startTrack({ isAfterJoin });
    this.#hasShown = true;
    this.#frozenSinceUs = undefined;
    // The first picture may have begun before the item did.
    const earliestUs = isAfterJoin ? track.startUs + offsetUs : 0;
    try {
      screen.show(picture, Math.max(earliestUs, picture.timeUs + offsetUs), track.tell);
    } catch (thrown) {
      this.#finish(toPlaybackError(thrown, ErrorCode.VIDEO_FRAME_PROCESSING_FAILED), 'cannot be shown');
    }
  }

  #catchUp(dueUs: number): void {
    const { track, screen } = this.#options;
    const keyFrame = track.stream.skipToKeyFrame(dueUs);
    if (!keyFrame) return;
    screen.drop(keyFrame.skippedCount + this.#decoder.pendingCount, track.tell);
    this.#decoder.release();
    this.#decoder = this.#createDecoder(keyFrame.timeUs);
  }

  #finish(error: PlaybackError | undefined, problem: string): void {
    if (this.#state === 'released') return;
    const { track } = this.#options;
    this.#state = 'finished';
    this.#decoder.release();
    // A failure to load ends the sound too, and becomes the player's error there.
    if (!error || error.itemName !== undefined || error === track.stream.error) return;
    const reason = `${this.#decoder.format?.sampleMimeType ?? 'its video'} ${problem}: ${error.message}`;
    track.tell({ type: 'trackError', error: new PlaybackError(error.errorCode, reason, { cause: error }) });
  }

  /** Samples that nobody reads would never be freed. */
  #discardTo(positionUs: number): void {
    const { stream } = this.#options.track;
    while ((stream.peek()?.timeUs ?? Infinity) <= positionUs) stream.advance();
  }

  #createDecoder(startUs: number): VideoTrackDecoder {
    const { track, decoders } = this.#options;
    const listener = {
      onProgress: this.#onProgress,
      onCorruptSample: (error: PlaybackError) => track.tell({ type: 'corruptSample', error }),
    };
    return new VideoTrackDecoder({ stream: track.stream, decoders, listener, startUs });
  }
}
