import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import type { DataSourceFactory } from '../datasource/data-source.js';
import { chooseDecoder } from '../decoders/decoder-choice.js';
import { defaultDecoders } from '../decoders/default-decoders.js';
import { ErrorCode, toPlaybackError } from '../model/errors.js';
import { nameOfInput } from '../model/media-input.js';
import { US_PER_MS } from '../model/time.js';
import type { MediaReader, MediaTrack } from '../reader/media-reader.js';
import { isReadOnce, manifestTypeOf, withTwoPasses } from './inputs.js';
import type { Library } from './library.js';
import { jsonReport } from './probe-json.js';
import type { Description, Report } from './probe-report.js';
import { tableReport } from './probe-table.js';
import { formatTimes, ProgressBar } from './progress.js';

/** Lines are written in batches of about this many characters, since a write for each costs more than its sample. */
const BATCH_LENGTH = 16_384;
const PROGRESS_INTERVAL_MS = 100;

export interface ProbeOptions {
  json?: boolean;
  samples?: boolean;
}

export function probe(library: Library, uri: string, options: ProbeOptions): Promise<void> {
  return withTwoPasses(uri, async (firstPass, dataSourceFactory) => {
    // Only a pipe is looked at beforehand, so that a file on a server costs no second request.
    let type = (await isReadOnce(uri)) ? await manifestTypeOf(uri, firstPass) : undefined;
    try {
      if (!type) return await probeFile(library, uri, { ...options, dataSourceFactory });
    } catch (thrown) {
      const mayBeManifest = toPlaybackError(thrown).errorCode === ErrorCode.PARSING_CONTAINER_UNSUPPORTED;
      if (mayBeManifest && !(await isReadOnce(uri))) type = await manifestTypeOf(uri, firstPass);
      if (!type) throw thrown;
    }
    const { probeManifest } = await import('./probe-manifest.js');
    await probeManifest(library, uri, { ...options, type, dataSourceFactory });
  });
}

async function probeFile(
  { openMedia }: Library,
  uri: string,
  { json, samples, dataSourceFactory }: ProbeOptions & { dataSourceFactory: DataSourceFactory },
): Promise<void> {
  const media = await openMedia(uri, { dataSourceFactory });
  try {
    const report = json ? jsonReport : tableReport;
    const description = await describe(nameOfInput(uri), media);
    if (samples) await listSamples(media, description, report);
    else console.log(report.describe(description));
  } finally {
    media.close();
  }
}

async function describe(input: string, media: MediaReader): Promise<Description> {
  const { containerName, durationUs, isSeekable, metadata } = media;
  const tracks = await Promise.all(
    media.tracks.map(async (track) => ({ ...track, isSupported: await isSupported(track) })),
  );
  return { input, containerName, durationUs, isSeekable, metadata, tracks };
}

async function isSupported({ type, format }: MediaTrack): Promise<boolean> {
  if (type !== 'audio' && type !== 'video') return !format.sampleMimeType.endsWith('unknown');
  return (await chooseDecoder(defaultDecoders(), format)).factory !== undefined;
}

/** Holds nothing back for long, so the input may be endless. After a failure, what was listed is still well formed. */
async function listSamples(media: MediaReader, description: Description, report: Report): Promise<void> {
  let batch = report.startSamples(description);
  let count = 0;
  let latestUs = 0;
  // Lines that go to a terminal show the progress themselves, also by way of a pipe.
  const bar = fstatSync(process.stdout.fd).isFile() ? new ProgressBar() : undefined;
  let shownAtMs = 0;
  let timer: NodeJS.Immediate | undefined = setImmediate(flush);
  function flush(): boolean {
    clearImmediate(timer);
    const hasRoom = process.stdout.write(batch);
    [batch, timer] = ['', undefined];
    if (bar && Date.now() - shownAtMs >= PROGRESS_INTERVAL_MS) showProgress(bar);
    return hasRoom;
  }
  function showProgress(bar: ProgressBar): void {
    const { durationUs } = media;
    const times = formatTimes(latestUs / US_PER_MS, durationUs && durationUs / US_PER_MS);
    bar.show(`${times}  ${count} samples`, durationUs ? latestUs / durationUs : undefined);
    shownAtMs = Date.now();
  }
  try {
    await media.readSamples((sample) => {
      batch += report.sample(sample, count++);
      latestUs = Math.max(latestUs, sample.timeUs);
      timer ??= setImmediate(flush);
      const mustWait = batch.length >= BATCH_LENGTH && !flush();
      return mustWait ? once(process.stdout, 'drain') : undefined;
    });
  } finally {
    batch += report.endOfSamples;
    flush();
    bar?.clear();
  }
}
