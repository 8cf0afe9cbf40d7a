import { ChannelData } from './channel-data';
import { FrequencyBands } from './frequency-bands';
import { SbrHeader } from './header';
import { HfAdjuster } from './hf-adjuster';
import { HfGenerator } from './hf-generator';
import { QmfAnalysis, QmfSynthesis } from './qmf';
import {
  addressOf,
  clear,
  CORE_BANDS,
  floats,
  FRAME_SLOTS,
  HISTORY_SLOTS,
  IMAGINARY,
  OVERHANG_SLOTS,
  SLOT_BYTES,
} from './subbands';

const SLOT_COUNT = FRAME_SLOTS + OVERHANG_SLOTS;
const LOW_DELAY_SLOTS = HISTORY_SLOTS + OVERHANG_SLOTS;

const low = memory.data((HISTORY_SLOTS + SLOT_COUNT) * SLOT_BYTES, 16);
/** The result of `SbrChannel.extend`: a frame's rows, and the overhang. */
export const slots = memory.data(SLOT_COUNT * SLOT_BYTES, 16);

/** The way of one channel through the SBR tool, and what each frame leaves the next. Clause 4.6.18.5. */
export class SbrChannel {
  readonly data: ChannelData = new ChannelData();
  readonly adjuster: HfAdjuster = new HfAdjuster();
  readonly synthesis: QmfSynthesis = new QmfSynthesis();
  private readonly analysis: QmfAnalysis = new QmfAnalysis();
  private readonly generator: HfGenerator = new HfGenerator();
  private readonly lowHistory: StaticArray<f32> = floats(LOW_DELAY_SLOTS * SLOT_BYTES);
  /** The rows that the last frame's envelopes finished for this one. */
  private readonly overhang: StaticArray<f32> = floats(OVERHANG_SLOTS * SLOT_BYTES);
  private overhangSlots: i32 = 0;

  reset(): void {
    this.data.forget();
    this.adjuster.reset();
    this.synthesis.reset();
    this.analysis.reset();
    this.generator.reset();
    clear(this.lowHistory);
    this.overhangSlots = 0;
  }

  /** Turns a frame of the core into `slots`. Without `bands`, nothing is added, and the core is only upsampled. */
  extend(core: usize, header: SbrHeader, bands: FrequencyBands | null): void {
    memory.copy(low, addressOf(this.lowHistory), LOW_DELAY_SLOTS * SLOT_BYTES);
    this.analysis.run(low + LOW_DELAY_SLOTS * SLOT_BYTES, core);
    const crossover = bands ? bands.high.first : CORE_BANDS;
    copyLowBands(addressOf(this.lowHistory), low + FRAME_SLOTS * SLOT_BYTES, LOW_DELAY_SLOTS, crossover);
    const doneBytes = this.overhangSlots * SLOT_BYTES;
    memory.copy(slots, addressOf(this.overhang), doneBytes);
    const lowSlots = low + HISTORY_SLOTS * SLOT_BYTES;
    copyLowBands(slots + doneBytes, lowSlots + doneBytes, SLOT_COUNT - this.overhangSlots, crossover);
    this.overhangSlots = 0;
    if (!bands) return;
    this.generator.run(slots, low, this.data, bands);
    this.adjuster.run(slots, this.data, header, bands);
    this.overhangSlots = this.data.grid.envelopes.last - FRAME_SLOTS;
    memory.copy(addressOf(this.overhang), slots + FRAME_SLOTS * SLOT_BYTES, this.overhangSlots * SLOT_BYTES);
  }
}

/** The other bands become zero. */
function copyLowBands(target: usize, source: usize, slotCount: i32, bandCount: i32): void {
  const sizeBytes = slotCount * SLOT_BYTES;
  memory.fill(target, 0, sizeBytes);
  for (let band = 0; band < bandCount; band += 4) {
    const mask = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(bandCount - band));
    for (let at = 4 * band; at < sizeBytes; at += SLOT_BYTES) {
      v128.store(target + at, v128.and(v128.load(source + at), mask));
      v128.store(target + at, v128.and(v128.load(source + at, IMAGINARY), mask), IMAGINARY);
    }
  }
}
