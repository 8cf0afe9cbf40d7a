import type { Planes } from '../../../model/audio.js';

export function createPlanes(channelCount: number, frameCount: number): Float32Array<ArrayBuffer>[] {
  return Array.from({ length: channelCount }, () => new Float32Array(frameCount));
}

export function silenceFrom(planes: Planes, frame: number): void {
  for (let channel = 0; channel < planes.length; channel++) planes[channel].fill(0, frame);
}
