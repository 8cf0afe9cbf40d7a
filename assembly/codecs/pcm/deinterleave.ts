import { Lanes } from '../lanes';

/**
 * Splits interleaved floats into planes, four frames and four channels at a time.
 *
 * Precondition: there is room to round the frame count up to a multiple of 4, in the source and in the planes. With
 * more than 2 channels, there are spare planes up to a multiple of 4, and 3 more floats of the source may be read.
 */
export function deinterleave(
  planes: usize,
  strideBytes: usize,
  source: usize,
  channelCount: i32,
  frameCount: i32,
): void {
  const end = planes + (frameCount << 2);
  if (channelCount == 2) {
    for (; planes < end; planes += 16, source += 32) {
      const first = v128.load(source);
      const second = v128.load(source, 16);
      v128.store(planes, Lanes.evens(first, second));
      v128.store(planes + strideBytes, Lanes.odds(first, second));
    }
    return;
  }
  const frameBytes: usize = channelCount << 2;
  for (; planes < end; planes += 16, source += 4 * frameBytes) {
    for (let channel = 0; channel < channelCount; channel += 4) {
      const at = source + (channel << 2);
      Lanes.storeTransposed(
        planes + usize(channel) * strideBytes,
        strideBytes,
        v128.load(at),
        v128.load(at + frameBytes),
        v128.load(at + 2 * frameBytes),
        v128.load(at + 3 * frameBytes),
      );
    }
  }
}
