import { Mp4Event, Mp4Status, SummaryField } from '../../../wasm/bindings/mp4.js';
import type { CoreInstance } from '../../../wasm/core.js';
import type { ExtractorInput } from '../../extractor.js';
import { PushParser } from '../../push-parser.js';
import { Box, unlessMalformed } from '../box.js';
import type { MovieChain } from '../movie-chain.js';
import type { TrackReader } from '../track-reader.js';
import { parseSegmentIndex, type SegmentIndex } from './index-boxes.js';
import type { FragmentPoint } from './fragment-point.js';

/** A usual moof box, with the header of the mdat box after it. */
const SCAN_WINDOW_BYTES = 8 * 1024;
/** Fragments may be single frames. Points this far apart keep an index of hours small. */
const MIN_POINT_DISTANCE_US = 250_000;

export interface FragmentScannerOptions {
  core: CoreInstance;
  /** The parser's handle. A scan moves it, so reading must be started again afterwards. */
  parser: number;
  tracks: readonly TrackReader[];
  leadingTrack: TrackReader;
  chain: MovieChain;
}

export interface ScanOptions {
  position: number;
  /** If not, the scan searches for the next fragment. */
  isBoxStart: boolean;
  /** Whether it takes up further links. It must then start at the first fragment. */
  followsChain?: boolean;
  /** Without these two it goes on to the end of the input. */
  maxFragments?: number;
  maxPoints?: number;
}

export interface Scan {
  readonly points: FragmentPoint[];
  /** Those before the first fragment. */
  readonly segmentIndexes: SegmentIndex[];
  /** These two are `undefined` if it met no samples. */
  startUs?: number;
  endUs?: number;
  /** Of the first fragment that it met. */
  firstPosition?: number;
  hasPassedLink?: boolean;
  hasDecodeTimes: boolean;
  /** Whether it stopped at a fragment that is past a limit. */
  isRefused: boolean;
}

/** Reads the headers of fragments and passes over their samples. */
export class FragmentScanner {
  readonly #options: FragmentScannerOptions;

  constructor(options: FragmentScannerOptions) {
    this.#options = options;
  }

  async scan(input: ExtractorInput, options: ScanOptions): Promise<Scan> {
    const { position, isBoxStart, followsChain, maxFragments = Infinity, maxPoints = Infinity } = options;
    const { core, parser: handle, leadingTrack, chain } = this.#options;
    const { exports } = core;
    const scan: Scan = { points: [], segmentIndexes: [], hasDecodeTimes: true, isRefused: false };
    let fragmentCount = 0;
    const onEvent = (event: number, _subject: number, data: Uint8Array): number => {
      if (event === Mp4Event.FRAGMENT) {
        addFragment(scan, new Float64Array(data.buffer, data.byteOffset, data.length / 8));
        return Number(++fragmentCount >= maxFragments || scan.points.length >= maxPoints);
      }
      scan.hasPassedLink ||= event === Mp4Event.MOVIE || event === Mp4Event.CLOCK_RESET;
      if (followsChain || event === Mp4Event.LINK_START) chain.take(event, data);
      if (event !== Mp4Event.SEGMENT_INDEX || fragmentCount > 0) return 0;
      const index = unlessMalformed(() => parseSegmentIndex(new Box('sidx', data), exports.mp4BoxPosition(handle)));
      if (index) scan.segmentIndexes.push(index);
      return 0;
    };
    const parser = new PushParser({ core, handle, onEvent });
    chain.moveTo(position);
    exports.mp4StartScan(handle, position, Number(isBoxStart), leadingTrack.handle);
    input.seek(position);
    while (exports.mp4Status(handle) === Mp4Status.READING) await parser.feed(input, SCAN_WINDOW_BYTES);
    scan.isRefused = exports.mp4Status(handle) === Mp4Status.TOO_MANY_SAMPLES;
    return scan;
  }
}

function addFragment(scan: Scan, summary: Float64Array): void {
  const hasDecodeTimes = summary[SummaryField.HAS_DECODE_TIMES] !== 0;
  scan.firstPosition ??= summary[SummaryField.POSITION];
  scan.hasDecodeTimes &&= hasDecodeTimes;
  scan.startUs = Math.min(scan.startUs ?? Infinity, summary[SummaryField.START_US]);
  scan.endUs = Math.max(scan.endUs ?? -Infinity, summary[SummaryField.END_US]);
  const timeUs = summary[SummaryField.KEY_FRAME_US];
  // Not so for NaN, which stands for no key frame.
  if (timeUs >= (scan.points.at(-1)?.timeUs ?? -Infinity) + MIN_POINT_DISTANCE_US) {
    const decodeTicks = hasDecodeTimes ? undefined : Array.from(summary.subarray(SummaryField.DECODE_TICKS));
    scan.points.push({ position: summary[SummaryField.POSITION], timeUs, decodeTicks });
  }
}
