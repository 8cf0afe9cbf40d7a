import { extname } from 'node:path';
import type { DataSourceFactory } from '../datasource/data-source.js';
import type { AudioFormat } from '../model/audio.js';
import { ErrorCode, toPlaybackError } from '../model/errors.js';
import { framesToUs, US_PER_MS } from '../model/time.js';
import { PullAudioOutput } from '../renderers/audio/outputs/index.js';
import { isReadOnce, withTwoPasses } from './inputs.js';
import type { Library } from './library.js';
import { keepPartialResult, openOutputFile, sparingOutput } from './output-file.js';
import { runPlaylist } from './playlist.js';
import { createProgressDisplay, isTerminal } from './progress.js';
import { renderPng, renderY4m } from './render-pictures.js';
import { streamFormatOf } from './stream-format.js';
import { formatChannels, formatTime, printable } from './text.js';
import { WavWriter } from './wav-writer.js';

/** For media without sound, which becomes silence of its length. */
const SILENCE_FORMAT: AudioFormat = { sampleRate: 48000, channelCount: 2 };

export const OUTPUT_FORMATS = ['wav', 'y4m', 'png'] as const;

export interface RenderOptions {
  output: string;
  format?: (typeof OUTPUT_FORMATS)[number];
  /** In milliseconds. */
  position?: number;
  sampleRate?: number;
  channels?: number;
}

interface RenderJob {
  uris: readonly string[];
  dataSourceFactory: DataSourceFactory;
  path: string;
  positionMs: number | undefined;
  format: AudioFormat;
}

export function render(library: Library, uris: readonly string[], options: RenderOptions): Promise<void> {
  const { output: path, position: positionMs } = options;
  const outputFormat = options.format ?? extname(path).slice(1).toLowerCase();
  if (outputFormat === 'y4m' || outputFormat === 'png') {
    if (options.sampleRate || options.channels) throw new Error('--sample-rate and --channels are for WAV files only');
    return (outputFormat === 'y4m' ? renderY4m : renderPng)(library, { uris, path, positionMs });
  }
  return withTwoPasses(uris[0], async (firstPass, dataSourceFactory) => {
    const own = await audioFormatOf(library, uris[0], firstPass);
    const { sampleRate = own.sampleRate, channels: channelCount = own.channelCount } = options;
    await renderToFile(library, { uris, dataSourceFactory, path, positionMs, format: { sampleRate, channelCount } });
  });
}

async function renderToFile(
  library: Library,
  { uris, dataSourceFactory, path, positionMs, format }: RenderJob,
): Promise<void> {
  const { sampleRate, channelCount } = format;
  const audioOutput = new PullAudioOutput(format);
  const file = await openOutputFile(path, uris);
  const writer = new WavWriter(file, audioOutput);
  const writtenTime = (): string => formatTime(framesToUs(writer.writtenFrames, sampleRate) / US_PER_MS, 3);
  try {
    await runPlaylist(
      library.createPlayer({ audioOutput, dataSourceFactory: sparingOutput(path, dataSourceFactory) }),
      {
        uris,
        positionMs,
        verb: 'Rendering',
        display: isTerminal(process.stderr) ? createProgressDisplay(process.stderr) : undefined,
        async consume() {
          for await (const { planes } of audioOutput) await writer.write(planes);
        },
      },
    ).finally(() => writer.finish());
  } catch (thrown) {
    await keepPartialResult(
      file,
      thrown as Error,
      writer.writtenFrames ? `the first ${writtenTime()} is in` : undefined,
    );
    throw thrown;
  }
  await file.commit?.();
  if (path === '-') return;
  console.log(`Wrote ${printable(path)}: ${writtenTime()}, ${sampleRate} Hz, ${formatChannels(channelCount)}`);
}

/** Asks the decoder, since a container may state another rate or count than comes out. */
async function audioFormatOf(
  library: Library,
  uri: string,
  dataSourceFactory: DataSourceFactory,
): Promise<AudioFormat> {
  try {
    return await fileFormatOf(library, uri, dataSourceFactory);
  } catch (thrown) {
    const mayBeManifest = toPlaybackError(thrown).errorCode === ErrorCode.PARSING_CONTAINER_UNSUPPORTED;
    if (!mayBeManifest || (await isReadOnce(uri))) throw thrown;
    return streamFormatOf(library, uri, { dataSourceFactory, fallback: SILENCE_FORMAT });
  }
}

async function fileFormatOf(
  { openMedia }: Library,
  uri: string,
  dataSourceFactory: DataSourceFactory,
): Promise<AudioFormat> {
  const media = await openMedia(uri, { dataSourceFactory });
  try {
    if (!media.tracks.some(({ type }) => type === 'audio')) return SILENCE_FORMAT;
    for await (const { sampleRate, planes } of media.decodeAudio()) return { sampleRate, channelCount: planes.length };
    return SILENCE_FORMAT;
  } finally {
    media.close();
  }
}
