import { nextNoise } from './excitation';
import { Fixed } from './fixed-point';
import { Frame, NO_INTERPOLATION_Q2 } from './frame';
import { Layout, MAX_SUBFRAME_LENGTH, PITCH_TAP_COUNT } from './layout';
import { Synthesis } from './synthesis';

/** What is left of a pitch period in the next: 0.95. */
const PITCH_DECAY_Q7: i8 = 122;
/** What is left of the noise after a subframe: 0.9. */
const NOISE_DECAY_Q16 = 58982;
const VOICED_NOISE_Q16 = 13107;
/** Blurs the resonances a little in each lost frame, so that they cannot ring: 0.99. */
const CHIRP_Q16 = 64881;

/**
 * Makes up a channel's lost frames, in a way that RFC 6716 section 4.4 leaves open. The last frame's spectrum and pitch
 * go on, driven by samples drawn at random from the end of its excitation, and fade to silence.
 */
export class Concealment {
  private readonly poolQ14: StaticArray<i32> = new StaticArray<i32>(MAX_SUBFRAME_LENGTH);
  private lag: i32 = 0;
  private noiseQ16: i32 = 0;
  private seed: i32 = 0;

  /** Notes how a good frame ended. */
  remember(frame: Frame, layout: Layout, synthesis: Synthesis): void {
    const end = changetype<usize>(synthesis.excitationQ14) + 4 * layout.frameLength;
    memory.copy(changetype<usize>(this.poolQ14), end - 4 * layout.subframeLength, 4 * layout.subframeLength);
    this.lag = frame.lags[layout.subframeCount - 1];
    this.noiseQ16 = frame.isVoiced ? VOICED_NOISE_Q16 : 1 << 16;
    this.seed = frame.seed;
  }

  /** Turns `frame` and `synthesis` into the frame that follows. Precondition: one was remembered at this bandwidth. */
  extrapolate(frame: Frame, layout: Layout, synthesis: Synthesis): void {
    frame.lsfInterpolationQ2 = NO_INTERPOLATION_Q2;
    frame.pitchScaleQ14 = 1 << 14;
    frame.pitchTapsQ7.fill(0);
    for (let k = 0, factorQ16 = CHIRP_Q16; k < layout.order; k++, factorQ16 = Fixed.mulQ16(factorQ16, CHIRP_Q16)) {
      synthesis.tapsQ12[k] = i16(Fixed.mulRounded(synthesis.tapsQ12[k], factorQ16, 16));
    }

    const length = layout.subframeLength;
    for (let subframe = 0; subframe < layout.subframeCount; subframe++) {
      synthesis.gainsQ16[subframe] = synthesis.gainQ16;
      frame.lags[subframe] = this.lag;
      frame.pitchTapsQ7[subframe * PITCH_TAP_COUNT + (PITCH_TAP_COUNT >> 1)] = PITCH_DECAY_Q7;
      for (let i = 0; i < length; i++) {
        this.seed = nextNoise(this.seed);
        const drawn = this.poolQ14[((this.seed >>> 16) * length) >> 16];
        synthesis.excitationQ14[subframe * length + i] = Fixed.mulQ16(drawn, this.noiseQ16);
      }
      this.noiseQ16 = Fixed.mulQ16(this.noiseQ16, NOISE_DECAY_Q16);
    }
  }
}
