// RFC 8216 sections 4.3.2 and 4.3.3.
import { MAX_SEGMENTS, tooMany } from '../../../model/limits.js';
import { US_PER_MS, US_PER_SECOND } from '../../../model/time.js';
import type { PlaylistLines, StartPoint } from './playlist-lines.js';

/** Segments are found by time, so one whose length was rounded to zero must still take some. */
const MIN_SEGMENT_US = 1000;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)T?(\d\d:\d\d:\d\d)(?:[.,](\d+))?(?:Z|([+-]\d\d):?(\d\d)?)?$/i;

export interface SegmentKey {
  /** In upper case, and never `NONE`. */
  readonly method: string;
  /** In lower case. */
  readonly keyFormat: string;
  readonly uri: string;
  /** 32 hexadecimal digits. */
  readonly iv?: string;
}

/** URIs are as written, and count from that of the playlist. */
export interface SegmentData {
  readonly uri: string;
  readonly position: number;
  readonly lengthBytes?: number;
  readonly key?: SegmentKey;
}

export interface Segment extends SegmentData {
  /** From the start of the playlist. */
  readonly offsetUs: number;
  readonly durationUs: number;
  readonly discontinuitySequence: number;
  readonly isGap: boolean;
  readonly init?: SegmentData;
  /** In Unix time, where the segment has a tag of its own. */
  readonly dateTimeMs?: number;
}

export interface MediaPlaylist {
  readonly uri: string;
  readonly segments: readonly Segment[];
  readonly durationUs: number;
  readonly targetDurationUs: number;
  /** The number of the first segment. */
  readonly mediaSequence: number;
  readonly isEnded: boolean;
  /** Whether it only grows. */
  readonly isEvent: boolean;
  readonly start?: StartPoint;
  readonly holdBackUs?: number;
  /** The Unix time of its start, counted back from the last date in it: that nearest the live edge. */
  readonly startTimeMs?: number;
}

type Draft<T> = { -readonly [K in keyof T]?: T[K] };
type Range = { readonly position?: number; readonly lengthBytes: number };

export class MediaPlaylistParser {
  readonly #lines: PlaylistLines;
  readonly #segments: Segment[] = [];
  readonly #header: Draft<MediaPlaylist> = {};
  /** What the tags say of the next segment alone. */
  #next: { durationUs?: number; range?: Range; isGap?: boolean; dateTimeMs?: number } = {};
  #durationUs = 0;
  #discontinuitySequence = 0;
  #init: SegmentData | undefined;
  #key: SegmentKey | undefined;
  #isKeyUsed = false;

  constructor(lines: PlaylistLines) {
    this.#lines = lines;
  }

  parse(): MediaPlaylist {
    const lines = this.#lines;
    const segments = this.#segments;
    while (lines.next()) {
      if (lines.tag) this.#readTag(lines);
      else this.#addSegment(lines);
    }
    const { mediaSequence = 0, isEnded = false, isEvent = false } = this.#header;
    if (isEnded && this.#next.durationUs !== undefined) throw lines.malformed('the last segment has no URI');
    if (!segments.length && (isEnded || !this.#header.targetDurationUs)) throw lines.malformed('it lists no segment');
    const targetDurationUs =
      this.#header.targetDurationUs ||
      segments.reduce((longestUs, { durationUs }) => Math.max(longestUs, durationUs), US_PER_SECOND);
    const totals = { uri: lines.uri, segments, durationUs: this.#durationUs, targetDurationUs };
    return { ...this.#header, ...totals, mediaSequence, isEnded, isEvent };
  }

  #readTag(lines: PlaylistLines): void {
    const { value } = lines;
    const header = this.#header;
    switch (lines.tag) {
      case 'EXTINF':
        this.#next.durationUs = lines.secondsAsUs(durationTextOf(value), 'the duration');
        if (this.#next.durationUs < 0) throw lines.unsupported('this is a list of files or stations, not HLS');
        break;
      case 'EXT-X-BYTERANGE':
        this.#next.range = rangeOf(lines, value);
        break;
      case 'EXT-X-GAP':
        this.#next.isGap = true;
        break;
      case 'EXT-X-PROGRAM-DATE-TIME':
        this.#next.dateTimeMs = dateTimeMsOf(lines);
        break;
      case 'EXT-X-DISCONTINUITY':
        this.#discontinuitySequence++;
        break;
      case 'EXT-X-DISCONTINUITY-SEQUENCE':
        this.#discontinuitySequence += lines.count(value, 'the discontinuity sequence');
        break;
      case 'EXT-X-KEY':
        return this.#readKey(lines);
      case 'EXT-X-MAP':
        return this.#readMap(lines);
      case 'EXT-X-TARGETDURATION':
        header.targetDurationUs = Math.max(0, lines.secondsAsUs(value, 'the target duration'));
        break;
      case 'EXT-X-MEDIA-SEQUENCE':
        header.mediaSequence = lines.count(value, 'the media sequence');
        break;
      case 'EXT-X-PLAYLIST-TYPE':
        header.isEvent = value.toUpperCase() === 'EVENT';
        header.isEnded ||= value.toUpperCase() === 'VOD';
        break;
      case 'EXT-X-ENDLIST':
        header.isEnded = true;
        break;
      case 'EXT-X-START':
        header.start = lines.startPoint();
        break;
      case 'EXT-X-SERVER-CONTROL': {
        const holdBack = lines.attributes()['HOLD-BACK'];
        if (holdBack) header.holdBackUs = lines.secondsAsUs(holdBack, 'HOLD-BACK');
      }
    }
  }

  #addSegment(lines: PlaylistLines): void {
    const { range, isGap = false, dateTimeMs } = this.#next;
    if (this.#next.durationUs === undefined) throw lines.malformed('the segment has no #EXTINF');
    if (this.#segments.length === MAX_SEGMENTS) throw lines.unsupported(tooMany('segments', MAX_SEGMENTS));
    const durationUs = Math.max(MIN_SEGMENT_US, this.#next.durationUs);
    const uri = lines.value;
    const last = this.#segments.at(-1);
    const followingPosition = last?.uri === uri ? last.position + (last.lengthBytes ?? 0) : 0;
    this.#segments.push({
      uri,
      position: range ? (range.position ?? followingPosition) : 0,
      lengthBytes: range?.lengthBytes,
      key: this.#key,
      offsetUs: this.#durationUs,
      durationUs,
      discontinuitySequence: this.#discontinuitySequence,
      isGap: isGap || range?.lengthBytes === 0,
      init: this.#init,
      dateTimeMs,
    });
    if (dateTimeMs !== undefined) this.#header.startTimeMs = dateTimeMs - this.#durationUs / US_PER_MS;
    this.#durationUs += durationUs;
    this.#next = {};
    this.#isKeyUsed = true;
  }

  #readKey(lines: PlaylistLines): void {
    const attributes = lines.attributes();
    const method = lines.required(attributes, 'METHOD').toUpperCase();
    const keyFormat = attributes.KEYFORMAT?.toLowerCase() ?? 'identity';
    // Tags in a row offer one key in several formats.
    if (!this.#isKeyUsed && this.#key?.keyFormat === 'identity' && keyFormat !== 'identity') return;
    const iv = attributes.IV?.replace(/^0x/i, '').padStart(32, '0');
    if (iv && !/^[\da-f]{32}$/i.test(iv)) throw lines.malformed('IV is not a hexadecimal number of 128 bits');
    this.#key = method === 'NONE' ? undefined : { method, keyFormat, uri: lines.required(attributes, 'URI'), iv };
    this.#isKeyUsed = false;
  }

  #readMap(lines: PlaylistLines): void {
    const attributes = lines.attributes();
    const range = attributes.BYTERANGE ? rangeOf(lines, attributes.BYTERANGE) : undefined;
    const uri = lines.required(attributes, 'URI');
    this.#init = { uri, position: range?.position ?? 0, lengthBytes: range?.lengthBytes, key: this.#key };
  }
}

/** The segment that holds a time, or else the first. `segments.length` past the end. */
export function segmentIndexAt({ segments }: MediaPlaylist, offsetUs: number): number {
  let [low, high] = [0, segments.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (segments[middle].offsetUs + segments[middle].durationUs <= offsetUs) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rangeOf(lines: PlaylistLines, text: string): Range {
  const [length, position] = text.split('@');
  return {
    lengthBytes: lines.count(length, 'the length of the range'),
    position: position === undefined ? undefined : lines.count(position, 'the start of the range'),
  };
}

/** A date without a zone is taken as UTC. */
function dateTimeMsOf(lines: PlaylistLines): number {
  const [, day, time, fraction = '0', hours = '+00', minutes = '00'] =
    DATE_TIME.exec(lines.value.replace(/\s/g, '')) ?? [];
  const timeMs = Date.parse(`${day}T${time}${hours}:${minutes}`) + 1000 * Number(`0.${fraction}`);
  if (!day || Number.isNaN(timeMs)) throw lines.malformed('the date is not as in ISO 8601');
  return timeMs;
}

/** A packager that formats numbers for its locale writes `9,976,` for `9.976,`. */
function durationTextOf(extinf: string): string {
  return extinf.replace(/^(\d+),(\d+),$/, '$1.$2').split(/[,\s]/, 1)[0];
}
