// Temporal noise shaping, clause 4.6.9: all-pole filters that run along the spectrum.
import { BitReader } from '../../bits/bit-reader';
import { malformed } from '../audio-codec';
import { IcsInfo } from './ics-info';
import { SHORT_LINES, SHORT_WINDOWS } from './syntax';

/** In AAC-LC. It fills three vectors. */
const MAX_ORDER = 12;
/** One in each short window. A long window has at most three. */
const MAX_FILTERS = SHORT_WINDOWS;

/** At `16 * coef_res + 8 + index`. */
const REFLECTIONS = buildReflections();

function buildReflections(): StaticArray<f32> {
  const reflections = new StaticArray<f32>(32);
  for (let i = 0; i < reflections.length; i++) {
    const index = (i & 15) - 8;
    const steps = f64(4 << (i >> 4)) + (index < 0 ? 0.5 : -0.5);
    reflections[i] = f32(Math.sin((Math.PI / 2) * (index / steps)));
  }
  return reflections;
}

class Filter {
  startLine: i32 = 0;
  endLine: i32 = 0;
  private runsDown: bool = false;
  /** a[1] and up, with zeros after the order. */
  private readonly taps: StaticArray<f32> = new StaticArray<f32>(MAX_ORDER);

  /** Reads reflection coefficients, and raises the order of the predictor with each. */
  read(reader: BitReader, order: i32, resolution: i32): void {
    const taps = this.taps;
    this.runsDown = reader.readFlag();
    const indexBits = 3 + resolution - reader.read(1);
    for (let m = 0; m < order; m++) {
      const reflection = REFLECTIONS[16 * resolution + 8 + reader.readSigned(indexBits)];
      for (let low = 0, high = m - 1; low <= high; low++, high--) {
        const lowTap = taps[low];
        const highTap = taps[high];
        taps[low] = lowTap + reflection * highTap;
        taps[high] = highTap + reflection * lowTap;
      }
      taps[m] = reflection;
    }
    for (let m = order; m < MAX_ORDER; m++) taps[m] = 0;
  }

  /** In transposed form: each output is added into the sums for the next twelve lines at once. */
  apply(spectrum: usize): void {
    const taps = changetype<usize>(this.taps);
    const nearTaps = v128.load(taps);
    const middleTaps = v128.load(taps, 16);
    const farTaps = v128.load(taps, 32);
    const zero = f32x4.splat(0);
    let near = zero;
    let middle = zero;
    let far = zero;
    const step: isize = this.runsDown ? -4 : 4;
    let at = spectrum + ((this.runsDown ? this.endLine - 1 : this.startLine) << 2);
    for (let count = this.endLine - this.startLine; count > 0; count--, at += step) {
      const line = load<f32>(at) - f32x4.extract_lane(near, 0);
      store<f32>(at, line);
      const lines = f32x4.splat(line);
      near = f32x4.add(v128.shuffle<f32>(near, middle, 1, 2, 3, 4), f32x4.mul(lines, nearTaps));
      middle = f32x4.add(v128.shuffle<f32>(middle, far, 1, 2, 3, 4), f32x4.mul(lines, middleTaps));
      far = f32x4.add(v128.shuffle<f32>(far, zero, 1, 2, 3, 4), f32x4.mul(lines, farTaps));
    }
  }
}

export class Tns {
  private count: i32 = 0;
  private readonly filters: StaticArray<Filter> = new StaticArray<Filter>(MAX_FILTERS);

  constructor() {
    for (let i = 0; i < MAX_FILTERS; i++) this.filters[i] = new Filter();
  }

  /** Starts at tns_data_present. */
  read(reader: BitReader, info: IcsInfo): bool {
    this.count = 0;
    if (!reader.readFlag()) return true;
    for (let window = 0; window < (info.isShort ? SHORT_WINDOWS : 1); window++) {
      if (!this.readWindow(reader, info, window * SHORT_LINES)) return false;
    }
    return true;
  }

  apply(spectrum: usize): void {
    for (let i = 0; i < this.count; i++) this.filters[i].apply(spectrum);
  }

  /** The filters follow each other from the top band down. */
  private readWindow(reader: BitReader, info: IcsInfo, firstLine: i32): bool {
    const isShort = info.isShort;
    const filterCount = reader.read(isShort ? 1 : 2);
    const resolution = filterCount ? reader.read(1) : 0;
    const bandLimit = min(info.maxTnsBands, info.bandsPerGroup);
    for (let i = 0, bottom = info.edges.length - 1; i < filterCount; i++) {
      const top = bottom;
      bottom = max(0, top - reader.read(isShort ? 4 : 6));
      const order = reader.read(isShort ? 3 : 5);
      if (order > MAX_ORDER) return malformed('the order of a TNS filter is too high');
      if (order == 0) continue;
      const filter = this.filters[this.count++];
      filter.startLine = firstLine + info.edges[min(bottom, bandLimit)];
      filter.endLine = firstLine + info.edges[min(top, bandLimit)];
      filter.read(reader, order, resolution);
    }
    return true;
  }
}
