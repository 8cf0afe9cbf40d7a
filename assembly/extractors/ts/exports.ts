// The host's side of the transport stream parser.
import { keep } from '../../host/resources';
import { SampleQueue } from '../../queue/sample-queue';
import { ElementaryReader } from '../elementary/elementary-reader';
import { Id3Reader } from './id3-reader';
import { DvbSubtitleReader, HostPacketReader } from './packet-readers';
import { PayloadReader } from './payload-reader';
import { PesReader } from './pes-reader';
import { SectionSampleReader } from './section-sample-reader';
import { TableReader } from './section-reader';
import { ticksToUs, TimestampAdjuster, usToTicks } from './timestamp-adjuster';
import { TsParser } from './ts-parser';

export function tsCreate(mindsGaps: bool): TsParser {
  return keep(new TsParser(mindsGaps));
}

export function tsReset(parser: TsParser): void {
  parser.reset();
}

/** For the handler of an event: the parser stops behind the packet that it is reading. */
export function tsEndWindow(parser: TsParser): void {
  parser.mustStop = true;
}

export function tsScrambledCount(parser: TsParser): i32 {
  return parser.scrambledCount;
}

/** A null `reader` frees the PID. */
export function tsSetReader(parser: TsParser, pid: i32, reader: PayloadReader | null): void {
  parser.setReader(pid, reader);
}

export function tsReadTablesFrom(parser: TsParser, pid: i32): void {
  parser.setReader(pid, new TableReader(pid));
}

export function pesCreate(adjuster: TimestampAdjuster, isSparse: bool): PesReader {
  return keep(new PesReader(adjuster, isSparse));
}

export function pesSetReader(pes: PesReader, reader: ElementaryReader | null): void {
  pes.setReader(reader);
}

export function pesReset(pes: PesReader): void {
  pes.reset();
}

export function pesStartSegment(pes: PesReader, isContinuation: bool): void {
  pes.startSegment(isContinuation);
}

export function pesStartTimeUs(pes: PesReader): f64 {
  return pes.startTimeUs;
}

export function pesSampleStartTimeUs(pes: PesReader): f64 {
  return pes.sampleStartTimeUs;
}

export function pesEndTimeUs(pes: PesReader): f64 {
  return pes.endTimeUs;
}

export function id3ReaderCreate(queue: SampleQueue): Id3Reader {
  return keep(new Id3Reader(queue));
}

export function dvbSubtitleReaderCreate(queue: SampleQueue): DvbSubtitleReader {
  return keep(new DvbSubtitleReader(queue));
}

export function dvbSubtitleReaderAddQueue(reader: DvbSubtitleReader, queue: SampleQueue): void {
  reader.otherQueues.push(queue);
}

export function hostPacketReaderCreate(queue: SampleQueue): HostPacketReader {
  return keep(new HostPacketReader(queue));
}

export function hostPacketFlags(reader: HostPacketReader): i32 {
  return reader.flags;
}

export function hostPacketTimeUs(reader: HostPacketReader): f64 {
  return reader.timeUs;
}

/** Without a `queue`, the host gets the sections. */
export function sectionReaderCreate(adjuster: TimestampAdjuster, queue: SampleQueue | null): SectionSampleReader {
  return keep(new SectionSampleReader(adjuster, queue));
}

export function adjusterCreate(): TimestampAdjuster {
  return keep(new TimestampAdjuster());
}

/** Without an offset, the next stamp becomes `nowUs`. */
export function adjusterRestart(adjuster: TimestampAdjuster, nowUs: f64, hasOffset: bool, offsetTicks: f64): void {
  adjuster.restart(usToTicks(nowUs));
  adjuster.hasOffset = hasOffset;
  adjuster.offsetTicks = offsetTicks;
}

export function adjusterHasStamp(adjuster: TimestampAdjuster): bool {
  return adjuster.hasStamp;
}

export function adjusterNowUs(adjuster: TimestampAdjuster): f64 {
  return ticksToUs(adjuster.nowTicks);
}

export function adjusterPresentationUs(adjuster: TimestampAdjuster): f64 {
  return adjuster.presentationUs;
}

export function adjusterOffsetTicks(adjuster: TimestampAdjuster): f64 {
  return adjuster.offsetTicks;
}

export function adjusterJumpCount(adjuster: TimestampAdjuster): i32 {
  return adjuster.jumpCount;
}
