import { emit } from '../../host/env';
import { Resource } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { ENCRYPTED, KEY_FRAME } from '../../queue/sample-ring';
import { OggCodec, PacketDurations } from '../ogg/packet-durations';
import { Captions } from './captions';
import { Mp4Event, TRACK_INDEX_SHIFT } from './events';
import { SampleProtection } from './sample-protection';
import { SampleTable } from './sample-table';
import { appendEncrypted, appendFramed, Framing, hasNalUnits, isTrueHdSyncFrame } from './sample-writer';
import { KeyField, TrackKeys } from './track-keys';

/** Times beyond this would overflow when they are turned into ticks. */
const MAX_TICKS: f64 = 4e18;
/** A TrueHD access unit lasts less than a millisecond, so they are joined, as in Media3. */
const TRUEHD_UNITS_PER_SAMPLE = 16;
const OPUS_FRAMES_PER_US: f64 = 0.048;
const MAX_TRUEHD_UNIT_BYTES = 8192;

/** A stretch of a table and its place on the timeline, as an edit gives it. */
export class Span {
  first: i32 = 0;
  end: i32 = 0;
  /** The media time that is presented at `startUs`. */
  mediaTicks: i64 = 0;
  startUs: f64 = 0;
  trimStartFrames: i32 = 0;
  trimEndFrames: i32 = 0;

  constructor(readonly table: SampleTable) {}
}

/** The values that a fragment's samples have unless it says otherwise: trex, and then tfhd. */
export class SampleDefaults {
  descriptionNumber: u32 = 1;
  durationTicks: u32 = 0;
  sizeBytes: u32 = 0;
  flags: u32 = 0;
}

/** The samples of one track, and a cursor that goes through those of the moov box or of one fragment. */
export class Track extends Resource {
  /** These two are set when a parser takes the track. */
  trackIndex: i32 = 0;
  queue!: SampleQueue;
  usPerTick: f64 = 1;
  readonly movieTable: SampleTable = new SampleTable();
  readonly movieSpans: Span[] = [];
  readonly fragment: Span = new Span(new SampleTable());
  readonly defaults: SampleDefaults = new SampleDefaults();
  readonly keys: TrackKeys = new TrackKeys();
  /** Set once the track has keys. */
  movieProtection: SampleProtection | null = null;
  fragmentProtection: SampleProtection | null = null;
  captions: Captions | null = null;
  /** For fragments that mark every picture as a key frame: only the first of a run is believed. */
  doubtsKeyFrames: bool = false;
  /** Is added to the times that are written, and to no others. */
  offsetUs: f64 = 0;
  /** The decode time after the moov box's samples. */
  movieDecodeTicks: i64 = 0;
  /** The decode time after the last fragment. */
  decodeTicks: i64 = 0;
  /** The decode times at which the present fragment starts, and the last one before it that had samples. */
  fragmentTicks: i64 = 0;
  priorFragmentTicks: i64 = 0;
  hasPriorFragment: bool = false;
  /** Of the last sample written, or -1. */
  description: i32 = -1;

  /** The other three describe the sample at the cursor, if there is one. */
  hasSample: bool = false;
  position: i64 = 0;
  sizeBytes: i32 = 0;
  timeUs: f64 = 0;

  private span: Span = new Span(new SampleTable());
  private nextSpanIndex: i32 = 0;
  private index: i32 = 0;
  private trimStartFrames: i32 = 0;
  private framing: i32 = Framing.AS_STORED;
  private joinedCount: i32 = 0;
  private joinedTimeUs: f64 = 0;
  private joinedFlags: i32 = 0;

  /** An `id` of 0 takes the fragments of any track. */
  constructor(
    readonly id: u32,
    readonly areAllKeyFrames: bool,
  ) {
    super();
  }

  @inline toUs(span: Span, ticks: i64): f64 {
    return span.startUs + nearest(<f64>(ticks - span.mediaTicks) * this.usPerTick);
  }

  /** Moves to the moov box's last key frame at or before `askedUs`, or a later one if the queue would keep no other. */
  enterMovie(askedUs: f64): void {
    if (this.movieSpans.length == 0) return this.stop();
    const timeUs = max(askedUs, this.wantedFromUs);
    const spanIndex = this.spanIndexAt(timeUs);
    this.nextSpanIndex = spanIndex + 1;
    this.enter(this.movieSpans[spanIndex], timeUs);
  }

  /** Moves to the first sample of the fragment that the queue would keep. */
  enterFragment(): void {
    this.nextSpanIndex = this.movieSpans.length;
    this.enter(this.fragment, this.wantedFromUs);
  }

  stop(): void {
    this.hasSample = false;
  }

  /** Precondition: `hasSample`. */
  @inline advance(): void {
    this.trimStartFrames = 0;
    if (++this.index < this.span.end) this.loadSample();
    else this.enterNextSpan();
  }

  /** Copies the sample at the cursor to the queue. Preconditions: `hasSample`, and those of `SampleQueue.write`. */
  @inline write(source: usize): void {
    const queue = this.queue;
    const span = this.span;
    const description = span.table.descriptionAt(this.index);
    if (description != this.description) this.describe(description, source);
    const framing = this.framing;
    const timeUs = this.timeUs + this.offsetUs;
    let flags = span.table.isKeyFrameAt(this.index) ? KEY_FRAME : 0;
    let sizeBytes = this.sizeBytes;
    const key = this.fragmentProtection ? this.protection!.keyAt(this.index) : 0;
    if (key && load<u8>(key + KeyField.IS_PROTECTED)) {
      sizeBytes = this.appendEncrypted(source, key);
      flags |= ENCRYPTED;
    } else if (framing == Framing.AS_STORED) queue.data.append(source, sizeBytes);
    else if (framing == Framing.TRUEHD) return this.joinTrueHd(source, timeUs, flags);
    else sizeBytes = appendFramed(queue.data, source, sizeBytes, framing);
    queue.trimStartFrames = this.trimStartFrames;
    if (this.index == span.end - 1) queue.trimEndFrames = span.trimEndFrames + (key ? 0 : this.hiddenFrames(source));
    queue.commit(timeUs, flags, sizeBytes);
    if (this.captions && hasNalUnits(framing)) this.captions!.write(timeUs, source, this.sizeBytes, framing);
  }

  /** Of the samples that the cursor is among. */
  get protection(): SampleProtection | null {
    return this.span == this.fragment ? this.fragmentProtection : this.movieProtection;
  }

  /** Is called once it has keys. */
  protect(): void {
    if (this.fragmentProtection) return;
    this.movieProtection = new SampleProtection(this.movieTable, this.keys);
    this.fragmentProtection = new SampleProtection(this.fragment.table, this.keys);
  }

  /** The time of the moov box's last key frame at or before `timeUs`, or of its first. Precondition: it has a span. */
  keyFrameUsBy(timeUs: f64): f64 {
    const span = this.movieSpans[this.spanIndexAt(timeUs)];
    return this.toUs(span, span.table.ticksAt(this.keyFrameBy(span, timeUs)));
  }

  /** The time of the moov box's first key frame at or after `timeUs`, or NaN. Precondition: it has a span. */
  keyFrameUsFrom(timeUs: f64): f64 {
    for (let spanIndex = this.spanIndexAt(timeUs); spanIndex < this.movieSpans.length; spanIndex++) {
      const span = this.movieSpans[spanIndex];
      for (let index = this.keyFrameBy(span, timeUs); index < span.end; index++) {
        const sampleUs = this.toUs(span, span.table.ticksAt(index));
        if (sampleUs >= timeUs && span.table.isKeyFrameAt(index)) return sampleUs;
      }
    }
    return NaN;
  }

  dispose(): void {
    this.movieTable.dispose();
    this.fragment.table.dispose();
  }

  /** After a seek, what lies before the last key frame by this time need not be loaded. */
  private get wantedFromUs(): f64 {
    return this.queue.decodeFromUs - this.queue.sampleOffsetUs - this.offsetUs;
  }

  private spanIndexAt(timeUs: f64): i32 {
    let spanIndex = this.movieSpans.length - 1;
    while (spanIndex > 0 && this.movieSpans[spanIndex].startUs > timeUs) spanIndex--;
    return spanIndex;
  }

  private keyFrameBy(span: Span, timeUs: f64): i32 {
    if (timeUs == -Infinity) return span.first;
    // Half a microsecond makes up for the rounding in `toUs`.
    const ticks = floor((timeUs - span.startUs + 0.5) / this.usPerTick);
    return span.table.lastKeyFrameBy(
      span.mediaTicks + <i64>max(-MAX_TICKS, min(ticks, MAX_TICKS)),
      span.first,
      span.end,
    );
  }

  private enter(span: Span, timeUs: f64): void {
    this.span = span;
    this.queue.data.discardPending();
    this.index = this.keyFrameBy(span, timeUs);
    // What lies before the start is then cut by its time, and must not be cut twice.
    this.trimStartFrames = 0;
    this.hasSample = span.first < span.end;
    if (this.hasSample) this.loadSample();
  }

  private enterNextSpan(): void {
    if (this.nextSpanIndex == this.movieSpans.length) return this.stop();
    this.enter(this.movieSpans[this.nextSpanIndex++], -Infinity);
    this.trimStartFrames = this.span.trimStartFrames;
  }

  @inline private loadSample(): void {
    const table = this.span.table;
    this.position = table.positionAt(this.index);
    this.sizeBytes = table.sizeBytesAt(this.index);
    this.timeUs = this.toUs(this.span, table.ticksAt(this.index));
  }

  private describe(description: i32, source: usize): void {
    this.commitJoined();
    this.description = description;
    this.framing = emit(
      Mp4Event.DESCRIPTION,
      (this.trackIndex << TRACK_INDEX_SHIFT) | description,
      source,
      this.sizeBytes,
    );
  }

  private appendEncrypted(source: usize, key: usize): i32 {
    this.commitJoined();
    const protection = this.protection!;
    const infoBytes = protection.infoBytesAt(this.index);
    const info = infoBytes ? protection.infoAt(this.index) : 0;
    return appendEncrypted(this.queue, source, this.sizeBytes, this.framing, key, info, infoBytes);
  }

  /** The last Opus packet in a table is cut to its duration there. */
  private hiddenFrames(source: usize): i32 {
    const table = this.span.table;
    if (this.framing != Framing.OPUS || table != this.movieTable || this.index != table.count - 1) return 0;
    const durationUs = <f64>(table.endTicks - table.ticksAt(this.index)) * this.usPerTick;
    const packets = new PacketDurations();
    packets.codec = OggCodec.OPUS;
    const hiddenFrames = <f64>packets.framesOf(source, this.sizeBytes) - nearest(durationUs * OPUS_FRAMES_PER_US);
    return durationUs > 0 && hiddenFrames > 0 ? <i32>hiddenFrames : 0;
  }

  private joinTrueHd(source: usize, timeUs: f64, flags: i32): void {
    const queue = this.queue;
    if (this.sizeBytes > MAX_TRUEHD_UNIT_BYTES) return;
    if (!queue.data.pendingBytes) {
      if (queue.needsKeyFrame && !isTrueHdSyncFrame(source, this.sizeBytes)) return;
      this.joinedCount = 0;
      this.joinedTimeUs = timeUs;
      this.joinedFlags = flags;
    }
    queue.data.append(source, this.sizeBytes);
    if (++this.joinedCount == TRUEHD_UNITS_PER_SAMPLE || this.index == this.span.end - 1) this.commitJoined();
  }

  private commitJoined(): void {
    const sizeBytes = this.queue.data.pendingBytes;
    if (sizeBytes) this.queue.commit(this.joinedTimeUs, this.joinedFlags, sizeBytes);
  }
}
