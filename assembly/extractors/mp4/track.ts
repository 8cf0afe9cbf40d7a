import { emit } from '../../host/env';
import { Resource } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { KEY_FRAME } from '../../queue/sample-ring';
import { appendWithStartCodes } from '../length-prefixed-units';
import { Mp4Event, TRACK_INDEX_SHIFT } from './events';
import { SampleTable } from './sample-table';

/** Times beyond this would overflow when they are turned into ticks. */
const MAX_TICKS: f64 = 4e18;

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
  /** The decode time after the moov box's samples. */
  movieDecodeTicks: i64 = 0;
  /** The decode time after the last fragment. */
  decodeTicks: i64 = 0;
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
  private nalLengthBytes: i32 = 0;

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
    if (description != this.description) this.describe(description);
    let sizeBytes = this.sizeBytes;
    if (this.nalLengthBytes) sizeBytes = appendWithStartCodes(queue.data, source, sizeBytes, this.nalLengthBytes);
    else queue.data.append(source, sizeBytes);
    queue.trimStartFrames = this.trimStartFrames;
    if (this.index == span.end - 1) queue.trimEndFrames = span.trimEndFrames;
    queue.commit(this.timeUs, span.table.isKeyFrameAt(this.index) ? KEY_FRAME : 0, sizeBytes);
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
    return this.queue.decodeFromUs - this.queue.sampleOffsetUs;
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

  private describe(description: i32): void {
    this.description = description;
    this.nalLengthBytes = emit(Mp4Event.DESCRIPTION, (this.trackIndex << TRACK_INDEX_SHIFT) | description, 0, 0);
  }
}
