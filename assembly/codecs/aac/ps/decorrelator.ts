import { addressOf, clear, Complex, floats } from '../sbr/subbands';
import { HybridLayout, PART_BYTES, ROW_BYTES } from './hybrid';
import { LINK_FRACTIONS, LINK_GAINS } from './tables.generated';

/** Counted from the first channel that is not split. */
const ALL_PASS_END_20 = 20;
const ALL_PASS_END_34 = 18;
const LONG_DELAY_CHANNELS = 12;
const LONG_DELAY_SLOTS = 14;
const ALL_PASS_DELAY_SLOTS = 2;
const INPUT_FRACTION = 0.39;
const DECAY_SLOPE = 0.05;
const LINK_COUNT = 3;
/** Each further link delays by one more. */
const FIRST_LINK_SLOTS = 3;
const INPUT_RING = 16;
const LINK_RING = 8;

const PEAK_DECAY: f32 = 0.76592833836465;
const SMOOTHING: f32 = 0.25;
const TRANSIENT_IMPACT: f32 = 1.5;
const BAND_ROW_BYTES = 4 * 36;
/** Far below hearing. What decays past it is cleared before it turns denormal, and slow. */
const NEGLIGIBLE: f32 = 1e-15;

const channelPowers = memory.data(PART_BYTES, 16);
/** By parameter band: first its power, then its gain. */
const bandValues = memory.data(BAND_ROW_BYTES, 16);

/** Makes a reverberant copy of the mono sound, ducked at transients, a slot at a time. Clause 8.6.4.5. */
export class Decorrelator {
  private readonly inputs: StaticArray<f32> = floats(INPUT_RING * ROW_BYTES);
  private readonly links: StaticArray<f32> = floats(LINK_COUNT * LINK_RING * ROW_BYTES);
  /** By parameter band: the decaying peak, the smoothed power, and the smoothed gap between peak and power. */
  private readonly followers: StaticArray<f32> = floats(3 * BAND_ROW_BYTES);
  /** A row for each link, and one for the input. */
  private readonly turns: StaticArray<f32> = floats((LINK_COUNT + 1) * ROW_BYTES);
  private readonly feedbacks: StaticArray<f32> = floats(LINK_COUNT * PART_BYTES);
  private readonly allPassEnd: i32;

  constructor(readonly layout: HybridLayout) {
    this.allPassEnd = layout.splitCount + (layout.bandCount == 20 ? ALL_PASS_END_20 : ALL_PASS_END_34);
    for (let channel = 0; channel < this.allPassEnd; channel++) {
      const decay = min(1, 1 - DECAY_SLOPE * (channel - layout.splitCount));
      for (let link = 0; link <= LINK_COUNT; link++) {
        const angle = -Math.PI * layout.centreOf(channel) * (link < LINK_COUNT ? LINK_FRACTIONS[link] : INPUT_FRACTION);
        const turn = addressOf(this.turns) + link * ROW_BYTES + 4 * channel;
        store<f32>(turn, f32(Math.cos(angle)));
        store<f32>(turn, f32(Math.sin(angle)), PART_BYTES);
        if (link == LINK_COUNT) break;
        store<f32>(addressOf(this.feedbacks) + link * PART_BYTES + 4 * channel, f32(decay * LINK_GAINS[link]));
      }
    }
  }

  reset(): void {
    clear(this.inputs);
    clear(this.links);
    clear(this.followers);
  }

  /** Where the caller writes the mono row of a slot. Both rings divide a frame, so its slot numbers serve. */
  @inline input(slot: i32): usize {
    return addressOf(this.inputs) + (slot & (INPUT_RING - 1)) * ROW_BYTES;
  }

  /** Writes a row to `target`, and the gain that each of its channels still needs to `gains`. */
  run(target: usize, gains: usize, slot: i32): void {
    const longDelayEnd = this.allPassEnd + LONG_DELAY_CHANNELS;
    copyChannels(target, this.input(slot - ALL_PASS_DELAY_SLOTS), 0, this.allPassEnd);
    turnChannels(target, addressOf(this.turns) + LINK_COUNT * ROW_BYTES, this.allPassEnd);
    for (let link = 0; link < LINK_COUNT; link++) this.passLink(target, link, slot);
    copyChannels(target, this.input(slot - LONG_DELAY_SLOTS), this.allPassEnd, longDelayEnd);
    copyChannels(target, this.input(slot - 1), longDelayEnd, this.layout.channelCount);
    this.findDucking(gains, this.input(slot));
  }

  endFrame(): void {
    clearNegligible(this.links);
    clearNegligible(this.followers);
  }

  private passLink(row: usize, link: i32, slot: i32): void {
    const ring = addressOf(this.links) + link * LINK_RING * ROW_BYTES;
    const delayed = ring + ((slot - FIRST_LINK_SLOTS - link) & (LINK_RING - 1)) * ROW_BYTES;
    const newest = ring + (slot & (LINK_RING - 1)) * ROW_BYTES;
    const turns = addressOf(this.turns) + link * ROW_BYTES;
    const feedbacks = addressOf(this.feedbacks) + link * PART_BYTES;
    for (let at = 0, end = 4 * this.allPassEnd; at < end; at += 16) {
      const feedback = v128.load(feedbacks + at);
      const inRe = v128.load(row + at);
      const inIm = v128.load(row + at, PART_BYTES);
      const oldRe = v128.load(delayed + at);
      const oldIm = v128.load(delayed + at, PART_BYTES);
      const cos = v128.load(turns + at);
      const sin = v128.load(turns + at, PART_BYTES);
      const re = f32x4.sub(Complex.real(oldRe, oldIm, cos, sin), f32x4.mul(feedback, inRe));
      const im = f32x4.sub(Complex.imaginary(oldRe, oldIm, cos, sin), f32x4.mul(feedback, inIm));
      v128.store(newest + at, f32x4.add(inRe, f32x4.mul(feedback, re)));
      v128.store(newest + at, f32x4.add(inIm, f32x4.mul(feedback, im)), PART_BYTES);
      v128.store(row + at, re);
      v128.store(row + at, im, PART_BYTES);
    }
  }

  private findDucking(gains: usize, row: usize): void {
    const channelBands = addressOf(this.layout.channelBands);
    const channelCount = this.layout.channelCount;
    for (let at = 0; at < 4 * channelCount; at += 16) {
      v128.store(channelPowers + at, Complex.power(v128.load(row + at), v128.load(row + at, PART_BYTES)));
    }
    for (let at = 0; at < BAND_ROW_BYTES; at += 16) v128.store(bandValues + at, f32x4.splat(0));
    for (let channel = 0; channel < channelCount; channel++) {
      const sum = bandValues + 4 * usize(load<u8>(channelBands + channel));
      store<f32>(sum, load<f32>(sum) + load<f32>(channelPowers + 4 * channel));
    }
    for (let at = 0; at < 4 * this.layout.bandCount; at += 16) follow(bandValues + at, addressOf(this.followers) + at);
    for (let channel = 0; channel < channelCount; channel++) {
      store<f32>(gains + 4 * channel, load<f32>(bandValues + 4 * usize(load<u8>(channelBands + channel))));
    }
  }
}

/** Replaces the powers of four bands with their gains. */
function follow(values: usize, followers: usize): void {
  const power = v128.load(values);
  const peak = f32x4.pmax(f32x4.mul(v128.load(followers), f32x4.splat(PEAK_DECAY)), power);
  const smoothPower = approach(v128.load(followers, BAND_ROW_BYTES), power);
  const smoothGap = approach(v128.load(followers, 2 * BAND_ROW_BYTES), f32x4.sub(peak, power));
  v128.store(followers, peak);
  v128.store(followers, smoothPower, BAND_ROW_BYTES);
  v128.store(followers, smoothGap, 2 * BAND_ROW_BYTES);
  const threshold = f32x4.mul(smoothGap, f32x4.splat(TRANSIENT_IMPACT));
  const isTransient = f32x4.gt(threshold, smoothPower);
  v128.store(values, v128.bitselect(f32x4.div(smoothPower, threshold), f32x4.splat(1), isTransient));
}

function approach(value: v128, target: v128): v128 {
  return f32x4.add(value, f32x4.mul(f32x4.sub(target, value), f32x4.splat(SMOOTHING)));
}

/** It may overshoot by three channels. */
function copyChannels(target: usize, source: usize, start: i32, end: i32): void {
  for (let at = 4 * start; at < 4 * end; at += 16) {
    v128.store(target + at, v128.load(source + at));
    v128.store(target + at, v128.load(source + at, PART_BYTES), PART_BYTES);
  }
}

function turnChannels(row: usize, turns: usize, count: i32): void {
  for (const end = row + 4 * count; row < end; row += 16, turns += 16) {
    const re = v128.load(row);
    const im = v128.load(row, PART_BYTES);
    v128.store(row, Complex.real(re, im, v128.load(turns), v128.load(turns, PART_BYTES)));
    v128.store(row, Complex.imaginary(re, im, v128.load(turns), v128.load(turns, PART_BYTES)), PART_BYTES);
  }
}

function clearNegligible(values: StaticArray<f32>): void {
  for (let at = addressOf(values), end = at + 4 * values.length; at < end; at += 16) {
    v128.store(at, v128.and(v128.load(at), f32x4.gt(f32x4.abs(v128.load(at)), f32x4.splat(NEGLIGIBLE))));
  }
}
