// The MPEG-H audio stream (MHAS), ISO/IEC 23008-3 clause 14.
import { loadU24 } from '../../../bits/big-endian';
import { BitReader } from '../../../bits/bit-reader';
import { KEY_FRAME } from '../../../queue/sample-ring';
import { MeasuredFrameReader, NEEDS_MORE, NO_FRAME } from './measured-frame-reader';

const enum PacketType {
  Config = 1,
  Frame = 2,
  Truncation = 17,
}
const SYNC_PACKET = 0xc001a5;
const SYNC_PACKET_BYTES = 3;
const MAX_HEADER_BYTES = 15;
const TRUNCATION_BYTES = 2;
/** Labels from 1 to this are the main stream's, which takes a new one with each configuration. */
const MAX_MAIN_LABEL = 16;
/** Well above a frame of 128 channels with its pre-roll. */
const MAX_UNIT_BYTES = 512 * 1024;
const MAX_UNIT_PACKETS = 256;
/** Any bytes may look like one unit. A PES packet that is not marked as aligned has to start with this many. */
const CONFIRMING_UNITS = 3;

const bits = new BitReader();

/** A sample is all packets up to and with a frame packet. The configuration is an mpegh3daConfig. */
export class MpeghReader extends MeasuredFrameReader {
  /** Of the configuration in force, or 0. */
  private label: i64 = 0;
  /** At the output rate. 0 without a configuration. */
  private frameLength: i32 = 0;

  /** These describe the unit that was last walked. */
  private unitLabel: i64 = 0;
  private configOffset: i32 = 0;
  private configBytes: i32 = 0;
  private truncatedLength: i32 = 0;

  protected measure(start: usize, availableBytes: i32, isEnd: bool): i32 {
    if (!this.isInSync) {
      if (availableBytes < SYNC_PACKET_BYTES) return NEEDS_MORE;
      if (loadU24(start) != SYNC_PACKET) {
        const runBytes = this.isAtPacketStart ? this.measureRun(start, availableBytes, isEnd) : NO_FRAME;
        if (runBytes <= 0) return runBytes;
      }
    }
    return this.walkUnit(start, availableBytes, this.label);
  }

  protected readFrame(unit: usize, sizeBytes: i32): void {
    const hasConfig = this.configBytes > 0;
    if (hasConfig) {
      this.label = this.unitLabel;
      const statedLength = this.reportConfig(unit + this.configOffset, this.configBytes);
      if (statedLength == 0) return this.dropFrame(sizeBytes);
      this.frameLength = statedLength;
    }
    const frameLength = this.frameLength;
    if (frameLength == 0) return this.dropFrame(sizeBytes);
    const durationUs = (this.frameDurationUs * max(0, frameLength - this.truncatedLength)) / frameLength;
    this.commitFrame(sizeBytes, durationUs, hasConfig ? KEY_FRAME : 0);
  }

  private measureRun(start: usize, availableBytes: i32, isEnd: bool): i32 {
    let runBytes = 0;
    let label = this.label;
    for (let count = 0; count < CONFIRMING_UNITS && !(isEnd && runBytes == availableBytes); count++) {
      const sizeBytes = this.walkUnit(start + runBytes, availableBytes - runBytes, label);
      if (sizeBytes <= 0) return sizeBytes;
      runBytes += sizeBytes;
      label = this.unitLabel;
    }
    return runBytes;
  }

  /** Answers as `measure` does. Only a configuration may bring a label other than `label`, unless that is 0. */
  private walkUnit(start: usize, availableBytes: i32, label: i64): i32 {
    this.configBytes = this.truncatedLength = 0;
    for (let count = 0, end = 0; count < MAX_UNIT_PACKETS; count++) {
      bits.reset(start + end, min(availableBytes - end, MAX_HEADER_BYTES));
      const type = <i32>readEscaped(3, 8, 8);
      const packetLabel = readEscaped(2, 8, 32);
      const payloadBytes = <i32>readEscaped(11, 24, 24);
      if (bits.isOverrun) return NEEDS_MORE;
      const payloadOffset = end + (bits.positionBits >> 3);
      end = payloadOffset + payloadBytes;

      const isMain = packetLabel > 0 && packetLabel <= MAX_MAIN_LABEL;
      const isCoded = type == PacketType.Config || type == PacketType.Frame;
      if (isMain && (type == PacketType.Config || label == 0)) label = packetLabel;
      if (end > MAX_UNIT_BYTES || (isCoded && (packetLabel == 0 || payloadBytes == 0))) return NO_FRAME;
      if (isMain && isCoded && packetLabel != label) return NO_FRAME;
      if (end > availableBytes) return NEEDS_MORE;
      if (!isMain) continue;

      if (type == PacketType.Frame) {
        this.unitLabel = label;
        return end;
      } else if (type == PacketType.Config) {
        this.configOffset = payloadOffset;
        this.configBytes = payloadBytes;
      } else if (type == PacketType.Truncation && payloadBytes >= TRUNCATION_BYTES) {
        this.truncatedLength = readTruncatedLength(start + payloadOffset);
      }
    }
    return NO_FRAME;
  }
}

/** escapedValue: a part that is all ones has the next added to it. */
function readEscaped(firstBits: i32, secondBits: i32, thirdBits: i32): i64 {
  const first = bits.read(firstBits);
  if (first != (1 << firstBits) - 1) return first;
  const second = bits.read(secondBits);
  const third: i64 = second == (1 << secondBits) - 1 ? bits.readLong(thirdBits) : 0;
  return third + first + second;
}

/** audioTruncationInfo. */
function readTruncatedLength(payload: usize): i32 {
  bits.reset(payload, TRUNCATION_BYTES);
  const isActive = bits.readFlag();
  bits.skip(2); // reserved, truncFromBegin
  return isActive ? bits.read(13) : 0;
}
