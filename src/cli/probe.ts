import { once } from 'node:events';
import { chooseDecoder } from '../decoders/decoder-choice.js';
import { defaultDecoders } from '../decoders/default-decoders.js';
import { nameOfInput } from '../model/media-input.js';
import type { MediaReader, MediaTrack } from '../reader/media-reader.js';
import { inputFactory } from './inputs.js';
import type { Library } from './library.js';
import { jsonReport } from './probe-json.js';
import type { Description, Report } from './probe-report.js';
import { tableReport } from './probe-table.js';

/** Lines are written in batches of about this many characters, since a write for each costs more than its sample. */
const BATCH_LENGTH = 16_384;

export interface ProbeOptions {
  json?: boolean;
  samples?: boolean;
}

export async function probe({ openMedia }: Library, uri: string, { json, samples }: ProbeOptions): Promise<void> {
  const media = await openMedia(uri, { dataSourceFactory: inputFactory() });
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
  let timer: NodeJS.Immediate | undefined = setImmediate(flush);
  function flush(): boolean {
    clearImmediate(timer);
    const hasRoom = process.stdout.write(batch);
    [batch, timer] = ['', undefined];
    return hasRoom;
  }
  try {
    await media.readSamples((sample) => {
      batch += report.sample(sample, count++);
      timer ??= setImmediate(flush);
      const mustWait = batch.length >= BATCH_LENGTH && !flush();
      return mustWait ? once(process.stdout, 'drain') : undefined;
    });
  } finally {
    batch += report.endOfSamples;
    flush();
  }
}
