// Fades, searches and measurements on sound that the host keeps. It copies that into two blocks first.
import { keep, Resource } from '../host/resources';
import { amplify, fadeEqualGain, fadeEqualPower } from './fades';
import { SoundBlock } from './sound-block';
import { WaveMatcher } from './wave-matcher';

class Workbench extends Resource {
  readonly first: SoundBlock;
  readonly second: SoundBlock;
  readonly matcher: WaveMatcher;

  constructor(sampleRate: i32, channelCount: i32, blockFrames: i32) {
    super();
    this.first = new SoundBlock(channelCount, blockFrames);
    this.second = new SoundBlock(channelCount, blockFrames);
    this.matcher = new WaveMatcher(sampleRate, channelCount);
  }
}

/** Planes lie `blockFrames` apart, which must be a multiple of 4 and at least 80 ms. No call below may reach past it. */
export function benchCreate(sampleRate: i32, channelCount: i32, blockFrames: i32): Workbench {
  return keep(new Workbench(sampleRate, channelCount, blockFrames));
}

export function benchFirst(bench: Workbench): usize {
  return bench.first.at(0);
}

export function benchSecond(bench: Workbench): usize {
  return bench.second.at(0);
}

/** Fades from the first block to the second, in the first. */
export function benchFadeEqualPower(bench: Workbench, frameCount: i32, firstFrame: i32, fadeFrames: i32): void {
  for (let channel = 0; channel < bench.first.channelCount; channel++) {
    const plane = bench.first.at(channel);
    fadeEqualPower(plane, plane, bench.second.at(channel), frameCount, firstFrame, fadeFrames);
  }
}

/** Fades from the first block to the second, in the first. */
export function benchFadeEqualGain(bench: Workbench, frameCount: i32): void {
  for (let channel = 0; channel < bench.first.channelCount; channel++) {
    fadeEqualGain(bench.first.at(channel), bench.first.at(channel), bench.second.at(channel), frameCount);
  }
}

export function benchAmplify(bench: Workbench, frameCount: i32, fromGain: f32, toGain: f32): void {
  for (let channel = 0; channel < bench.first.channelCount; channel++)
    amplify(bench.first.at(channel), frameCount, fromGain, toGain);
}

export function benchMatchFrames(bench: Workbench): i32 {
  return bench.matcher.matchFrames;
}

export function benchReachFrames(bench: Workbench): i32 {
  return bench.matcher.reachFrames;
}

/** Where the second block is most like the start of the first, from 0 to twice `middleFrame`, which is within reach. */
export function benchMatch(bench: Workbench, middleFrame: i32): i32 {
  return bench.matcher.find(bench.first, 0, bench.second, 0, 2 * middleFrame, middleFrame);
}

/** The greatest magnitude in a stretch of one channel of the first block. */
export function benchPeak(bench: Workbench, channel: i32, startFrame: i32, endFrame: i32): f64 {
  const block = bench.first;
  let peaks = f32x4.splat(0);
  let frame = startFrame;
  for (; frame + 4 <= endFrame; frame += 4) peaks = f32x4.pmax(peaks, f32x4.abs(v128.load(block.at(channel, frame))));
  peaks = f32x4.pmax(peaks, f32x4.shuffle(peaks, peaks, 2, 3, 0, 1));
  let peak = max(f32x4.extract_lane(peaks, 0), f32x4.extract_lane(peaks, 1));
  for (; frame < endFrame; frame++) peak = max(peak, abs(load<f32>(block.at(channel, frame))));
  return peak;
}

/** The sum of squares of the start of one channel of the first block. */
export function benchEnergy(bench: Workbench, channel: i32, frameCount: i32): f64 {
  const block = bench.first;
  let sums = f32x4.splat(0);
  let frame = 0;
  for (; frame + 4 <= frameCount; frame += 4) {
    const samples = v128.load(block.at(channel, frame));
    sums = f32x4.add(sums, f32x4.mul(samples, samples));
  }
  sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
  let sum = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  for (; frame < frameCount; frame++) {
    const sample = load<f32>(block.at(channel, frame));
    sum += sample * sample;
  }
  return sum;
}
