import { ErrorCode, PlaybackError } from '../../model/errors.js';
import { MatroskaEvent, MatroskaStatus } from '../../wasm/bindings/matroska.js';
import type { ExtractorInput, ExtractorOutput } from '../extractor.js';
import { PushParser } from '../push-parser.js';
import type { SeekPoint } from '../seek-points.js';
import { joinOffsetUs, type Link, LinkList } from '../link-list.js';
import { peekHeader } from './element.js';
import { Segment, TopId } from './segment.js';
import { TrackReader } from './track-reader.js';

/** How far the first frame of every track is looked for. */
const START_SEARCH = { spanUs: 2_000_000, bytes: 16 * 1024 * 1024 };
const PARSING_CODES: readonly number[] = [
  ErrorCode.PARSING_CONTAINER_MALFORMED,
  ErrorCode.PARSING_CONTAINER_UNSUPPORTED,
];

/** A walk through clusters that writes no samples. A callback ends it by returning `true`. */
export interface Survey {
  /** It starts at the first cluster from here on. */
  readonly from: number;
  /** It ends with the first window that passes this position. */
  readonly to?: number;
  /** Whether it goes on into the segments that follow. It must then start in one that is known. */
  readonly followsChain?: boolean;
  onCluster?(cluster: SeekPoint): boolean | undefined;
  /** For the leading track, with the position of the frame's cluster. */
  onKeyFrame?(point: SeekPoint): boolean;
}

/** The host's side of a `ClusterParser` in the core instance, with its tracks. */
export class ClusterReader {
  readonly tracks: readonly TrackReader[];
  /** The track by whose key frames seeks go. */
  readonly leadingTrack: TrackReader;
  readonly #exports: ExtractorOutput['core']['exports'];
  readonly #parser: PushParser;
  readonly #joinsTimes: boolean;
  readonly #links: LinkList<Segment>;
  #link: Link<Segment>;
  /** Where the segment before the present one ended. */
  #joinUs = 0;
  /** Whether seeks can lead back to a link. */
  #keepsLinks = false;
  #survey: Survey | undefined;
  #isSurveyingStart = false;

  /** With `joinsTimes`, each further segment starts where the one before ends. Precondition: `segment` has a track. */
  constructor(output: ExtractorOutput, segment: Segment, { joinsTimes }: { joinsTimes: boolean }) {
    const { tracks: entries = [], tickUs } = segment;
    this.#joinsTimes = joinsTimes;
    this.#links = new LinkList(segment);
    this.#link = this.#links.first;
    const { core } = output;
    const handle = core.exports.matroskaCreate();
    this.#exports = core.exports;
    this.#parser = new PushParser({ core, handle, onEvent: this.#onEvent });
    this.#exports.matroskaSetTick(handle, tickUs);
    this.tracks = entries.map((entry) => new TrackReader({ output, parser: handle, entry }));
    const firstOf = (type: string): TrackReader | undefined => this.tracks.find(({ entry }) => entry.type === type);
    this.leadingTrack = firstOf('video') ?? firstOf('audio') ?? this.tracks[0];
  }

  /** Of the cluster that was met last. */
  get clusterPosition(): number {
    return this.#exports.matroskaClusterPosition(this.#parser.handle);
  }

  /** The one that is being read. */
  get segment(): Segment {
    return this.#link.headers;
  }

  get firstSegment(): Segment {
    return this.#links.first.headers;
  }

  /** Where what is heard or seen ends, as far as surveys have gone. */
  get endUs(): number {
    return Math.max(...this.tracks.map((track) => track.endUs));
  }

  /** Moves the input, and takes up the segment that is known to hold `position`. */
  moveTo(input: ExtractorInput, position: number): void {
    this.#keepsLinks = this.#joinsTimes && input.access !== 'sequential';
    input.seek(position);
    this.#exports.matroskaNoteMove(this.#parser.handle);
    const link = this.#links.at(position);
    if (link !== this.#link) this.#follow(link);
  }

  /** Reads from an EBML header up to the clusters of its segment. */
  async enterNextSegment(input: ExtractorInput): Promise<void> {
    const { position } = input;
    const segment = await Segment.read(input);
    this.#joinUs = this.#exports.matroskaReachUs(this.#parser.handle);
    this.#follow(this.#links.add(position, segment, { isKept: this.#keepsLinks }));
    input.seek(segment.mediaStart);
    input.keepFrom(undefined);
  }

  /** The next bytes lie between clusters if `isInSync`. Otherwise the first cluster in them is searched for. */
  restart({ isInSync }: { isInSync: boolean }): void {
    this.#exports.matroskaRestart(this.#parser.handle, Number(isInSync), Number(this.#survey !== undefined));
  }

  /** Parses one window, and resolves with a `MatroskaStatus`. */
  async feed(input: ExtractorInput): Promise<number> {
    await this.#parser.feed(input);
    return this.#exports.matroskaStatus(this.#parser.handle);
  }

  /** Resolves with whether it came to the end of the segment. `restart` must follow before samples are read. */
  async survey(input: ExtractorInput, survey: Survey): Promise<boolean> {
    this.#survey = survey;
    try {
      this.moveTo(input, survey.from);
      this.restart({ isInSync: false });
      while (input.position < (survey.to ?? Infinity)) {
        const status = await this.feed(input);
        if (status === MatroskaStatus.READING) continue;
        if (status !== MatroskaStatus.AT_HOST_ELEMENT) return status !== MatroskaStatus.STOPPED;
        const header = await peekHeader(input);
        if (header?.id === TopId.EBML && survey.followsChain && (await this.#tryNextSegment(input))) continue;
        if (!header || header.id === TopId.EBML) return true;
        const isWhole = header.end <= (input.sizeBytes ?? -1);
        input.seek(isWhole ? header.end : header.start);
        this.restart({ isInSync: isWhole });
      }
      return false;
    } finally {
      this.#survey = undefined;
    }
  }

  /** Shows each track its first frames. Resolves with the first cluster, if there is one. */
  async surveyStart(input: ExtractorInput, from: number): Promise<SeekPoint | undefined> {
    let first: SeekPoint | undefined;
    const onCluster = (cluster: SeekPoint): boolean => {
      first ??= cluster;
      return cluster.timeUs - first.timeUs > START_SEARCH.spanUs || !this.tracks.some((track) => track.lacksStart);
    };
    this.#isSurveyingStart = true;
    await this.survey(input, { from, to: from + START_SEARCH.bytes, onCluster });
    this.#isSurveyingStart = false;
    return first;
  }

  /** Damaged headers are left for reading to fail on, once it has given what lies before them. */
  async #tryNextSegment(input: ExtractorInput): Promise<boolean> {
    try {
      await this.enterNextSegment(input);
      return true;
    } catch (thrown) {
      if (thrown instanceof PlaybackError && PARSING_CODES.includes(thrown.errorCode)) return false;
      throw thrown;
    }
  }

  /** Each track continues with the one that has its place among its type. */
  #follow(link: Link<Segment>): void {
    const { tickUs, tracks = [] } = link.headers;
    this.#link = link;
    this.#exports.matroskaSetTick(this.#parser.handle, tickUs);
    this.#exports.matroskaSetOffset(this.#parser.handle, this.#joinsTimes ? (link.offsetUs ?? NaN) : 0);
    const left = [...tracks];
    for (const track of this.tracks) {
      const index = left.findIndex(({ type }) => type === track.entry.type);
      track.follow(index < 0 ? undefined : left.splice(index, 1)[0]);
    }
  }

  #onCluster(storedUs: number): boolean {
    const link = this.#link;
    if (link.offsetUs === undefined && this.#joinsTimes) {
      link.offsetUs = joinOffsetUs({ endUs: this.#joinUs, storedUs });
      this.#exports.matroskaSetOffset(this.#parser.handle, link.offsetUs);
    }
    const timeUs = storedUs + (link.offsetUs ?? 0);
    return this.#survey?.onCluster?.({ timeUs, position: this.clusterPosition }) ?? false;
  }

  #resetClock(storedUs: number): void {
    const { handle } = this.#parser;
    const link = (this.#link = this.#links.add(this.clusterPosition, this.segment, { isKept: this.#keepsLinks }));
    link.offsetUs ??= joinOffsetUs({ endUs: this.#exports.matroskaReachUs(handle), storedUs });
    this.#exports.matroskaSetOffset(handle, link.offsetUs);
  }

  readonly #onEvent = (event: number, trackIndex: number, data: Uint8Array): number => {
    const { handle } = this.#parser;
    const track = this.tracks[trackIndex];
    const timeUs = this.#exports.matroskaTimeUs(handle);
    if (event === MatroskaEvent.TEXT_FRAME) {
      track.writeText(data, timeUs, this.#exports.matroskaDurationUs(handle));
      return 0;
    }
    if (event === MatroskaEvent.EARLY_FRAME) {
      track.noteEarlyFrame(data, this.#isSurveyingStart ? timeUs : undefined);
      return Number(this.#isSurveyingStart && !this.tracks.some((each) => each.lacksStart));
    }
    if (event === MatroskaEvent.CLOCK_RESET) {
      if (this.#joinsTimes) this.#resetClock(timeUs);
      return 0;
    }
    if (event === MatroskaEvent.CLUSTER) return Number(this.#onCluster(timeUs));
    const point = { timeUs, position: this.clusterPosition };
    return Number(track === this.leadingTrack && (this.#survey?.onKeyFrame?.(point) ?? false));
  };
}
