// The hybrid filterbank, clause 8.6.4.3, which splits the lowest QMF bands further. A row of its channels has the
// split ones first and then the other QMF bands, the real parts and then the imaginary parts.
import { addressOf, BANDS, clear, Complex, floats, FRAME_SLOTS, IMAGINARY, SLOT_BYTES } from '../sbr/subbands';
import { CENTRES, CHANNEL_BANDS, PROTOTYPES } from './tables.generated';

/** Room for 91 channels, and to overshoot. */
export const PART_BYTES = 4 * 96;
export const ROW_BYTES = 2 * PART_BYTES;

const TAP_COUNT = 13;
/** The filters look as far ahead as back, into the overhang of SBR, and so add no delay. */
const REACH = 6;
const MAX_SPLIT_BANDS = 5;
/** A slot of the split bands, as pairs of a real and an imaginary part. */
const INPUT_BYTES = 8 * MAX_SPLIT_BANDS;

/** The channels that come from each split QMF band. */
const SPLITS_20: StaticArray<i32> = [6, 2, 2];
const SPLITS_34: StaticArray<i32> = [12, 8, 4, 4, 4];
/** For 20 bands, the channel to which each output of the split in eight goes. */
const CHANNELS_OF_EIGHT: StaticArray<i32> = [2, 3, 4, 5, 5, 4, 0, 1];

/** The channels for 20 or for 34 parameter bands. */
export class HybridLayout {
  readonly bandCount: i32;
  /** The parameter band of each channel. */
  readonly channelBands: StaticArray<u8>;
  readonly splits: StaticArray<i32>;
  /** The channels that come from split bands. */
  readonly splitCount: i32;
  /** A row for each tap, up to the middle one. The others are their conjugates. */
  readonly taps: StaticArray<f32> = floats((REACH + 1) * ROW_BYTES);
  private readonly centres: StaticArray<f64>;

  constructor(has34Bands: bool) {
    this.bandCount = has34Bands ? 34 : 20;
    this.channelBands = CHANNEL_BANDS[i32(has34Bands)];
    this.splits = has34Bands ? SPLITS_34 : SPLITS_20;
    this.centres = CENTRES[i32(has34Bands)];
    this.splitCount = CENTRES[i32(has34Bands)].length;
    if (has34Bands) this.design34();
    else this.design20();
  }

  @inline get channelCount(): i32 {
    return this.channelBands.length;
  }

  /** In QMF bands. It is negative for some channels of the lowest band. */
  centreOf(channel: i32): f64 {
    return channel < this.splitCount
      ? this.centres[channel]
      : f64(channel - this.splitCount + this.splits.length) + 0.5;
  }

  private design20(): void {
    for (let q = 0; q < 8; q++) this.addFilter(CHANNELS_OF_EIGHT[q], PROTOTYPES[0], (q + 0.5) / 8);
    // The spectrum of an odd QMF band is reversed, so there the high-pass comes first.
    for (let channel = 6; channel < 10; channel++) {
      this.addFilter(channel, PROTOTYPES[1], channel == 6 || channel == 9 ? 0.5 : 0);
    }
  }

  private design34(): void {
    for (let band = 0, channel = 0; band < SPLITS_34.length; band++) {
      const count = SPLITS_34[band];
      for (let q = 0; q < count; q++) this.addFilter(channel++, PROTOTYPES[2 + min(band, 2)], (q + 0.5) / count);
    }
  }

  private addFilter(channel: i32, prototype: StaticArray<f64>, cyclesPerSlot: f64): void {
    for (let tap = 0; tap <= REACH; tap++) {
      const at = addressOf(this.taps) + tap * ROW_BYTES + 4 * channel;
      const angle = 2 * Math.PI * cyclesPerSlot * (REACH - tap);
      store<f32>(at, load<f32>(at) + f32(prototype[tap] * Math.cos(angle)));
      store<f32>(at, load<f32>(at, PART_BYTES) + f32(prototype[tap] * Math.sin(angle)), PART_BYTES);
    }
  }
}

export class HybridAnalysis {
  private readonly input: StaticArray<f32> = floats((FRAME_SLOTS + TAP_COUNT - 1) * INPUT_BYTES);

  reset(): void {
    clear(this.input);
  }

  /** Precondition: `slots` has `REACH` rows after the frame's. */
  startFrame(slots: usize): void {
    const input = addressOf(this.input);
    memory.copy(input, input + FRAME_SLOTS * INPUT_BYTES, REACH * INPUT_BYTES);
    for (let slot = 0; slot < FRAME_SLOTS + REACH; slot++) {
      for (let band = 0; band < MAX_SPLIT_BANDS; band++) {
        const target = input + (REACH + slot) * INPUT_BYTES + 8 * band;
        store<f32>(target, load<f32>(slots + slot * SLOT_BYTES + 4 * band));
        store<f32>(target, load<f32>(slots + slot * SLOT_BYTES + 4 * band, IMAGINARY), 4);
      }
    }
  }

  /** Writes the row of channels for one slot, whose QMF bands are at `bands`. */
  split(row: usize, bands: usize, slot: i32, layout: HybridLayout): void {
    const splits = layout.splits;
    const input = addressOf(this.input) + slot * INPUT_BYTES;
    for (let band = 0, first = 0; band < splits.length; band++) {
      const end = first + unchecked(splits[band]);
      for (; first < end; first += 4) filter(row + 4 * first, input + 8 * band, addressOf(layout.taps) + 4 * first);
      first = end;
    }
    const target = row + 4 * (layout.splitCount - splits.length);
    for (let at = 4 * splits.length; at < 4 * BANDS; at += 16) {
      v128.store(target + at, v128.load(bands + at));
      v128.store(target + at, v128.load(bands + at, IMAGINARY), PART_BYTES);
    }
  }
}

/** Four channels of one band. Taps at the same distance from the middle share their products. */
function filter(target: usize, input: usize, taps: usize): void {
  const middle = v128.load(taps + REACH * ROW_BYTES);
  let re = f32x4.mul(middle, v128.load32_splat(input + REACH * INPUT_BYTES));
  let im = f32x4.mul(middle, v128.load32_splat(input + REACH * INPUT_BYTES, 4));
  for (let late = input + 2 * REACH * INPUT_BYTES; input < late; input += INPUT_BYTES, late -= INPUT_BYTES) {
    const earlyRe = v128.load32_splat(input);
    const earlyIm = v128.load32_splat(input, 4);
    const lateRe = v128.load32_splat(late);
    const lateIm = v128.load32_splat(late, 4);
    const cos = v128.load(taps);
    const sin = v128.load(taps, PART_BYTES);
    re = f32x4.add(re, Complex.real(f32x4.add(earlyRe, lateRe), f32x4.sub(earlyIm, lateIm), cos, sin));
    im = f32x4.add(im, Complex.imaginary(f32x4.sub(earlyRe, lateRe), f32x4.add(earlyIm, lateIm), cos, sin));
    taps += ROW_BYTES;
  }
  v128.store(target, re);
  v128.store(target, im, PART_BYTES);
}

/** Sums a row of channels back into a slot of QMF bands. */
export function joinChannels(bands: usize, row: usize, layout: HybridLayout): void {
  const splits = layout.splits;
  for (let band = 0; band < splits.length; band++) {
    let re: f32 = 0;
    let im: f32 = 0;
    for (const end = row + 4 * unchecked(splits[band]); row < end; row += 8) {
      re += load<f32>(row) + load<f32>(row, 4);
      im += load<f32>(row, PART_BYTES) + load<f32>(row, PART_BYTES + 4);
    }
    store<f32>(bands + 4 * band, re);
    store<f32>(bands + 4 * band, im, IMAGINARY);
  }
  for (let at = 4 * splits.length; at < 4 * BANDS; at += 16, row += 16) {
    v128.store(bands + at, v128.load(row));
    v128.store(bands + at, v128.load(row, PART_BYTES), IMAGINARY);
  }
}
