// The master frequency band table, clause 4.6.18.3.2.1.
import { Borders } from './borders';
import { SbrHeader } from './header';
import { BANDS, CORE_BANDS } from './subbands';
import { START_OFFSETS } from './tables.generated';

/** The lowest rate that each row of `START_OFFSETS` after the first serves. */
const RATE_CLASSES: StaticArray<i32> = [18783, 23004, 27713, 37566, 75132];
const STOP_STEPS = 13;
/** Over this ratio of its ends, the range is an octave and a second region. */
const MAX_SINGLE_REGION = 2.2449;
const WARP = 1.3;

const widths = new StaticArray<i32>(BANDS);

export function nearest(value: f64): i32 {
  return i32(Math.floor(value + 0.5));
}

/** Returns false if the header describes no valid table. `sampleRate` is twice the core's. */
export function buildMasterTable(master: Borders, header: SbrHeader, sampleRate: i32): bool {
  let rateClass = 0;
  while (rateClass < RATE_CLASSES.length && sampleRate >= RATE_CLASSES[rateClass]) rateClass++;
  const lowestHz: f64 = sampleRate < 32000 ? 3000 : sampleRate < 64000 ? 4000 : 5000;
  const lowestBand = (lowestHz * 2 * BANDS) / sampleRate;
  const start = nearest(lowestBand) + START_OFFSETS[rateClass][header.startIndex];
  if (start < 1 || start > CORE_BANDS) return false;
  const stop = min(BANDS, stopBand(header.stopIndex, start, nearest(2 * lowestBand)));
  if (stop <= start) return false;
  master.start(start);
  const isBuilt = header.frequencyScale ? addOctaves(master, stop, header) : addEvenBands(master, stop, header);
  return isBuilt && master.isRising;
}

function stopBand(index: i32, start: i32, lowest: i32): i32 {
  if (index > STOP_STEPS) return (index - STOP_STEPS + 1) * start;
  findGeometricWidths(lowest, BANDS, STOP_STEPS);
  for (let i = 0; i < index; i++) lowest += widths[i];
  return lowest;
}

function addEvenBands(master: Borders, stop: i32, header: SbrHeader): bool {
  const span = stop - master.first;
  const width = header.hasWiderBands ? 2 : 1;
  const count = 2 * (header.hasWiderBands ? (span + 2) >> 2 : span >> 1);
  // Any excess narrows the lowest bands, and any shortfall widens the highest.
  const excess = count * width - span;
  for (let i = 0; i < count; i++) master.add(master.last + width - i32(i < excess) + i32(i >= count + excess));
  return count > 0;
}

function addOctaves(master: Borders, stop: i32, header: SbrHeader): bool {
  const start = master.first;
  const pairsPerOctave = f64(7 - header.frequencyScale);
  const middle = f64(stop) / start > MAX_SINGLE_REGION ? 2 * start : stop;
  const lowCount = 2 * nearest(pairsPerOctave * Math.log2(f64(middle) / start));
  if (lowCount < 1 || lowCount > middle - start) return false;
  findGeometricWidths(start, middle, lowCount);
  for (let i = 0; i < lowCount; i++) master.add(master.last + widths[i]);
  if (middle == stop) return true;

  const widestLow = widths[lowCount - 1];
  const count = 2 * nearest((pairsPerOctave * Math.log2(f64(stop) / middle)) / (header.hasWiderBands ? WARP : 1));
  if (count < 1 || count > stop - middle) return false;
  findGeometricWidths(middle, stop, count);
  const change = max(0, min(widestLow - widths[0], (widths[count - 1] - widths[0]) >> 1));
  widths[0] += change;
  widths[count - 1] -= change;
  sortWidths(count);
  for (let i = 0; i < count; i++) master.add(master.last + widths[i]);
  return true;
}

/** Fills `widths`, the narrowest first. */
function findGeometricWidths(start: i32, stop: i32, count: i32): void {
  for (let i = 0, edge = start; i < count; i++) {
    widths[i] = nearest(start * Math.pow(f64(stop) / start, f64(i + 1) / count)) - edge;
    edge += widths[i];
  }
  sortWidths(count);
}

function sortWidths(count: i32): void {
  for (let i = 1; i < count; i++) {
    const width = widths[i];
    let place = i;
    for (; place > 0 && widths[place - 1] > width; place--) widths[place] = widths[place - 1];
    widths[place] = width;
  }
}
