// The moof box, ISO/IEC 14496-12 clause 8.8.
import { loadU32, loadU64 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { bodyBytesOf, bodyOf, BoxType, endOf, findBox, VERSION_BYTES } from './boxes';
import { MAX_POSITION } from './sample-table';
import { SampleDefaults, Track } from './track';

/** As in src/extractors/mp4/limits.ts. */
const MAX_FRAGMENT_SAMPLES: u32 = 1 << 20;

const enum HeaderFlag {
  BASE_DATA_OFFSET = 0x1,
  DESCRIPTION = 0x2,
  DURATION = 0x8,
  SIZE = 0x10,
  FLAGS = 0x20,
  BASE_IS_MOOF = 0x20000,
}

const enum RunFlag {
  DATA_OFFSET = 0x1,
  FIRST_SAMPLE_FLAGS = 0x4,
  DURATION = 0x100,
  SIZE = 0x200,
  FLAGS = 0x400,
  TIME_OFFSET = 0x800,
}

const HEADER_WORD_FLAGS = HeaderFlag.DESCRIPTION | HeaderFlag.DURATION | HeaderFlag.SIZE | HeaderFlag.FLAGS;
const RUN_WORD_FLAGS = RunFlag.DATA_OFFSET | RunFlag.FIRST_SAMPLE_FLAGS;
const SAMPLE_WORD_FLAGS = RunFlag.DURATION | RunFlag.SIZE | RunFlag.FLAGS | RunFlag.TIME_OFFSET;
const NON_SYNC_SAMPLE: u32 = 0x10000;
const WORD_BYTES = 4;

/** Puts the samples of a moof box in each track's `fragment`. A box too short for its fields costs only its samples. */
export class FragmentReader {
  /** Whether each track fragment stated its time, so that reading may start at this one. */
  hasDecodeTimes: bool = false;
  ignoresDecodeTimes: bool = false;
  /** What absolute positions count from. */
  origin: i64 = 0;
  /** Where the last of the samples ends in the input. */
  dataEnd: i64 = 0;
  private readonly defaults: SampleDefaults = new SampleDefaults();
  /** Stands in for the tracks that are not read, whose sizes may still place the samples after theirs. */
  private readonly unknownDefaults: SampleDefaults = new SampleDefaults();
  /** The count of samples after each run of a track fragment. */
  private readonly runEnds: ByteBuffer = new ByteBuffer();
  private field: usize = 0;
  private basePosition: u64 = 0;
  private position: u64 = 0;
  private sampleCount: u32 = 0;

  constructor(private tracks: Track[]) {}

  /** Returns false if it has too many samples. Precondition: the box is whole in memory, with PADDING_BYTES after it. */
  read(moof: usize, moofPosition: i64): bool {
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      track.fragment.table.count = track.fragment.end = 0;
      if (track.fragmentProtection) track.fragmentProtection!.clear();
    }
    this.hasDecodeTimes = true;
    this.position = this.dataEnd = moofPosition;
    this.sampleCount = 0;
    const end = endOf(moof);
    for (let traf = findBox(bodyOf(moof), end, BoxType.TRAF); traf; traf = findBox(endOf(traf), end, BoxType.TRAF)) {
      if (!this.readTrackFragment(bodyOf(traf), endOf(traf), moofPosition)) return false;
    }
    return true;
  }

  /** Is called once after `read`. Returns whether no track has moved on since its last fragment. */
  noteClock(): bool {
    let hasGoneBack = false;
    let hasGoneOn = !this.hasDecodeTimes;
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (!track.fragment.end || !track.hasPriorFragment) continue;
      if (track.fragmentTicks > track.priorFragmentTicks) hasGoneOn = true;
      else hasGoneBack = true;
    }
    const isReset = hasGoneBack && !hasGoneOn;
    // Tracks with fragments of their own will follow, which is no further reset.
    if (isReset) this.forgetClock();
    for (let i = 0; i < this.tracks.length; i++) {
      const track = this.tracks[i];
      if (!track.fragment.end || track.decodeTicks == track.fragmentTicks) continue;
      track.priorFragmentTicks = track.fragmentTicks;
      track.hasPriorFragment = true;
    }
    return isReset;
  }

  forgetClock(): void {
    for (let i = 0; i < this.tracks.length; i++) this.tracks[i].hasPriorFragment = false;
  }

  private readTrackFragment(start: usize, end: usize, moofPosition: i64): bool {
    const tfhd = findBox(start, end, BoxType.TFHD);
    if (!tfhd || bodyBytesOf(tfhd) < headerBytes(loadU32(bodyOf(tfhd)))) return true;
    const track = this.trackWithId(loadU32(bodyOf(tfhd) + VERSION_BYTES));
    this.readHeader(tfhd, track ? track.defaults : this.unknownDefaults, moofPosition);
    if (track) this.readDecodeTime(this.ignoresDecodeTimes ? 0 : findBox(start, end, BoxType.TFDT), track);
    const protection = track ? track.fragmentProtection : null;
    this.runEnds.sizeBytes = 0;
    for (let trun = findBox(start, end, BoxType.TRUN); trun; trun = findBox(endOf(trun), end, BoxType.TRUN)) {
      if (!this.readRun(trun, track)) return false;
      if (protection) track!.fragment.table.noteCount(this.runEnds);
    }
    if (protection) protection.read(start, end, this.basePosition, this.runEnds);
    return true;
  }

  private readHeader(tfhd: usize, inherited: SampleDefaults, moofPosition: i64): void {
    const flags = loadU32(bodyOf(tfhd));
    this.field = bodyOf(tfhd) + VERSION_BYTES + WORD_BYTES;
    if (flags & HeaderFlag.BASE_DATA_OFFSET) {
      this.position = min(loadU64(this.field), MAX_POSITION) + this.origin;
      this.field += 2 * WORD_BYTES;
    } else if (flags & HeaderFlag.BASE_IS_MOOF) this.position = moofPosition;
    this.basePosition = this.position;
    const defaults = this.defaults;
    defaults.descriptionNumber = this.wordIf(flags & HeaderFlag.DESCRIPTION, inherited.descriptionNumber);
    defaults.durationTicks = this.wordIf(flags & HeaderFlag.DURATION, inherited.durationTicks);
    defaults.sizeBytes = this.wordIf(flags & HeaderFlag.SIZE, inherited.sizeBytes);
    defaults.flags = this.wordIf(flags & HeaderFlag.FLAGS, inherited.flags);
  }

  private readDecodeTime(tfdt: usize, track: Track): void {
    const isWide = tfdt != 0 && load<u8>(bodyOf(tfdt)) == 1;
    if (tfdt && bodyBytesOf(tfdt) >= VERSION_BYTES + (isWide ? 2 : 1) * WORD_BYTES) {
      const field = bodyOf(tfdt) + VERSION_BYTES;
      track.decodeTicks = isWide ? <i64>loadU64(field) : <i64>loadU32(field);
    } else this.hasDecodeTimes = false;
    if (track.fragment.table.count) return;
    track.fragmentTicks = track.decodeTicks;
    track.fragment.table.clear(track.decodeTicks);
  }

  private readRun(trun: usize, track: Track | null): bool {
    const defaults = this.defaults;
    const flags = loadU32(bodyOf(trun));
    const entriesBytes = bodyBytesOf(trun) - VERSION_BYTES - WORD_BYTES * (1 + <i32>popcnt(flags & RUN_WORD_FLAGS));
    if (entriesBytes < 0 || !(flags & RunFlag.SIZE || defaults.sizeBytes)) return true;
    const entryBytes = WORD_BYTES * popcnt(flags & SAMPLE_WORD_FLAGS);
    let count = loadU32(bodyOf(trun) + VERSION_BYTES);
    if (entryBytes) count = min(count, <u32>entriesBytes / entryBytes);
    if (count > MAX_FRAGMENT_SAMPLES - this.sampleCount) return false;
    this.sampleCount += count;

    this.field = bodyOf(trun) + VERSION_BYTES + WORD_BYTES;
    if (flags & RunFlag.DATA_OFFSET) this.position = this.basePosition + <i64>(<i32>this.wordIf(1, 0));
    let usualFlags = this.wordIf(flags & RunFlag.FIRST_SAMPLE_FLAGS, defaults.flags);
    const description = max<u32>(defaults.descriptionNumber, 1) - 1;
    for (let isFirst = true; count > 0; count--, usualFlags = defaults.flags, isFirst = false) {
      const durationTicks = this.wordIf(flags & RunFlag.DURATION, defaults.durationTicks);
      const sizeBytes = this.wordIf(flags & RunFlag.SIZE, defaults.sizeBytes);
      const isSync = !(this.wordIf(flags & RunFlag.FLAGS, usualFlags) & NON_SYNC_SAMPLE);
      // Signed in either version, since muxers write it so.
      const offsetTicks = <i32>this.wordIf(flags & RunFlag.TIME_OFFSET, 0);
      if (track) {
        const ticks = track.decodeTicks + offsetTicks;
        const isKeyFrame = (isSync && (isFirst || !track.doubtsKeyFrames)) || track.areAllKeyFrames;
        track.fragment.table.add(this.position, sizeBytes, ticks, durationTicks, description, isKeyFrame);
        track.decodeTicks += durationTicks;
      }
      this.position += sizeBytes;
    }
    if (track) track.fragment.end = track.fragment.table.count;
    this.dataEnd = max(this.dataEnd, <i64>min(this.position, MAX_POSITION));
    return true;
  }

  /** Reads an optional field. Precondition: the box is long enough for the fields that its flags announce. */
  @inline private wordIf(isPresent: u32, fallback: u32): u32 {
    if (!isPresent) return fallback;
    this.field += WORD_BYTES;
    return loadU32(this.field - WORD_BYTES);
  }

  private trackWithId(id: u32): Track | null {
    for (let i = 0; i < this.tracks.length; i++)
      if (this.tracks[i].id == id || !this.tracks[i].id) return this.tracks[i];
    return null;
  }
}

/** The size of the body of a tfhd box with these flags. */
function headerBytes(flags: u32): i32 {
  const wordCount = 1 + 2 * (flags & HeaderFlag.BASE_DATA_OFFSET) + popcnt(flags & HEADER_WORD_FLAGS);
  return VERSION_BYTES + WORD_BYTES * wordCount;
}
