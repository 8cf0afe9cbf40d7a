// PES packets, ITU-T H.222.0 clause 2.4.3.6.
import { loadU16, loadU24 } from '../../bits/big-endian';
import { ByteBuffer } from '../../bits/byte-buffer';
import { ElementaryReader } from '../elementary/elementary-reader';
import { DATA_ALIGNED, HAS_TIME, RANDOM_ACCESS } from '../elementary/packet-stamps';
import { PayloadReader, RANDOM_ACCESS_POINT, STUFFED, UNIT_START } from './payload-reader';
import { StreamClock, ticksToUs, TimestampAdjuster, unwrap, usToTicks } from './timestamp-adjuster';

const START_CODE = 1;
const PADDING_STREAM = 0xbe;
const PRIVATE_STREAM_2 = 0xbf;
/** PES_packet_length counts from here. */
const LENGTH_END = 6;
const FIXED_HEADER_BYTES = 9;
const STAMP_BYTES = 5;
const ALIGNMENT_BIT = 0x04;
const PTS_BIT = 0x80;
const DTS_BIT = 0x40;

const enum State {
  Skipping,
  InHeader,
  InPayload,
}

/** Takes the headers off a stream's PES packets, and passes their times and payload to an elementary reader. */
export class PesReader extends PayloadReader {
  /** The earliest presentation time since the reset. */
  startTimeUs: f64 = Infinity;
  /** Without one, the stream only counts towards the program's times. */
  private reader: ElementaryReader | null = null;
  private state: State = State.Skipping;
  private readonly header: ByteBuffer = new ByteBuffer();
  private isRandomAccess: bool = false;
  /** Video may leave the length open. As muxers also let it overflow, it never cuts payload off. */
  private hasLength: bool = false;
  private leftBytes: i32 = 0;
  private wasStuffed: bool = false;
  private hasCutFrame: bool = false;
  private readonly clock: StreamClock = new StreamClock();
  private latestTimeUs: f64 = -Infinity;
  /** The earliest sample of the readers before this one. */
  private formerStartUs: f64 = Infinity;
  /** The reader's end when it was last reset. */
  private countedEndUs: f64 = -Infinity;

  constructor(
    private readonly adjuster: TimestampAdjuster,
    private readonly isSparse: bool,
  ) {
    super();
  }

  /** The time of the earliest sample since the reset. Without one, the earliest stamp. */
  get sampleStartTimeUs(): f64 {
    const earliestUs = this.earliestSampleUs();
    return earliestUs < Infinity ? earliestUs : this.startTimeUs;
  }

  /** Where the samples since the reset end, or `-Infinity`. */
  get endTimeUs(): f64 {
    const countedUs = this.readerEndUs();
    return countedUs > -Infinity ? countedUs : this.latestTimeUs + ticksToUs(this.clock.stepTicks);
  }

  /** The stream goes on in another PID or codec. */
  setReader(reader: ElementaryReader | null): void {
    this.interrupt(true);
    this.hasCounter = this.hasCutFrame = false;
    this.formerStartUs = this.earliestSampleUs();
    this.reader = reader;
  }

  consume(payload: usize, sizeBytes: i32, flags: i32): void {
    if (flags & UNIT_START) this.startHeader(flags);
    this.wasStuffed = (flags & STUFFED) != 0;
    const isFirst = this.state == State.InHeader;
    const headerBytes = isFirst ? this.collectHeader(payload, sizeBytes) : 0;
    if (this.state != State.InPayload) return;
    const reader = changetype<ElementaryReader>(this.reader); // That state needs one.
    reader.queue.data.append(payload + headerBytes, sizeBytes - headerBytes);
    this.leftBytes -= sizeBytes - headerBytes;
    // Long runs parse fastest. These are the places where a sample is likely to be whole.
    const isLast = this.hasLength && this.leftBytes == 0;
    if (isFirst || isLast) reader.parse(false);
    if (isLast) reader.endPacket();
  }

  interrupt(isAtUnitStart: bool): void {
    this.endRun(isAtUnitStart && (this.hasLength ? this.leftBytes <= 0 : this.wasStuffed));
  }

  reset(): void {
    const reader = this.reader;
    if (reader) {
      reader.reset();
      reader.earliestTimeUs = Infinity;
    }
    this.state = State.Skipping;
    this.clock.hasStamp = false;
    this.startTimeUs = this.formerStartUs = Infinity;
    this.latestTimeUs = this.countedEndUs = -Infinity;
  }

  flush(isEnd: bool): void {
    const reader = this.reader;
    if (!isEnd) {
      if (reader) reader.parse(false);
      return;
    }
    const isWhole = !this.hasLength || this.leftBytes <= 0;
    if (reader && this.state == State.InPayload) {
      reader.parse(false);
      this.hasCutFrame = (!isWhole || reader.queue.data.pendingBytes > 0) && reader.holdCutFrame();
    }
    this.endRun(isWhole);
  }

  /** After a `reset` for a new input. If that goes on from the last, so does a frame or packet that was cut short. */
  startSegment(isContinuation: bool): void {
    const reader = this.reader;
    if (reader && isContinuation && this.hasCutFrame && reader.wantsPayload()) {
      reader.resumeCutFrame();
      this.state = State.InPayload;
    }
    this.hasCutFrame = false;
  }

  /** Ends a run of unbroken payload. The last sample is dropped unless the run `isWhole`. */
  private endRun(isWhole: bool): void {
    this.state = State.Skipping;
    const reader = this.reader;
    if (!reader) return;
    reader.parse(isWhole);
    this.countedEndUs = this.readerEndUs();
    reader.reset();
  }

  private earliestSampleUs(): f64 {
    const reader = this.reader;
    return reader ? min(this.formerStartUs, reader.earliestTimeUs) : this.formerStartUs;
  }

  private readerEndUs(): f64 {
    const reader = this.reader;
    const endUs = reader ? reader.endTimeUs() : -Infinity;
    return endUs > -Infinity ? endUs : this.countedEndUs;
  }

  private startHeader(flags: i32): void {
    if (this.state == State.InHeader) this.endRun(false);
    else this.flush(false);
    if (this.state == State.InPayload && (!this.hasLength || this.leftBytes < 0)) {
      changetype<ElementaryReader>(this.reader).endPacket();
    }
    this.state = State.InHeader;
    this.header.sizeBytes = 0;
    this.isRandomAccess = (flags & RANDOM_ACCESS_POINT) != 0;
  }

  /** Returns how many of the bytes belong to the header, which may span packets. */
  private collectHeader(payload: usize, sizeBytes: i32): i32 {
    const header = this.header;
    let takenBytes = 0;
    while (true) {
      const optionalBytes = header.sizeBytes < FIXED_HEADER_BYTES ? 0 : <i32>load<u8>(header.start, 8);
      const missingBytes = FIXED_HEADER_BYTES + optionalBytes - header.sizeBytes;
      if (missingBytes == 0) this.readHeader(header.start, header.sizeBytes);
      const partBytes = min(missingBytes, sizeBytes - takenBytes);
      if (partBytes == 0) return takenBytes;
      header.append(payload + takenBytes, partBytes);
      takenBytes += partBytes;
    }
  }

  private readHeader(header: usize, sizeBytes: i32): void {
    if (loadU24(header) != START_CODE) return this.endRun(false);
    const streamId = load<u8>(header, 3);
    if (streamId == PADDING_STREAM || streamId == PRIVATE_STREAM_2) {
      this.state = State.Skipping;
      return;
    }
    const hasTime = (load<u8>(header, 7) & PTS_BIT) != 0 && sizeBytes >= FIXED_HEADER_BYTES + STAMP_BYTES;
    const timeUs = hasTime ? this.readTimeUs(header, sizeBytes) : 0;
    if (hasTime) {
      this.adjuster.presentationUs = timeUs;
      this.startTimeUs = min(this.startTimeUs, timeUs);
      this.latestTimeUs = max(this.latestTimeUs, timeUs);
    }
    const reader = this.reader;
    if (!reader || !reader.wantsPayload()) return this.endRun(false);

    const length = loadU16(header + 4);
    this.hasLength = length > 0;
    this.leftBytes = LENGTH_END + length - sizeBytes;
    this.state = State.InPayload;
    const alignment = load<u8>(header, 6) & ALIGNMENT_BIT ? DATA_ALIGNED : 0;
    reader.startPacket(timeUs, (hasTime ? HAS_TIME : 0) | (this.isRandomAccess ? RANDOM_ACCESS : 0) | alignment);
  }

  private readTimeUs(header: usize, sizeBytes: i32): f64 {
    const pts = loadStamp(header + FIXED_HEADER_BYTES);
    if (this.isSparse) return ticksToUs(this.adjuster.adjustSparse(pts));
    const hasDts = (load<u8>(header, 7) & DTS_BIT) != 0 && sizeBytes >= FIXED_HEADER_BYTES + 2 * STAMP_BYTES;
    let delayTicks = hasDts ? unwrap(pts - loadStamp(header + FIXED_HEADER_BYTES + STAMP_BYTES), 0) : 0;
    if (!this.adjuster.isCredibleDelay(pts, delayTicks)) delayTicks = 0;
    const decodeTicks = this.adjuster.adjust(this.clock, pts - delayTicks, usToTicks(this.readerEndUs()));
    this.countedEndUs = -Infinity;
    return ticksToUs(decodeTicks + delayTicks);
  }
}

/** 33 bits in parts of 3, 15 and 15, each followed by a marker. */
function loadStamp(at: usize): f64 {
  const high = <u64>((load<u8>(at) >> 1) & 7);
  return <f64>((high << 30) | ((<u64>(loadU16(at + 1) >> 1)) << 15) | (<u64>(loadU16(at + 3) >> 1)));
}
