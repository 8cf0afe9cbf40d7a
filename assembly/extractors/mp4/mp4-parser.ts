import { loadU32 } from '../../bits/big-endian';
import { emit } from '../../host/env';
import { Parser } from '../parser';
import {
  bodyBytesOf,
  bodyOf,
  BoxType,
  endOf,
  findBox,
  HEADER_BYTES,
  headerBytesOf,
  sizeBytesOf,
  typeOf,
} from './boxes';
import { Mp4Event } from './events';
import { FragmentReader } from './fragment-reader';
import { FragmentSummary } from './fragment-summary';
import { InputWindow } from './input-window';
import { SampleCopier } from './sample-copier';
import { SampleProtection } from './sample-protection';
import { MAX_POSITION } from './sample-table';
import { Track } from './track';

/** The host's side is `Mp4Status` in src/wasm/bindings/mp4.ts. */
export const enum Status {
  READING,
  ENDED,
  CUT_SHORT,
  TOO_MANY_SAMPLES,
}

/** Any box but mdat that claims more is taken for damage. */
const MAX_PARSED_BOX_BYTES: u64 = 32 * 1024 * 1024;
/** A moof header and that of the mfhd box in it, by which a fragment is found again. */
const SIGNATURE_BYTES = 2 * HEADER_BYTES;
const MAX_FTYP_BYTES: u32 = 255;
/** Past the end of any input. */
const NO_MORE_BOXES: i64 = <i64>MAX_POSITION + 1;

/**
 * Reads all that follows the moov box: the samples that it lists, and then each fragment and its samples. When it
 * scans, it reports the fragments to the host and leaves their samples alone.
 */
export class Mp4Parser extends Parser {
  readonly tracks: Track[];
  readonly window: InputWindow;
  readonly copier: SampleCopier;
  readonly summary: FragmentSummary;
  status: Status = Status.READING;
  /** Of the next box at the top level. */
  boxPosition: i64 = NO_MORE_BOXES;
  readonly fragments: FragmentReader;
  /** Whether to emit `MESSAGE` and `FRAGMENT_START`. */
  reportsSegments: bool = false;
  /** Whether to emit `LINK_START`. */
  awaitsLinkStart: bool = false;
  /** Of the last ftyp box. */
  filePosition: i64 = 0;
  /** Of the last moof box. */
  fragmentPosition: i64 = 0;
  /** Where the fragments since the last start end. */
  reachUs: f64 = -Infinity;
  private isScanning: bool = false;
  /** Whether `boxPosition` is only where the search for a fragment goes on. */
  private isSearching: bool = false;
  /** Samples wait until their mdat header is read, since a stream could not come back for it. */
  private hasSamples: bool = false;
  private isCopying: bool = false;
  private isMoofCutShort: bool = false;

  constructor() {
    super();
    const tracks: Track[] = [];
    const window = new InputWindow();
    this.tracks = tracks;
    this.window = window;
    this.copier = new SampleCopier(tracks, window);
    this.summary = new FragmentSummary(tracks);
    this.fragments = new FragmentReader(tracks);
  }

  /** Goes to the moov box's samples at `timeUs`. Fragments follow from `fragmentsPosition`, unless that is negative. */
  startInMovie(timeUs: f64, fragmentsPosition: i64): void {
    this.startAtBox(fragmentsPosition < 0 ? NO_MORE_BOXES : fragmentsPosition);
    for (let i = 0; i < this.tracks.length; i++) this.tracks[i].enterMovie(timeUs);
    this.hasSamples = true;
    this.isCopying = fragmentsPosition < 0;
  }

  /** Goes to the fragments from `position` on. Those without a time of their own follow the moov box's samples. */
  startAtBox(position: i64): void {
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      track.stop();
      track.decodeTicks = track.movieDecodeTicks;
    }
    this.copier.reset();
    this.fragments.dataEnd = 0;
    this.fragments.forgetClock();
    this.reachUs = -Infinity;
    this.status = Status.READING;
    this.boxPosition = position;
    this.isScanning = this.isSearching = this.hasSamples = this.isCopying = this.isMoofCutShort = false;
  }

  startScan(position: i64, isBoxStart: bool): void {
    this.startAtBox(position);
    this.isScanning = true;
    this.isSearching = !isBoxStart;
  }

  /** Where the first window after a start should be, or -1 if any will do. */
  get firstPosition(): i64 {
    const track = this.isCopying ? this.copier.nearestFrom(0) : null;
    if (track) return track.position;
    return this.boxPosition == NO_MORE_BOXES ? -1 : this.boxPosition;
  }

  get hasMoreBoxes(): bool {
    return this.boxPosition != NO_MORE_BOXES || this.isMoofCutShort;
  }

  parse(data: usize, sizeBytes: i32, position: i64, isLast: bool): i64 {
    this.window.show(data, sizeBytes, position, isLast);
    this.copier.startWindow();
    while (this.status == Status.READING) {
      if (this.isCopying) {
        const protection = this.unloadedProtection();
        if (protection) return this.want(protection.wantedPosition, protection.wantedBytes);
        const track = this.copier.copy();
        if (track) return this.want(track.position, track.sizeBytes);
        this.isCopying = this.hasSamples = false;
      } else if (this.boxPosition + HEADER_BYTES > this.window.inputEnd) {
        if (this.hasSamples) this.isCopying = true;
        else this.status = this.copier.isCutShort || this.isMoofCutShort ? Status.CUT_SHORT : Status.ENDED;
      } else {
        const missingBytes = this.isSearching ? this.searchFragment() : this.readBox();
        if (missingBytes) return this.want(this.boxPosition, missingBytes);
      }
    }
    return position;
  }

  /** Loads what the window holds of the auxiliary information that the samples need, and returns one that lacks some. */
  private unloadedProtection(): SampleProtection | null {
    let nearest: SampleProtection | null = null;
    for (let i = 0; i < this.tracks.length; i++) {
      const protection = this.tracks[i].hasSample ? this.tracks[i].protection : null;
      if (!protection || protection.load(this.window)) continue;
      if (!nearest || protection.wantedPosition < nearest.wantedPosition) nearest = protection;
    }
    return nearest;
  }

  private want(position: i64, sizeBytes: i32): i64 {
    this.wantedBytes = sizeBytes;
    return position;
  }

  /** Returns how many bytes from `boxPosition` it needs to see, or 0 if it made progress. */
  private readBox(): i32 {
    const window = this.window;
    const position = this.boxPosition;
    if (!window.holds(position, HEADER_BYTES)) return HEADER_BYTES;
    const box = window.at(position);
    const headerBytes = headerBytesOf(box);
    const leftBytes = <u64>(window.inputEnd - position);
    if (<u64>headerBytes > leftBytes) return this.searchFrom(position + 1);
    if (!window.holds(position, headerBytes)) return headerBytes;

    const type = typeOf(box);
    const sizeBytes = sizeBytesOf(box);
    const fits = sizeBytes >= <u64>headerBytes && sizeBytes <= leftBytes;
    if (type == BoxType.MDAT || type == BoxType.MOOF) this.isCopying = this.hasSamples;
    if (type == BoxType.MDAT && !fits) return this.searchFrom(max(position + 1, this.samplesEnd()));
    // A size that reaches past the fragment's samples may be a placeholder, and hide the next fragments.
    const isDoubted = type == BoxType.MDAT && this.fragments.dataEnd > position;
    if (isDoubted && this.fragments.dataEnd < position + <i64>sizeBytes) return this.searchFrom(this.fragments.dataEnd);
    if (type != BoxType.MDAT && type != BoxType.MOOF && sizeBytes > MAX_PARSED_BOX_BYTES)
      return this.searchFrom(position + 1);
    if (type == BoxType.MOOF && !fits) this.isMoofCutShort = true;
    if (!fits || !isPrintable(type)) return this.searchFrom(position + 1);

    const isMessage = type == BoxType.EMSG && this.reportsSegments && !this.isScanning;
    const isIndex = type == BoxType.SIDX && this.isScanning;
    const isParsed = isMessage || isIndex || type == BoxType.MOOF || type == BoxType.MOOV;
    if (isParsed) {
      if (this.hasSamples) return this.copyFirst();
      if (sizeBytes > MAX_PARSED_BOX_BYTES) return this.searchFrom(position + 1);
      if (!window.holds(position, <i32>sizeBytes)) return <i32>sizeBytes;
    }
    this.boxPosition += sizeBytes;
    if (type == BoxType.FTYP) this.filePosition = position;
    if (type == BoxType.MOOV) this.fragments.forgetClock();
    if (type == BoxType.MOOF) this.readFragment(box, position);
    else if (isMessage) emit(Mp4Event.MESSAGE, 0, bodyOf(box), bodyBytesOf(box));
    else if (isParsed) emit(isIndex ? Mp4Event.SEGMENT_INDEX : Mp4Event.MOVIE, 0, bodyOf(box), bodyBytesOf(box));
    return 0;
  }

  private copyFirst(): i32 {
    this.isCopying = true;
    return 0;
  }

  /** Where the data of the fragment that was just read ends, if that is in the input. */
  private samplesEnd(): i64 {
    return this.hasSamples ? min(this.fragments.dataEnd, this.window.inputEnd) : 0;
  }

  private readFragment(moof: usize, position: i64): void {
    this.isMoofCutShort = false;
    if (this.isScanning) this.summary.begin(position);
    if (!this.fragments.read(moof, position)) {
      this.status = Status.TOO_MANY_SAMPLES;
      return;
    }
    this.fragmentPosition = position;
    if (this.fragments.noteClock()) emit(Mp4Event.CLOCK_RESET, 0, moof, 0);
    if (this.awaitsLinkStart) this.awaitsLinkStart = !this.summary.reportStart(Mp4Event.LINK_START);
    this.reachUs = max(this.reachUs, this.summary.endUs);
    if (!this.isScanning) this.enterFragment(moof);
    else if (!this.summary.report(this.fragments.hasDecodeTimes)) this.status = Status.ENDED;
  }

  private enterFragment(moof: usize): void {
    if (findBox(bodyOf(moof), endOf(moof), BoxType.PSSH))
      emit(Mp4Event.KEY_SYSTEMS, 0, bodyOf(moof), bodyBytesOf(moof));
    if (this.reportsSegments) this.summary.reportStart(Mp4Event.FRAGMENT_START);
    for (let i = 0; i < this.tracks.length; i++) this.tracks[i].enterFragment();
    this.hasSamples = true;
  }

  private searchFrom(position: i64): i32 {
    this.isCopying = this.hasSamples;
    this.boxPosition = position;
    this.isSearching = true;
    return 0;
  }

  /** Returns as `readBox` does. */
  private searchFragment(): i32 {
    const window = this.window;
    let position = this.boxPosition;
    for (; window.holds(position, SIGNATURE_BYTES); position++) {
      if (!isLandmark(window.at(position))) continue;
      this.boxPosition = position;
      this.isSearching = false;
      return 0;
    }
    const isAtEnd = position + SIGNATURE_BYTES > window.inputEnd;
    this.boxPosition = isAtEnd ? NO_MORE_BOXES : position;
    return isAtEnd ? 0 : SIGNATURE_BYTES;
  }
}

/** Whether reading can go on at these SIGNATURE_BYTES, after junk. */
function isLandmark(box: usize): bool {
  const type = typeOf(box);
  if (type == BoxType.MOOF) return typeOf(box + HEADER_BYTES) == BoxType.MFHD;
  if (type == BoxType.MOOV) return typeOf(box + HEADER_BYTES) == BoxType.MVHD;
  if (type == BoxType.FTYP) return loadU32(box) <= MAX_FTYP_BYTES;
  // Of version 0 or 1, without flags.
  return type == BoxType.EMSG && (loadU32(box + HEADER_BYTES) & 0xfeffffff) == 0;
}

/** Whether all four letters of a type are ASCII, from the space up. */
function isPrintable(type: i32): bool {
  return (type & 0x80808080) == 0 && ((type + 0x60606060) & 0x80808080) == 0x80808080;
}
