// Joint stereo, clause 2.4.3.4.9. With mid/side, both channels' gains already hold its factor of 1/√2.
import { sumAndDifference } from '../../vectors';
import { FrameHeader } from '../header';
import { BandKind, WINDOW_COUNT } from './bands';
import { Granule } from './side-info';
import { gainOf, Spectrum } from './spectrum';

/** Bits of the mode extension. */
export const INTENSITY = 1;
export const MID_SIDE = 2;
/** 1/√2, for `gainOf`. */
export const MID_SIDE_STEPS = -2;
const ALL_WINDOWS = (1 << WINDOW_COUNT) - 1;

/** MPEG-1: by intensity position, the share of the left channel. */
const LEFT_SHARES = new StaticArray<f32>(7);
for (let position = 0; position < LEFT_SHARES.length; position++) {
  const angle = (position * Math.PI) / 12;
  LEFT_SHARES[position] = f32(Math.sin(angle) / (Math.sin(angle) + Math.cos(angle)));
}

/** Turns the coded channels into left and right. `granule` is that of the right one. */
export function separateChannels(left: Spectrum, right: Spectrum, granule: Granule, header: FrameHeader): void {
  const lineCount = max(left.lineCount, right.lineCount);
  left.lineCount = right.lineCount = lineCount;
  if (header.modeExtension & INTENSITY) separateByBand(left, right, granule, header);
  else sumAndDifference(left.lines, right.lines, (4 * lineCount + 15) & ~15);
}

/** In each window, the bands above the right channel's last line have a position in place of a scale factor. */
function separateByBand(left: Spectrum, right: Spectrum, granule: Granule, header: FrameHeader): void {
  const bands = granule.bands;
  const hasMidSide = (header.modeExtension & MID_SIDE) != 0;
  const topBandCount = bands.kind == BandKind.LONG ? 1 : WINDOW_COUNT;
  let soundingWindows = 0;
  for (let band = bands.count - 1; band >= 0; band--) {
    const leftLines = left.lines + 4 * bands.firstLine(band);
    const rightLines = right.lines + 4 * bands.firstLine(band);
    const sizeBytes = 4 * (bands.firstLine(band + 1) - bands.firstLine(band));
    const windows = band < bands.longCount ? ALL_WINDOWS : 1 << bands.windowOf(band);
    if (!isSilent(rightLines, sizeBytes)) soundingWindows |= windows;
    // The highest band has no position of its own.
    const source = band < bands.count - topBandCount ? band : band - topBandCount;
    const position = i32(right.scaleFactors.values[source]);
    if (soundingWindows & windows || position >= i32(right.scaleFactors.positionLimits[source])) {
      if (hasMidSide) mix(leftLines, rightLines, sizeBytes, 1, 1);
      continue;
    }
    const gain = gainOf(hasMidSide ? -MID_SIDE_STEPS : 0);
    if (header.isLowRate) {
      const lowered = gain * gainOf(-((position + 1) >> 1) << (granule.scaleFactorCompression & 1));
      mix(leftLines, rightLines, sizeBytes, position & 1 ? lowered : gain, position & 1 ? gain : lowered);
    } else {
      mix(leftLines, rightLines, sizeBytes, gain * LEFT_SHARES[position], gain * (1 - LEFT_SHARES[position]));
    }
  }
}

function isSilent(lines: usize, sizeBytes: i32): bool {
  for (let at = 0; at < sizeBytes; at += 4) if (load<f32>(lines + at) != 0) return false;
  return true;
}

/** Sum and difference, with gains. An intensity band has no side. */
function mix(left: usize, right: usize, sizeBytes: i32, leftGain: f32, rightGain: f32): void {
  for (let at = 0; at < sizeBytes; at += 4) {
    const mid = load<f32>(left + at);
    const side = load<f32>(right + at);
    store<f32>(left + at, (mid + side) * leftGain);
    store<f32>(right + at, (mid - side) * rightGain);
  }
}
