// Times extracting and decoding. It needs only `openMedia` and a clock, so it serves the command and a page alike.
import type { Clock } from '../model/clock.js';
import { type PlaybackError, toPlaybackError } from '../model/errors.js';
import { US_PER_SECOND } from '../model/time.js';
import type { PipelineParts } from '../source/pipeline-parts.js';
import type { MediaReader, MediaTrack } from './media-reader.js';

export const DEFAULT_RUNS = 7;
/** A run repeats a short input until it lasts this long, since a browser's timer may count whole milliseconds. */
const MIN_RUN_US = 100_000;
/** The host optimises hot JavaScript and WebAssembly in the background, over the first passes. */
const MIN_WARM_UP_US = 500_000;
/** Ends the warm-up even if the clock stands still. */
const MAX_PASSES_PER_RUN = 4096;
const BYTES_PER_MEGABYTE = 1_000_000;

/** Extracting reads every sample, and decoding also decodes one track. @inline */
export type Work = 'extract' | 'decode';

/** One thing that is timed. @inline */
export interface Job {
  readonly work: Work;
  /** The one that is decoded. Extracting takes all tracks at once. */
  readonly track?: MediaTrack;
}

/** What one pass over the input gets through. @inline */
export interface Amounts {
  /** Of the whole input when extracting, and of the track's samples when decoding. */
  readonly sizeBytes: number;
  /** As the container holds them: coded pictures, and coded frames of sound. */
  readonly sampleCount: number;
  readonly durationUs?: number;
  readonly corruptSampleCount: number;
}

/** How long a pass over the input takes. @inline */
export interface Timing {
  readonly passesPerRun: number;
  /** The time of one pass, in each run. */
  readonly passTimesUs: readonly number[];
  readonly medianUs: number;
  /** Half the interquartile range, as a fraction of the median. One run has none. */
  readonly spread?: number;
}

/** Speeds at the median time. @inline */
export interface Rates {
  readonly megabytesPerSecond: number;
  readonly samplesPerSecond: number;
  readonly timesRealTime?: number;
}

/** The result of one job, or why it failed. */
export type Measurement = Job & ((Amounts & Timing & Rates) | { readonly error: PlaybackError });

/** What `measureMedia` finds. */
export interface MediaMeasurements {
  readonly containerName: string;
  readonly durationUs?: number;
  readonly measurements: readonly Measurement[];
}

/** For `measureMedia`. */
export interface MeasureMediaOptions extends Partial<Pick<PipelineParts, 'extractors' | 'decoders' | 'clock'>> {
  /** Timed runs of each job. Default: 7. */
  runs?: number;
  /** Default: both kinds. */
  only?: Work;
  /**
   * Awaited before the warm-up, which is run 0, and before each timed run. Its own time is not counted. `done` is the
   * share of all the jobs' runs that is over.
   */
  onProgress?(job: Job, run: number, done: number): unknown;
}

export interface MeasureOptions extends Pick<MeasureMediaOptions, 'runs' | 'only' | 'onProgress'> {
  openMedia(bytes: Uint8Array): Promise<MediaReader>;
  clock: Pick<Clock, 'nowUs'>;
}

/** The samples of a track, or its pictures. */
class Tally {
  count = 0;
  sizeBytes = 0;
  #firstUs = Infinity;
  #lastUs = -Infinity;

  add(timeUs: number, sizeBytes = 0): void {
    this.count++;
    this.sizeBytes += sizeBytes;
    this.#firstUs = Math.min(this.#firstUs, timeUs);
    this.#lastUs = Math.max(this.#lastUs, timeUs);
  }

  /** The last one is taken to last as long as the others do on average. */
  get durationUs(): number | undefined {
    return this.count > 1 ? Math.round(((this.#lastUs - this.#firstUs) * this.count) / (this.count - 1)) : undefined;
  }
}

/** It rejects if `bytes` cannot be opened. A job that fails has an `error`, and the others go on. */
export async function measureMedia(bytes: Uint8Array, options: MeasureOptions): Promise<MediaMeasurements> {
  const { openMedia, runs = DEFAULT_RUNS, only } = options;
  if (!ArrayBuffer.isView(bytes)) throw new TypeError('bytes must be a Uint8Array');
  if (only !== undefined && only !== 'extract' && only !== 'decode') {
    throw new RangeError(`only must be 'extract' or 'decode', got ${only}`);
  }
  if (!(Number.isInteger(runs) && runs > 0)) throw new RangeError(`runs must be a whole number from 1 up, got ${runs}`);
  const withMedia = async <Result>(use: (media: MediaReader) => Promise<Result>): Promise<Result> => {
    const media = await openMedia(bytes);
    try {
      return await use(media);
    } finally {
      media.close();
    }
  };
  const { containerName, durationUs, tracks, tallies } = await withMedia(survey);
  const jobs: Job[] = [
    { work: 'extract' },
    ...tracks.filter(isDecoded).map((track): Job => ({ work: 'decode', track })),
  ];
  const measurements: Measurement[] = [];
  const wanted = jobs.filter(({ work }) => work === (only ?? work));
  for (const [index, job] of wanted.entries()) {
    const onRun = (run: number): unknown => options.onProgress?.(job, run, (index + run / (runs + 1)) / wanted.length);
    const { track } = job;
    const pass = (media: MediaReader): Promise<Amounts> =>
      track ? decode(media, track, tallies[track.index]) : extract(media, { sizeBytes: bytes.length, durationUs });
    try {
      const { amounts, timing } = await timeJob(() => withMedia(pass), { clock: options.clock, runs, onRun });
      measurements.push({ ...job, ...amounts, ...timing, ...ratesOf(amounts, timing) });
    } catch (thrown) {
      measurements.push({ ...job, error: toPlaybackError(thrown) });
    }
  }
  return { containerName, durationUs, measurements };
}

function isDecoded({ type }: MediaTrack): boolean {
  return type === 'audio' || type === 'video';
}

/** Counts what is there, so that the timed passes need not. */
async function survey(
  media: MediaReader,
): Promise<Pick<MediaReader, 'containerName' | 'durationUs' | 'tracks'> & { tallies: Tally[] }> {
  const { containerName, tracks } = media;
  const tallies = tracks.map(() => new Tally());
  // A job that this failure touches meets it again, and reports it.
  await media
    .readSamples(({ trackIndex, timeUs, data }) => tallies[trackIndex].add(timeUs, data.length))
    .catch(() => {});
  // A file that was cut short states more than it holds.
  const longestUs = Math.max(0, ...tracks.filter(isDecoded).map(({ index }) => tallies[index].durationUs ?? 0));
  const durationUs = longestUs ? Math.min(longestUs, media.durationUs || Infinity) : media.durationUs;
  return { containerName, durationUs, tracks, tallies };
}

async function extract(media: MediaReader, known: Pick<Amounts, 'sizeBytes' | 'durationUs'>): Promise<Amounts> {
  let sampleCount = 0;
  await media.readSamples(() => void sampleCount++);
  return { ...known, sampleCount, corruptSampleCount: 0 };
}

async function decode(media: MediaReader, { type, index }: MediaTrack, samples: Tally): Promise<Amounts> {
  let corruptSampleCount = 0;
  const options = { onCorruptSample: () => void corruptSampleCount++ };
  let durationUs: number | undefined;
  if (type === 'audio') {
    let seconds = 0;
    for await (const { sampleRate, planes } of media.decodeAudio(index, options))
      seconds += planes[0].length / sampleRate;
    durationUs = Math.round(seconds * US_PER_SECOND);
  } else {
    const pictures = new Tally();
    for await (const { timeUs } of media.decodeVideo(index, options)) pictures.add(timeUs);
    durationUs = pictures.durationUs;
  }
  return { sizeBytes: samples.sizeBytes, sampleCount: samples.count, durationUs, corruptSampleCount };
}

async function timeJob(
  pass: () => Promise<Amounts>,
  { clock, runs, onRun }: Pick<MeasureOptions, 'clock'> & { runs: number; onRun: (run: number) => unknown },
): Promise<{ amounts: Amounts; timing: Timing }> {
  const timePassesUs = async (count: number): Promise<number> => {
    const startUs = clock.nowUs();
    for (let i = 0; i < count; i++) await pass();
    return clock.nowUs() - startUs;
  };
  await onRun(0);
  const startUs = clock.nowUs();
  const amounts = await pass();
  let passesPerRun = 1;
  for (let lastUs = clock.nowUs() - startUs; passesPerRun < MAX_PASSES_PER_RUN;) {
    if (lastUs < MIN_RUN_US) passesPerRun *= 2;
    else if (clock.nowUs() - startUs >= MIN_WARM_UP_US) break;
    lastUs = await timePassesUs(passesPerRun);
  }
  const passTimesUs: number[] = [];
  for (let run = 1; run <= runs; run++) {
    await onRun(run);
    passTimesUs.push((await timePassesUs(passesPerRun)) / passesPerRun);
  }
  const medianUs = quantile(passTimesUs, 0.5);
  const spread = runs > 1 ? (quantile(passTimesUs, 0.75) - quantile(passTimesUs, 0.25)) / 2 / medianUs : undefined;
  return { amounts, timing: { passesPerRun, passTimesUs, medianUs, spread } };
}

/** Interpolated between the two nearest values. */
function quantile(values: readonly number[], fraction: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  const index = (sorted.length - 1) * fraction;
  const below = sorted[Math.floor(index)];
  return below + (sorted[Math.ceil(index)] - below) * (index % 1);
}

function ratesOf({ sizeBytes, sampleCount, durationUs }: Amounts, { medianUs }: Timing): Rates {
  const passesPerSecond = US_PER_SECOND / medianUs;
  return {
    megabytesPerSecond: (sizeBytes * passesPerSecond) / BYTES_PER_MEGABYTE,
    samplesPerSecond: sampleCount * passesPerSecond,
    timesRealTime: durationUs === undefined ? undefined : durationUs / medianUs,
  };
}
