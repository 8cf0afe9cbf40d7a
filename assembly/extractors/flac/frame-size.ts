// A frame does not state its size, so the sure way to its end leads through its subframes. RFC 9639 section 9.2.
import { loadU64 } from '../../bits/big-endian';
import { crc16 } from './checksums';
import { FrameHeader, Stereo } from './frame-header';
import { CONSTANT, FIRST_FIXED, FIRST_LINEAR, LAST_FIXED, LAST_LINEAR, VERBATIM } from './subframe-types';

export const DAMAGED = 0;
export const CUT_SHORT = -1;

const FOOTER_BYTES = 2;

/** Walks over the fields of a frame without decoding them. Past the end, it reads ones. */
export class FrameMeasurer {
  private start: usize = 0;
  private positionBits: i32 = 0;
  private endBits: i32 = 0;

  /** How far the last measurement went. */
  get walkedBytes(): i32 {
    return min(this.positionBits, this.endBits) >> 3;
  }

  /** The size of the frame, DAMAGED or CUT_SHORT. Precondition: PADDING_BYTES follow `availableBytes`. */
  measure(start: usize, availableBytes: i32, header: FrameHeader): i32 {
    const limitBytes = min(availableBytes, header.maxFrameBytes);
    this.start = start;
    this.positionBits = 8 * header.sizeBytes;
    this.endBits = 8 * limitBytes;
    const sideChannel = header.channelCode < Stereo.LEFT_SIDE ? -1 : i32(header.channelCode != Stereo.SIDE_RIGHT);
    let isValid = true;
    for (let channel = 0; isValid && channel < header.channelCount; channel++) {
      isValid = this.skipSubframe(header.blockFrames, header.sampleBits + i32(channel == sideChannel));
    }
    const sizeBytes = ((this.positionBits + 7) >> 3) + FOOTER_BYTES;
    if (sizeBytes > limitBytes) return limitBytes < header.maxFrameBytes ? CUT_SHORT : DAMAGED;
    return isValid && crc16(start, start + sizeBytes) == 0 ? sizeBytes : DAMAGED;
  }

  private skipSubframe(blockFrames: i32, sampleBits: i32): bool {
    const type = this.read(7);
    if (this.read(1)) sampleBits -= this.readUnary() + 1; // Wasted bits
    if (sampleBits <= 0) return false;
    if (type == CONSTANT || type == VERBATIM) {
      this.positionBits += sampleBits * (type == CONSTANT ? 1 : blockFrames);
      return true;
    }
    const isLinear = type >= FIRST_LINEAR && type <= LAST_LINEAR;
    if (!isLinear && (type < FIRST_FIXED || type > LAST_FIXED)) return false;
    const order = isLinear ? type - FIRST_LINEAR + 1 : type - FIRST_FIXED;
    this.positionBits += order * sampleBits;
    if (isLinear) {
      const coefficientBits = this.read(4) + 1;
      this.positionBits += 5 + order * coefficientBits;
    }
    return this.skipResidual(blockFrames, order);
  }

  private skipResidual(blockFrames: i32, order: i32): bool {
    const parameterBits = 4 + this.read(2);
    const partitionOrder = this.read(4);
    const partitionFrames = blockFrames >> partitionOrder;
    if (parameterBits > 5 || partitionFrames < order) return false;
    for (let partition = 0; partition < 1 << partitionOrder && this.positionBits < this.endBits; partition++) {
      let count = partition ? partitionFrames : partitionFrames - order;
      const parameter = this.read(parameterBits);
      if (parameter == (1 << parameterBits) - 1) {
        const escapedBits = this.read(5);
        this.positionBits += count * escapedBits;
        continue;
      }
      for (; count > 0; count--) {
        this.readUnary();
        this.positionBits += parameter;
      }
    }
    return true;
  }

  private readUnary(): i32 {
    const startBits = this.positionBits;
    while (!this.peek()) this.positionBits += 32;
    this.positionBits += clz(this.peek()) + 1;
    return this.positionBits - startBits - 1;
  }

  private read(countBits: i32): i32 {
    const value = this.peek() >> (32 - countBits);
    this.positionBits += countBits;
    return value;
  }

  @inline private peek(): u32 {
    const at = this.positionBits;
    return at < this.endBits ? <u32>((loadU64(this.start + (at >> 3)) << (at & 7)) >> 32) : u32.MAX_VALUE;
  }
}
