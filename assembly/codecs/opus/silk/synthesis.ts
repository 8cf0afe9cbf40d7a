import { applyGain, predictPitch, predictShortTerm, scaleQ16, whiten } from './filters';
import { Fixed } from './fixed-point';
import { Frame, NO_INTERPOLATION_Q2 } from './frame';
import { Layout, MAX_FRAME_LENGTH, MAX_ORDER, MAX_SUBFRAME_LENGTH, MAX_SUBFRAMES, PITCH_TAP_COUNT } from './layout';
import { PADDED_ORDER } from './lpc';

const ONE_Q16 = 1 << 16;
/** Covers the longest lag, the reach of the pitch filter and that of the prediction filter. */
const HISTORY_LENGTH = 320;

/** The pitch filter's past. Each frame derives it anew from the output, so channels share it. */
const residualQ15 = memory.data(4 * (HISTORY_LENGTH + MAX_FRAME_LENGTH), 16) + 4 * HISTORY_LENGTH;

/** Shapes one channel's excitation into sound, RFC 6716 section 4.2.7.9. The filters run before the gain. */
export class Synthesis {
  readonly gainsQ16: StaticArray<i32> = new StaticArray<i32>(MAX_SUBFRAMES);
  readonly tapsQ12: StaticArray<i16> = new StaticArray<i16>(PADDED_ORDER);
  /** For the first two subframes of a frame with interpolation. */
  readonly earlyTapsQ12: StaticArray<i16> = new StaticArray<i16>(PADDED_ORDER);
  readonly excitationQ14: StaticArray<i32> = new StaticArray<i32>(MAX_FRAME_LENGTH);
  /** Of the last subframe. */
  gainQ16: i32 = ONE_Q16;

  private readonly samples: StaticArray<i16> = new StaticArray<i16>(HISTORY_LENGTH + MAX_FRAME_LENGTH);
  private readonly filteredQ14: StaticArray<i32> = new StaticArray<i32>(MAX_ORDER + MAX_SUBFRAME_LENGTH);

  /** The 16-bit samples of the last frame. */
  @inline get output(): usize {
    return changetype<usize>(this.samples) + 2 * HISTORY_LENGTH;
  }

  reset(): void {
    this.samples.fill(0);
    this.filteredQ14.fill(0);
    this.gainQ16 = ONE_Q16;
  }

  /** Precondition: the gains, taps and excitation are set, and each gain is at least 1. */
  run(frame: Frame, layout: Layout): void {
    const length = layout.subframeLength;
    const state = changetype<usize>(this.filteredQ14);
    const values = state + 4 * MAX_ORDER;
    const isInterpolated = frame.lsfInterpolationQ2 != NO_INTERPOLATION_Q2;
    for (let subframe = 0; subframe < layout.subframeCount; subframe++) {
      const start = subframe * length;
      const taps = changetype<usize>(isInterpolated && subframe < 2 ? this.earlyTapsQ12 : this.tapsQ12);
      const gainQ16 = this.gainsQ16[subframe];
      const changeQ16 = gainQ16 == this.gainQ16 ? ONE_Q16 : Fixed.ratioQ16(this.gainQ16, gainQ16);
      this.gainQ16 = gainQ16;
      scaleQ16(state, MAX_ORDER, changeQ16);
      memory.copy(values, changetype<usize>(this.excitationQ14) + 4 * start, 4 * length);

      if (frame.isVoiced) {
        const lag = frame.lags[subframe];
        const reach = (lag + (PITCH_TAP_COUNT >> 1) + 3) & ~3;
        const past = residualQ15 + 4 * (start - reach);
        if (subframe == 0 || (subframe == 2 && isInterpolated)) {
          let inverseGainQ31 = Fixed.reciprocal(gainQ16, 47);
          if (subframe == 0) inverseGainQ31 = Fixed.mulQ16(inverseGainQ31, frame.pitchScaleQ14) << 2;
          whiten(past, this.output + 2 * (start - reach), reach, taps, inverseGainQ31);
        } else if (changeQ16 != ONE_Q16) {
          scaleQ16(past, reach, changeQ16);
        }
        const pitchTaps = changetype<usize>(frame.pitchTapsQ7) + subframe * PITCH_TAP_COUNT;
        predictPitch(values, residualQ15 + 4 * start, length, lag, pitchTaps);
      }

      predictShortTerm(values, length, taps, layout.order);
      applyGain(this.output + 2 * start, values, length, gainQ16);
      memory.copy(state, state + 4 * length, 4 * MAX_ORDER);
    }
    const history = changetype<usize>(this.samples);
    memory.copy(history, history + 2 * layout.frameLength, 2 * HISTORY_LENGTH);
  }
}
