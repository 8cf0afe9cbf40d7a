import { RangeDecoder } from '../range-decoder';
import { Concealment } from './concealment';
import { buildExcitation, readPulses } from './excitation';
import { Fixed } from './fixed-point';
import { Frame, NO_INTERPOLATION_Q2, Predecessor } from './frame';
import { Layout, MAX_FRAME_LENGTH, MAX_ORDER } from './layout';
import { lsfsToFilter } from './lpc';
import { decodeLsfs } from './lsf';
import { Synthesis } from './synthesis';

const MAX_GAIN_LEVEL = 63;
const MAX_GAIN_FALL = 16;
const GAIN_DELTA_BIAS = 4;
/** After this many lost frames in a row, only rounding noise would be left. */
const MAX_CONCEALED_FRAMES = 50;

export const SILENCE = memory.data(2 * MAX_FRAME_LENGTH, 16);

const lsfsQ15 = new StaticArray<i32>(MAX_ORDER);

/** The mid or the side channel, at SILK's own rate. */
export class Channel {
  /** A bit for each frame of the packet: whether it has voice activity. */
  activityFlags: i32 = 0;
  /** A bit for each frame of the packet: whether it has a redundant copy (LBRR) of an earlier one. */
  redundancyFlags: i32 = 0;

  private readonly frame: Frame = new Frame();
  private readonly synthesis: Synthesis = new Synthesis();
  private readonly concealment: Concealment = new Concealment();
  private readonly lastLsfsQ15: StaticArray<i32> = new StaticArray<i32>(MAX_ORDER);
  private hasHistory: bool = false;
  private gainLevel: i32 = 0;
  private lostFrameCount: i32 = 0;

  reset(): void {
    this.hasHistory = false;
    this.gainLevel = 0;
    this.synthesis.reset();
  }

  /** Reads a frame, which leaves the sound as it is until `synthesize`. */
  read(range: RangeDecoder, layout: Layout, isActive: bool, predecessor: Predecessor): void {
    this.frame.read(range, layout, isActive, predecessor);
    readPulses(range, this.frame, layout.frameLength);
  }

  /** Gives the 16-bit samples of the frame just read. Precondition: no other channel has read one since. */
  synthesize(layout: Layout): usize {
    this.decodeGains(layout);
    this.decodeFilters(layout);
    buildExcitation(this.frame, layout.frameLength, this.synthesis.excitationQ14);
    this.synthesis.run(this.frame, layout);
    this.concealment.remember(this.frame, layout, this.synthesis);
    this.hasHistory = true;
    this.lostFrameCount = 0;
    return this.synthesis.output;
  }

  /** Gives 16-bit samples in place of a lost frame. */
  conceal(layout: Layout): usize {
    // The next gain must not be held near one that is out of date.
    this.gainLevel = 0;
    if (++this.lostFrameCount > MAX_CONCEALED_FRAMES) this.reset();
    if (!this.hasHistory) return SILENCE;
    this.concealment.extrapolate(this.frame, layout, this.synthesis);
    this.synthesis.run(this.frame, layout);
    return this.synthesis.output;
  }

  /** RFC 6716 section 4.2.7.4. */
  private decodeGains(layout: Layout): void {
    let level = this.gainLevel;
    for (let subframe = 0; subframe < layout.subframeCount; subframe++) {
      const symbol = this.frame.gainSymbols[subframe];
      if (subframe == 0 && this.frame.hasAbsoluteGain) level = max(symbol, level - MAX_GAIN_FALL);
      else level = Fixed.clamp(max(2 * symbol - 16, level + symbol - GAIN_DELTA_BIAS), 0, MAX_GAIN_LEVEL);
      this.synthesis.gainsQ16[subframe] = toGainQ16(level);
    }
    this.gainLevel = level;
  }

  /** RFC 6716 section 4.2.7.5. */
  private decodeFilters(layout: Layout): void {
    const last = this.lastLsfsQ15;
    decodeLsfs(this.frame, layout, lsfsQ15);
    lsfsToFilter(lsfsQ15, layout, this.synthesis.tapsQ12);
    if (!this.hasHistory) this.frame.lsfInterpolationQ2 = NO_INTERPOLATION_Q2;
    const shareQ2 = this.frame.lsfInterpolationQ2;
    if (shareQ2 != NO_INTERPOLATION_Q2) {
      for (let k = 0; k < layout.order; k++) last[k] += (shareQ2 * (lsfsQ15[k] - last[k])) >> 2;
      lsfsToFilter(last, layout, this.synthesis.earlyTapsQ12);
    }
    memory.copy(changetype<usize>(last), changetype<usize>(lsfsQ15), 4 * MAX_ORDER);
  }
}

/** Levels are 1.37 dB apart. The power of two is approximated by a parabola within each octave. */
function toGainQ16(level: i32): i32 {
  const logQ7 = ((0x1d1c71 * level) >> 16) + 2090;
  const octave = 1 << (logQ7 >> 7);
  const fractionQ7 = logQ7 & 127;
  return octave + (octave >> 7) * (fractionQ7 + ((-174 * fractionQ7 * (128 - fractionQ7)) >> 16));
}
