// The top-level elements of a segment but its clusters, RFC 9559 sections 5.1 and 6.
import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import { tooLarge } from '../../model/limits.js';
import { type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';
import type { ExtractorInput } from '../extractor.js';
import type { SeekPoint } from '../seek-points.js';
import { readAttachments } from './attachments.js';
import { parseChapters } from './chapters.js';
import { parseCues } from './cues.js';
import { type Element, type ElementHeader, loadElement, peekHeader } from './element.js';
import { MAX_CHILDREN, MAX_ELEMENT_BYTES, MAX_SOUGHT_ELEMENTS } from './limits.js';
import { parseTags } from './tags.js';
import { parseTracks, type TrackEntry } from './track-entry.js';

export const TopId = {
  EBML: 0x1a45dfa3,
  SEGMENT: 0x18538067,
  SEEK_HEAD: 0x114d9b74,
  INFO: 0x1549a966,
  TRACKS: 0x1654ae6b,
  CLUSTER: 0x1f43b675,
  CUES: 0x1c53bb6b,
  CHAPTERS: 0x1043a770,
  TAGS: 0x1254c367,
  ATTACHMENTS: 0x1941a469,
} as const;

const Id = {
  DOC_TYPE: 0x4282,
  SEEK: 0x4dbb,
  SEEK_ID: 0x53ab,
  SEEK_POSITION: 0x53ac,
  TIMESTAMP_SCALE: 0x2ad7b1,
  DURATION: 0x4489,
  TITLE: 0x7ba9,
} as const;

const { SEEK_HEAD, INFO, TRACKS, CUES, CHAPTERS, TAGS, ATTACHMENTS } = TopId;
const READ_IDS = new Set<number | undefined>([SEEK_HEAD, INFO, TRACKS, CUES, CHAPTERS, TAGS, ATTACHMENTS]);
const VOID = 0xec;
const CRC_32 = 0xbf;
const DEFAULT_TICK_US = 1000;
const MAX_EBML_HEADER_BYTES = 4096;
/** A longer duration is a placeholder. */
const MAX_DURATION_US = 2 ** 48;

/** Gathers what the elements of one segment say, in whatever order they are met. */
export class Segment {
  readonly docType: string;
  /** Of its body, from which its own positions count. */
  readonly start: number;
  /** `Infinity` if it is not known. */
  readonly end: number;
  /** Where the elements before the clusters end. */
  mediaStart: number;
  tickUs = DEFAULT_TICK_US;
  durationUs: number | undefined;
  tracks: readonly TrackEntry[] | undefined;
  #hasInfo = false;
  #cues: Element | undefined;
  /** Tags and chapters, which wait until the tracks and the start are known. */
  #unreported: Element[] = [];
  #metadata: MediaMetadata = {};
  /** Ids by position, from SeekHead elements. */
  readonly #listed = new Map<number, number>();
  readonly #visited = new Set<number>();

  private constructor(docType: string, { start, end }: ElementHeader) {
    this.docType = docType;
    this.start = this.mediaStart = start;
    // A writer that was stopped early has left a size of zero.
    this.end = end > start ? end : Infinity;
  }

  /** Reads from an EBML header up to the first cluster, the first damage or the end of the input. */
  static async read(input: ExtractorInput): Promise<Segment> {
    const ebml = await peekHeader(input);
    const isHeader = ebml?.id === TopId.EBML && ebml.end - ebml.start <= MAX_EBML_HEADER_BYTES;
    const fields = isHeader ? await loadElement(input, ebml) : undefined;
    if (!fields) throw malformedContainer('its EBML header is damaged or cut short');
    const docType = fields.text(Id.DOC_TYPE) ?? 'matroska';
    if (docType !== 'matroska' && docType !== 'webm')
      throw unsupportedContainer('it is EBML, but not Matroska or WebM');

    let header = await peekHeader(input);
    for (; header && header.id !== TopId.SEGMENT && header.end < Infinity; header = await peekHeader(input)) {
      input.seek(header.end);
    }
    if (header?.id !== TopId.SEGMENT) throw malformedContainer('it has no Segment element');
    const segment = new Segment(docType, header);
    await segment.#readUpToClusters(input);
    return segment;
  }

  /** Whether all is known that reading the clusters needs. */
  get isComplete(): boolean {
    return this.#hasInfo && this.tracks !== undefined;
  }

  /** The position of the first listed element after the cluster at `clusterPosition`, or `Infinity`. */
  trailerStart(clusterPosition: number): number {
    const from = Math.max(clusterPosition, this.mediaStart);
    return Math.min(...[...this.#listed.keys()].filter((position) => position > from));
  }

  /** Whether another segment starts where this one ends. Moves the input. */
  async isFollowed(input: ExtractorInput): Promise<boolean> {
    if (this.end >= (input.sizeBytes ?? 0)) return false;
    input.seek(this.end);
    return (await peekHeader(input))?.id === TopId.EBML;
  }

  /** Takes in the element at the input's position, unless it has already. Leaves the input anywhere within it. */
  async readElement(input: ExtractorInput, header: ElementHeader): Promise<void> {
    const { id, start, end } = header;
    if (!READ_IDS.has(id) || this.#visited.has(input.position) || end === Infinity) return;
    const { position } = input;
    if (id === ATTACHMENTS) this.#metadata = mergeMetadata(this.#metadata, await readAttachments(input, header));
    else if (end - start <= MAX_ELEMENT_BYTES) this.#take(await loadElement(input, header));
    else if (id === INFO || id === TRACKS) {
      throw unsupportedContainer(tooLarge('the Info or Tracks element', MAX_ELEMENT_BYTES));
    }
    if (this.#visited.size < MAX_CHILDREN) this.#visited.add(position);
  }

  /** Reads what SeekHead elements list, nearest first. With `onlyUntilComplete`, it stops as soon as it can. */
  async readListed(input: ExtractorInput, { onlyUntilComplete }: { onlyUntilComplete: boolean }): Promise<void> {
    const tried = new Set<number>();
    while (!(onlyUntilComplete && this.isComplete)) {
      const left = [...this.#listed].filter(([position, id]) => {
        const isWanted = !onlyUntilComplete || id === SEEK_HEAD || id === INFO || id === TRACKS;
        const isReachable = position >= this.mediaStart && position < (input.sizeBytes ?? Infinity);
        return isWanted && isReachable && !tried.has(position) && !this.#visited.has(position);
      });
      if (!left.length) return;
      const position = Math.min(...left.map(([at]) => at));
      tried.add(position);
      input.seek(position);
      const header = await peekHeader(input);
      if (header && header.id === this.#listed.get(position)) await this.readElement(input, header);
    }
  }

  /** The cue points of a track, if cues were read since the last call. */
  takeCuePoints(trackNumber: number): SeekPoint[] | undefined {
    const cues = this.#cues;
    this.#cues = undefined;
    return cues && parseCues(cues, { trackNumber, tickUs: this.tickUs, segmentStart: this.start });
  }

  /** What was read since the last call. A title among the tags wins over the segment's. */
  takeMetadata(startTimeUs: number): MediaMetadata {
    const hasOneTrack = this.tracks?.length === 1;
    const parts = this.#unreported.map((element) =>
      element.id === TAGS ? parseTags(element, { hasOneTrack }) : { chapters: parseChapters(element, startTimeUs) },
    );
    const metadata = [...parts, this.#metadata].reduce(mergeMetadata, {});
    this.#unreported = [];
    this.#metadata = {};
    return metadata;
  }

  async #readUpToClusters(input: ExtractorInput): Promise<void> {
    for (;;) {
      input.seek(this.mediaStart);
      input.keepFrom(this.mediaStart);
      const header = await peekHeader(input);
      if (!header || header.id === TopId.CLUSTER || header.id === TopId.EBML) return;
      // Once the tracks are known, what is not understood is left to the search for a cluster.
      const isKnown = READ_IDS.has(header.id) || header.id === VOID || header.id === CRC_32;
      if ((!isKnown && this.tracks) || header.end === Infinity || header.end > (input.sizeBytes ?? Infinity)) return;
      input.keepFrom(undefined);
      await this.readElement(input, header);
      this.mediaStart = header.end;
    }
  }

  #take(element: Element | undefined): void {
    if (element?.id === SEEK_HEAD) this.#takeSeekHead(element);
    else if (element?.id === INFO) this.#takeInfo(element);
    else if (element?.id === TRACKS) this.tracks ??= parseTracks(element, this.docType);
    else if (element?.id === CUES) this.#cues ??= element;
    else if (element && this.#unreported.length < MAX_SOUGHT_ELEMENTS) this.#unreported.push(element);
  }

  #takeSeekHead(seekHead: Element): void {
    for (const seek of seekHead.all(Id.SEEK)) {
      const [id, offset] = [seek.unsigned(Id.SEEK_ID), seek.unsigned(Id.SEEK_POSITION)];
      if (!id || !READ_IDS.has(id) || offset === undefined || this.#listed.size === MAX_SOUGHT_ELEMENTS) continue;
      if (Number.isSafeInteger(this.start + offset)) this.#listed.set(this.start + offset, id);
    }
  }

  #takeInfo(info: Element): void {
    if (this.#hasInfo) return;
    this.#hasInfo = true;
    this.tickUs = (info.unsigned(Id.TIMESTAMP_SCALE) ?? 0) / 1000 || DEFAULT_TICK_US;
    const durationUs = Math.round((info.float(Id.DURATION) ?? 0) * this.tickUs);
    if (durationUs > 0 && durationUs < MAX_DURATION_US) this.durationUs = durationUs;
    this.#metadata = mergeMetadata(this.#metadata, { title: info.text(Id.TITLE) });
  }
}
