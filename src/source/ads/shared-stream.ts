import { areEqual } from '../../model/equality.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import type { TrackSelection } from '../../trackselection/track-selector.js';
import type { LoadingInfo, MediaPeriod } from '../media-period.js';
import type { MediaSource } from '../media-source.js';

/** Loading on for this much is taken to be cheaper than a new request: ahead of time, and while playback waits. */
const LOAD_ON_US = { ahead: 10_000_000, waiting: 2_000_000 };

/** A user of a shared stream. */
export interface StreamReader {
  /** In the stream's time. */
  readonly streamStartUs: number;
  /** The reader before it has left. */
  onFirst(): void;
}

/** One period that several readers play in turn, each from where the one before stopped or later. */
export class SharedStream {
  readonly period: MediaPeriod;
  /** In the order of play. */
  readonly readers: StreamReader[] = [];
  /** The one whose samples `streams` give. */
  reader: StreamReader | undefined;
  streams: readonly SampleStream[] = [];
  #selections: readonly TrackSelection[] | undefined;
  #preparation: Promise<void> | undefined;
  #loading: Promise<void> | undefined;

  constructor(period: MediaPeriod) {
    this.period = period;
  }

  /** Whether it has been prepared with success, and read. */
  get isInUse(): boolean {
    return this.#selections !== undefined;
  }

  prepare(positionUs: number): Promise<void> {
    return (this.#preparation ??= this.period.prepare(positionUs));
  }

  /** How much is yet to be loaded before `positionUs`. */
  shortfallUs(positionUs: number): number {
    return this.period.isLoadingFinished ? 0 : Math.max(0, positionUs - this.period.bufferedPositionUs);
  }

  /** A seek to just past the buffer would start loading anew, so it is better to wait for loading to get there. */
  isAboutToLoad(positionUs: number): boolean {
    const shortfallUs = this.isInUse ? this.shortfallUs(positionUs) : 0;
    return shortfallUs > 0 && shortfallUs < LOAD_ON_US.waiting;
  }

  handTo(reader: StreamReader, selections: readonly TrackSelection[]): void {
    if (!areEqual(selections, this.#selections)) this.streams = this.period.selectTracks(selections);
    this.#selections = selections;
    this.reader = reader;
    this.period.seekToUs(reader.streamStartUs);
  }

  load(info: LoadingInfo): Promise<void> {
    return (this.#loading ??= this.period.load(info).finally(() => (this.#loading = undefined)));
  }

  leave(reader: StreamReader): void {
    const index = this.readers.indexOf(reader);
    if (index < 0) return;
    this.readers.splice(index, 1);
    if (index === 0) this.readers.at(0)?.onFirst();
  }
}

/** The open streams of one source, so that its media is loaded once however often ads break it up. */
export class SharedStreams {
  readonly #streams = new Map<SharedStream, string>();
  #userCount = 0;

  /** The stream that goes on to `streamUs`, or else a new one. */
  streamFor(source: MediaSource, periodUid: string, streamUs: number): SharedStream {
    const { isSeekable } = source.getTimeline().getWindow(0);
    const latest = [...this.#streams].findLast(([, uid]) => uid === periodUid)?.[0];
    const follows = latest?.isInUse && streamUs > (latest.readers.at(-1)?.streamStartUs ?? -Infinity);
    if (follows && !(isSeekable && latest.shortfallUs(streamUs) > LOAD_ON_US.ahead)) return latest;
    this.#closeIdle();
    const stream = new SharedStream(source.createPeriod({ periodUid }));
    this.#streams.set(stream, periodUid);
    return stream;
  }

  /** A stream without readers stays open for as long as any period of the source does, such as an ad's. */
  retain(): () => void {
    this.#userCount++;
    return () => {
      this.#userCount--;
      // The period that takes its place may be made in the same turn.
      void Promise.resolve().then(() => this.#closeIdle({ keepsLatest: this.#userCount > 0 }));
    };
  }

  closeAll(): void {
    for (const stream of this.#streams.keys()) stream.period.release();
    this.#streams.clear();
  }

  #closeIdle({ keepsLatest = false } = {}): void {
    for (const stream of [...this.#streams.keys()].slice(0, keepsLatest ? -1 : undefined)) {
      if (stream.readers.length) continue;
      this.#streams.delete(stream);
      stream.period.release();
    }
  }
}
