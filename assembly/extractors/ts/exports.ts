// The host's side of the transport stream parser.
import { keep } from '../../host/resources';
import { ElementaryReader } from '../elementary/elementary-reader';
import { PayloadReader } from './payload-reader';
import { PesReader } from './pes-reader';
import { TableReader } from './section-reader';
import { ticksToUs, TimestampAdjuster, usToTicks } from './timestamp-adjuster';
import { TsParser } from './ts-parser';

export function tsCreate(): TsParser {
  return keep(new TsParser());
}

export function tsReset(parser: TsParser): void {
  parser.reset();
}

export function tsStop(parser: TsParser): void {
  parser.isStopping = true;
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

export function pesStartTimeUs(pes: PesReader): f64 {
  return pes.startTimeUs;
}

export function pesEndTimeUs(pes: PesReader): f64 {
  return pes.endTimeUs;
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

export function adjusterOffsetTicks(adjuster: TimestampAdjuster): f64 {
  return adjuster.offsetTicks;
}

export function adjusterJumpCount(adjuster: TimestampAdjuster): i32 {
  return adjuster.jumpCount;
}
