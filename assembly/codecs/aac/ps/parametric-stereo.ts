import { FRAME_SLOTS, SLOT_BYTES } from '../sbr/subbands';
import { Decorrelator } from './decorrelator';
import { HybridAnalysis, HybridLayout, joinChannels, PART_BYTES, ROW_BYTES } from './hybrid';
import { Matrices } from './matrices';
import { aimGlide, mix, startGlide } from './mixer';
import { StereoParameters } from './parameters';

const rightSlots = memory.data(FRAME_SLOTS * SLOT_BYTES, 16);
const diffuse = memory.data(ROW_BYTES, 16);
const ducking = memory.data(PART_BYTES, 16);
const mixed = memory.data(ROW_BYTES, 16);

/** Makes two channels of QMF bands from one, clause 8.6.4. It is the unrestricted decoder, not the baseline one. */
export class ParametricStereo {
  readonly parameters: StereoParameters = new StereoParameters();
  /** Whether it made the last frame. */
  isRunning: bool = false;
  private followsMono: bool = false;
  private readonly analysis: HybridAnalysis = new HybridAnalysis();
  private readonly matrices: Matrices = new Matrices();
  private readonly decorrelator20: Decorrelator = new Decorrelator(new HybridLayout(false));
  private readonly decorrelator34: Decorrelator = new Decorrelator(new HybridLayout(true));
  private decorrelator: Decorrelator = this.decorrelator20;

  reset(): void {
    this.parameters.reset();
    this.interrupt();
  }

  /** Forgets the sound, but not the parameters. */
  interrupt(): void {
    this.isRunning = this.followsMono = false;
  }

  /** A frame was played in mono, for want of a header. */
  noteMonoFrame(): void {
    this.isRunning = false;
    this.followsMono = true;
  }

  /** Turns `slots`, which have the overhang of SBR, into the left channel. Returns the slots of the right one. */
  run(slots: usize): usize {
    const parameters = this.parameters;
    this.prepare(parameters.has34Bands ? this.decorrelator34 : this.decorrelator20);
    const layout = this.decorrelator.layout;
    parameters.completeFrame();
    this.analysis.startFrame(slots);
    for (let envelope = 0; envelope < parameters.envelopes.count; envelope++) {
      const start = parameters.envelopes.at(envelope);
      const end = parameters.envelopes.at(envelope + 1);
      startGlide(this.matrices, layout);
      this.matrices.update(parameters, envelope, layout.bandCount);
      const isComplex = end > start && aimGlide(this.matrices, layout, end - start);
      for (let slot = start; slot < end; slot++) this.runSlot(slots, slot, isComplex);
    }
    this.decorrelator.endFrame();
    parameters.leaveFrame();
    return rightSlots;
  }

  private prepare(decorrelator: Decorrelator): void {
    if (this.isRunning && decorrelator == this.decorrelator) return;
    if (this.isRunning) {
      this.matrices.remap(decorrelator.layout.bandCount);
    } else {
      // The standard glides in from silence, which would be a gap in sound that is already playing.
      this.matrices.reset(this.followsMono ? 1 : 0);
      this.analysis.reset();
    }
    decorrelator.reset();
    this.decorrelator = decorrelator;
    this.isRunning = true;
  }

  private runSlot(slots: usize, slot: i32, isComplex: bool): void {
    const layout = this.decorrelator.layout;
    const mono = this.decorrelator.input(slot);
    this.analysis.split(mono, slots + slot * SLOT_BYTES, slot, layout);
    this.decorrelator.run(diffuse, ducking, slot);
    for (let side = 0; side < 2; side++) {
      mix(mixed, side, mono, diffuse, ducking, layout.channelCount, isComplex);
      joinChannels((side ? rightSlots : slots) + slot * SLOT_BYTES, mixed, layout);
    }
  }
}
