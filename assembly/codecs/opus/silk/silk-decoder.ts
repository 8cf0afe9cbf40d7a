import { RangeDecoder } from '../range-decoder';
import { Channel, SILENCE } from './channel';
import { Predecessor, readSymbol } from './frame';
import { Layout, MAX_FRAME_LENGTH, MAX_SUBFRAMES, SUBFRAME_MS, WIDEBAND } from './layout';
import { OUTPUT_RATE_KHZ, Resampler } from './resampler';
import { Stereo } from './stereo';
import { LBRR_FLAGS_ICDF, MID_ONLY_ICDF } from './tables.generated';

const MAX_FRAME_MS = MAX_SUBFRAMES * SUBFRAME_MS;
const CONCEALED_SUBFRAMES = 2;
const CONCEALED_LENGTH = CONCEALED_SUBFRAMES * SUBFRAME_MS * OUTPUT_RATE_KHZ;

const leftSamples = memory.data(2 * MAX_FRAME_LENGTH, 16);
const rightSamples = memory.data(2 * MAX_FRAME_LENGTH, 16);

/**
 * The linear prediction layer of one Opus stream, RFC 6716 section 4.2. Any bytes are a valid frame. Output is two
 * planes of floats at 48 kHz, and mono fills both.
 */
export class SilkDecoder {
  private readonly layout: Layout = new Layout();
  private readonly mid: Channel = new Channel();
  private readonly side: Channel = new Channel();
  private readonly stereo: Stereo = new Stereo();
  private readonly leftResampler: Resampler = new Resampler();
  private readonly rightResampler: Resampler = new Resampler();
  private isStereo: bool = false;
  private isSideOmitted: bool = false;
  /** Whether the right resampler has a past of its own. If not, the left one serves both. */
  private isRightDistinct: bool = false;
  /** Concealment works in 10 ms. This is its last piece, left and then right, and how much of each is unused. */
  private readonly concealed: StaticArray<f32> = new StaticArray<f32>(2 * CONCEALED_LENGTH);
  private concealedLeftOver: i32 = 0;

  reset(): void {
    this.resetChannels();
    this.stereo.reset();
    this.isStereo = false;
    this.isSideOmitted = false;
    this.concealedLeftOver = 0;
  }

  /**
   * Decodes one Opus frame, and leaves `range` after it. `bandwidth` is 0 for narrowband, 1 for medium band, and more
   * for wideband and above.
   *
   * Precondition: `frameMs` is 10, 20, 40 or 60, and each plane has room for that long.
   */
  decode(range: RangeDecoder, bandwidth: i32, isStereo: bool, frameMs: i32, left: usize, right: usize): void {
    this.configure(min(bandwidth, WIDEBAND), isStereo, min(frameMs, MAX_FRAME_MS));
    const count = max(frameMs / MAX_FRAME_MS, 1);
    this.readFlags(range, count);
    for (let index = 0; index < count; index++) this.skipRedundantFrame(range, index);
    for (let index = 0; index < count; index++) {
      const offset = 4 * index * MAX_FRAME_MS * OUTPUT_RATE_KHZ;
      this.decodeFrame(range, index, left + offset, right + offset);
    }
  }

  /** Writes `frameCount` samples to each plane in place of what was lost. */
  conceal(frameCount: i32, left: usize, right: usize): void {
    const layout = this.layout;
    const piece = changetype<usize>(this.concealed);
    layout.subframeCount = CONCEALED_SUBFRAMES;
    for (let done = 0; done < frameCount;) {
      if (this.concealedLeftOver == 0) {
        const side = this.isStereo && !this.isSideOmitted ? this.side.conceal(layout) : SILENCE;
        this.render(this.mid.conceal(layout), side, piece, piece + 4 * CONCEALED_LENGTH);
        this.concealedLeftOver = CONCEALED_LENGTH;
      }
      const count = min(frameCount - done, this.concealedLeftOver);
      const source = piece + 4 * (CONCEALED_LENGTH - this.concealedLeftOver);
      memory.copy(left + 4 * done, source, 4 * count);
      memory.copy(right + 4 * done, source + 4 * CONCEALED_LENGTH, 4 * count);
      this.concealedLeftOver -= count;
      done += count;
    }
  }

  private resetChannels(): void {
    this.mid.reset();
    this.side.reset();
    this.leftResampler.reset();
    this.isRightDistinct = false;
  }

  private configure(bandwidth: i32, isStereo: bool, frameMs: i32): void {
    if (bandwidth != this.layout.bandwidth) this.resetChannels();
    if (isStereo && !this.isStereo) {
      this.side.reset();
      this.stereo.resetSide();
    }
    this.layout.bandwidth = bandwidth;
    this.layout.subframeCount = frameMs / SUBFRAME_MS;
    this.isStereo = isStereo;
    this.concealedLeftOver = 0;
  }

  /** Sections 4.2.3 and 4.2.4. */
  private readFlags(range: RangeDecoder, count: i32): void {
    readHeader(range, this.mid, count);
    if (this.isStereo) readHeader(range, this.side, count);
    else this.side.redundancyFlags = 0;
    readRedundancyFlags(range, this.mid, count);
    readRedundancyFlags(range, this.side, count);
  }

  /** Section 4.2.5. Such a frame has no stated size, so all its symbols have to be read. */
  private skipRedundantFrame(range: RangeDecoder, index: i32): void {
    const hasSide = isSet(this.side.redundancyFlags, index);
    if (isSet(this.mid.redundancyFlags, index)) {
      if (this.isStereo) {
        this.stereo.readWeights(range);
        if (!hasSide) readSymbol(range, MID_ONLY_ICDF);
      }
      this.mid.read(range, this.layout, true, redundantPredecessor(this.mid, index));
    }
    if (hasSide) this.side.read(range, this.layout, true, redundantPredecessor(this.side, index));
  }

  /** Section 4.2.6. */
  private decodeFrame(range: RangeDecoder, index: i32, left: usize, right: usize): void {
    const layout = this.layout;
    const isSideActive = isSet(this.side.activityFlags, index);
    const wasSideOmitted = this.isSideOmitted;
    if (this.isStereo) this.stereo.readWeights(range);
    this.isSideOmitted = this.isStereo && !isSideActive && readSymbol(range, MID_ONLY_ICDF) == 1;

    const predecessor = index == 0 ? Predecessor.None : Predecessor.Coded;
    this.mid.read(range, layout, isSet(this.mid.activityFlags, index), predecessor);
    const mid = this.mid.synthesize(layout);
    let side = SILENCE;
    if (this.isStereo && !this.isSideOmitted) {
      if (wasSideOmitted) this.side.reset();
      this.side.read(range, layout, isSideActive, index > 0 && wasSideOmitted ? Predecessor.Omitted : predecessor);
      side = this.side.synthesize(layout);
    }
    this.render(mid, side, left, right);
  }

  private render(mid: usize, side: usize, left: usize, right: usize): void {
    const layout = this.layout;
    if (this.isStereo) {
      if (!this.isRightDistinct) this.rightResampler.copyFrom(this.leftResampler);
      this.stereo.unmix(leftSamples, rightSamples, mid, side, layout);
      this.leftResampler.run(left, leftSamples, layout);
      this.rightResampler.run(right, rightSamples, layout);
    } else {
      const samples = this.stereo.delayMono(mid, layout);
      this.leftResampler.run(left, samples, layout);
      // The first mono frame lets the right channel ring out.
      if (this.isRightDistinct) this.rightResampler.run(right, samples, layout);
      else memory.copy(right, left, 4 * layout.subframeCount * SUBFRAME_MS * OUTPUT_RATE_KHZ);
    }
    this.isRightDistinct = this.isStereo;
  }
}

function readHeader(range: RangeDecoder, channel: Channel, count: i32): void {
  channel.activityFlags = 0;
  for (let index = 0; index < count; index++) channel.activityFlags |= i32(range.readBit(1)) << index;
  channel.redundancyFlags = i32(range.readBit(1));
}

/** The header says only whether any of several frames has a copy. */
function readRedundancyFlags(range: RangeDecoder, channel: Channel, count: i32): void {
  if (channel.redundancyFlags && count > 1) channel.redundancyFlags = readSymbol(range, LBRR_FLAGS_ICDF[count - 2]) + 1;
}

function redundantPredecessor(channel: Channel, index: i32): Predecessor {
  return index > 0 && isSet(channel.redundancyFlags, index - 1) ? Predecessor.Coded : Predecessor.None;
}

function isSet(flags: i32, index: i32): bool {
  return ((flags >> index) & 1) != 0;
}
