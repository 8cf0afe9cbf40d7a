// The splice_info_section, SCTE 35 clause 9.6.
import { BitReader } from '../../extractors/codecs/bit-reader.js';
import { ticksToUs, usToTicks } from '../../extractors/ts/ticks.js';
import { malformedContainer } from '../../model/errors.js';
import type { SpliceCommand, SpliceSegmentation, SpliceTime } from '../../model/timed-metadata.js';

const TABLE_ID = 0xfc;
const WRAP_TICKS = 2 ** 33;
const UNSTATED_LENGTH = 0xfff;
const SEGMENTATION_TAG = 2;
const CUEI = 0x43554549;
const COMMANDS: Readonly<Partial<Record<number, SpliceCommand['command']>>> = {
  0x00: 'null',
  0x04: 'schedule',
  0x05: 'insert',
  0x06: 'timeSignal',
  0x07: 'bandwidthReservation',
  0xff: 'private',
};

/** How a section's clock relates to the period's. Without an offset, splices get no position. */
export interface SpliceClock {
  readonly timeUs: number;
  readonly offsetUs?: number;
}

/** Keeps `data`. Throws if it is malformed. An encrypted section is `unknown`. */
export function parseSpliceInfo(data: Uint8Array, clock: SpliceClock): SpliceCommand {
  const bits = new BitReader(data, 'an SCTE-35 section');
  if (bits.read(8) !== TABLE_ID) throw malformedContainer('an SCTE-35 section has the wrong table id');
  bits.skip(24);
  const isEncrypted = bits.readFlag();
  bits.skip(6);
  const adjustmentTicks = readWide(bits, 33);
  bits.skip(20);
  const lengthBytes = bits.read(12);
  const command = COMMANDS[bits.read(8)];
  const section = { scheme: 'scte35', data, segmentations: [] } as const;
  if (isEncrypted || !command) return { ...section, command: 'unknown' };

  const readTime = (): SpliceTime => readSpliceTime(bits, adjustmentTicks, clock);
  const startBits = bits.positionBits;
  const fields = command === 'insert' ? readInsert(bits, readTime) : command === 'timeSignal' ? readTime() : {};
  if (lengthBytes !== UNSTATED_LENGTH) bits.skip(Math.max(0, startBits + 8 * lengthBytes - bits.positionBits));
  else if (command === 'schedule' || command === 'private') return { ...section, command };
  const loopBytes = bits.read(16);
  const descriptors = data.subarray(bits.positionBits / 8).subarray(0, loopBytes);
  return { ...section, command, ...fields, segmentations: segmentationsOf(descriptors) };
}

/** Clause 9.7.3. */
function readInsert(bits: BitReader, readTime: () => SpliceTime): Partial<SpliceCommand> {
  const event = readEvent(bits);
  if (event.isCancelled) return event;
  const [isOutOfNetwork, isOfProgram, hasDuration, isImmediate] = Array.from({ length: 4 }, () => bits.readFlag());
  bits.skip(4);
  const time = (): SpliceTime => (isImmediate ? {} : readTime());
  const where = isOfProgram
    ? time()
    : { components: Array.from({ length: bits.read(8) }, () => ({ tag: bits.read(8), ...time() })) };
  const duration = hasDuration ? readBreakDuration(bits) : {};
  const avail = { uniqueProgramId: bits.read(16), availNum: bits.read(8), availsExpected: bits.read(8) };
  return { ...event, isOutOfNetwork, isImmediate, ...where, ...duration, ...avail };
}

function readEvent(bits: BitReader): { eventId: number; isCancelled: boolean } {
  const event = { eventId: readWide(bits, 32), isCancelled: bits.readFlag() };
  bits.skip(7);
  return event;
}

function readBreakDuration(bits: BitReader): Partial<SpliceCommand> {
  const autoReturn = bits.readFlag();
  bits.skip(6);
  return { autoReturn, breakDurationUs: ticksToUs(readWide(bits, 33)) };
}

/** Clause 9.8.1. The clock wraps every 26.5 hours, so the splice is in the lap that is nearest to the section. */
function readSpliceTime(bits: BitReader, adjustmentTicks: number, { timeUs, offsetUs }: SpliceClock): SpliceTime {
  const isSpecified = bits.readFlag();
  bits.skip(isSpecified ? 6 : 7);
  if (!isSpecified) return {};
  const ptsTicks = (readWide(bits, 33) + adjustmentTicks) % WRAP_TICKS;
  if (offsetUs === undefined) return { ptsTicks };
  const lapCount = Math.round((usToTicks(timeUs - offsetUs) - ptsTicks) / WRAP_TICKS);
  return { ptsTicks, playbackPositionUs: ticksToUs(ptsTicks + lapCount * WRAP_TICKS) + offsetUs };
}

function segmentationsOf(loop: Uint8Array): SpliceSegmentation[] {
  const segmentations: SpliceSegmentation[] = [];
  for (let at = 0; at + 2 <= loop.length; at += 2 + loop[at + 1]) {
    if (loop[at] !== SEGMENTATION_TAG) continue;
    const bits = new BitReader(loop.subarray(at + 2, at + 2 + loop[at + 1]), 'an SCTE-35 descriptor');
    if (readWide(bits, 32) === CUEI) segmentations.push(readSegmentation(bits));
  }
  return segmentations;
}

/** Clause 10.3.3. */
function readSegmentation(bits: BitReader): SpliceSegmentation {
  const event = readEvent(bits);
  if (event.isCancelled) return event;
  const [isOfProgram, hasDuration] = [bits.readFlag(), bits.readFlag()];
  bits.skip(6);
  if (!isOfProgram) bits.skip(48 * bits.read(8));
  const duration = hasDuration ? { durationUs: ticksToUs(readWide(bits, 40)) } : {};
  const upidType = bits.read(8);
  const upid = Uint8Array.from({ length: bits.read(8) }, () => bits.read(8));
  return { ...event, ...duration, upidType, upid, typeId: bits.read(8) };
}

function readWide(bits: BitReader, countBits: number): number {
  return bits.read(countBits - 16) * 2 ** 16 + bits.read(16);
}
