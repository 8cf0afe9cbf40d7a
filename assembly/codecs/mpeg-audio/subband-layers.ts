// Layers I and II, clauses 2.4.3.2 and 2.4.3.3, which quantise the subbands' samples directly.
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { Checksum } from './checksum';
import { FrameHeader, MAX_CHANNELS } from './header';
import { CHANNEL_BYTES, SUBBAND_BYTES, SUBBAND_COUNT, subbandsOf } from './subbands';
import { ALLOCATION_ROWS, STEP_COUNTS } from './tables.generated';

/** The slots that one scale factor covers. Layer I has one such part, and layer II three. */
const PART_SLOTS = 12;
const FORBIDDEN_ALLOCATION = 15;
/** By scfsi: bit p is set if part p has a scale factor of its own. */
const FRESH_PARTS: StaticArray<u8> = [0b111, 0b101, 0b001, 0b011];

const SCALE_FACTORS = new StaticArray<f32>(64);
for (let i = 0; i < SCALE_FACTORS.length; i++) SCALE_FACTORS[i] = f32(Math.pow(2, 1 - f64(i) / 3));

/** One subband of one channel, that has samples. */
class Allocation {
  row: usize = 0;
  stepCount: i32 = 0;
  /** Whether it takes the codes of the allocation before it, in intensity stereo. */
  isShared: bool = false;
  freshParts: i32 = 0;
  /** By part: the scale factor over the step count. */
  readonly gains: StaticArray<f32> = new StaticArray<f32>(3);

  @inline put(slot: i32, code: i32, gain: f32): void {
    const level = 2 * code + 1 - this.stepCount;
    store<f32>(this.row + 4 * slot, f32(level) * gain);
  }
}

export class SubbandLayers {
  /** In the order of the stream. */
  private readonly allocations: StaticArray<Allocation> = new StaticArray<Allocation>(MAX_CHANNELS * SUBBAND_COUNT);
  private allocationCount: i32 = 0;

  constructor(
    private readonly header: FrameHeader,
    private readonly reader: BitReader,
    private readonly checksum: Checksum,
  ) {
    for (let i = 0; i < this.allocations.length; i++) this.allocations[i] = new Allocation();
  }

  /** Fills the subbands from the frame whose header has just been read. */
  decode(): bool {
    const reader = this.reader;
    const isLayer1 = this.header.layer == 1;
    if (!this.readAllocations()) return malformed('it has a forbidden bit allocation');
    for (let i = 0; i < this.allocationCount; i++) {
      this.allocations[i].freshParts = isLayer1 ? 1 : FRESH_PARTS[reader.read(2)];
    }
    if (!reader.isOverrun && !this.checksum.verify(this.header, reader)) return false;
    this.readScaleFactors();
    memory.fill(subbandsOf(0), 0, this.header.channelCount * CHANNEL_BYTES);
    if (isLayer1) for (let slot = 0; slot < PART_SLOTS; slot++) this.readSlot(slot);
    else for (let slot = 0; slot < 3 * PART_SLOTS; slot += 3) this.readThreeSlots(slot);
    return !reader.isOverrun || malformed('its samples run past its end');
  }

  private readAllocations(): bool {
    const header = this.header;
    const rows = ALLOCATION_ROWS[allocationTableOf(header)];
    const subbandCount = header.layer == 1 ? SUBBAND_COUNT : rows.length;
    const firstShared = header.isJointStereo ? 4 + 4 * header.modeExtension : SUBBAND_COUNT;
    this.allocationCount = 0;
    for (let subband = 0; subband < subbandCount; subband++) {
      let stepCount = 0;
      for (let channel = 0; channel < header.channelCount; channel++) {
        const isShared = channel > 0 && subband >= firstShared;
        if (!isShared) stepCount = header.layer == 1 ? this.readLayer1Steps() : this.readLayer2Steps(rows[subband]);
        if (stepCount < 0) return false;
        if (stepCount == 0) continue;
        const allocation = this.allocations[this.allocationCount++];
        allocation.row = subbandsOf(channel) + subband * SUBBAND_BYTES;
        allocation.stepCount = stepCount;
        allocation.isShared = isShared;
      }
    }
    return true;
  }

  /** Negative if forbidden. */
  private readLayer1Steps(): i32 {
    const index = this.reader.read(4);
    return index == FORBIDDEN_ALLOCATION ? -1 : index ? (2 << index) - 1 : 0;
  }

  private readLayer2Steps(row: i32): i32 {
    const choices = STEP_COUNTS[row];
    return choices[this.reader.read(ctz(choices.length))];
  }

  private readScaleFactors(): void {
    for (let i = 0; i < this.allocationCount; i++) {
      const allocation = this.allocations[i];
      let gain: f32 = 0;
      for (let part = 0; part < 3; part++) {
        if ((allocation.freshParts >> part) & 1) gain = SCALE_FACTORS[this.reader.read(6)] / f32(allocation.stepCount);
        allocation.gains[part] = gain;
      }
    }
  }

  private readSlot(slot: i32): void {
    let code = 0;
    for (let i = 0; i < this.allocationCount; i++) {
      const allocation = unchecked(this.allocations[i]);
      if (!allocation.isShared) code = this.reader.read(bitsFor(allocation.stepCount));
      allocation.put(slot, code, unchecked(allocation.gains[0]));
    }
  }

  private readThreeSlots(slot: i32): void {
    const reader = this.reader;
    const part = slot / PART_SLOTS;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let i = 0; i < this.allocationCount; i++) {
      const allocation = unchecked(this.allocations[i]);
      const steps = allocation.stepCount;
      if (!allocation.isShared) {
        if (steps == 3 || steps == 5 || steps == 9) {
          // One code has the three as its digits.
          const group = reader.read(bitsFor(steps * steps * steps));
          const upper = group / steps;
          third = upper / steps;
          second = upper - third * steps;
          first = group - upper * steps;
        } else {
          const codeBits = bitsFor(steps);
          first = reader.read(codeBits);
          second = reader.read(codeBits);
          third = reader.read(codeBits);
        }
      }
      const gain = unchecked(allocation.gains[part]);
      allocation.put(slot, first, gain);
      allocation.put(slot + 1, second, gain);
      allocation.put(slot + 2, third, gain);
    }
  }
}

function bitsFor(value: i32): i32 {
  return 32 - clz(value);
}

/** An index into `ALLOCATION_ROWS`, by the headings of table B.2. */
function allocationTableOf(header: FrameHeader): i32 {
  if (header.isLowRate) return 4;
  const kilobitsPerChannel = header.kilobits ? header.kilobits / header.channelCount : i32.MAX_VALUE;
  if (kilobitsPerChannel <= 48) return header.sampleRate == 32000 ? 3 : 2;
  return kilobitsPerChannel <= 80 || header.sampleRate == 48000 ? 0 : 1;
}
