import type { DataSourceFactory } from '../datasource/data-source.js';
import type { AudioFormat } from '../model/audio.js';
import { ErrorCode, toPlaybackError } from '../model/errors.js';
import { framesToUs, US_PER_MS } from '../model/time.js';
import { PullAudioOutput } from '../renderers/audio/outputs/index.js';
import { isReadOnce, withTwoPasses } from './inputs.js';
import type { Library } from './library.js';
import { keepPartialResult, openOutputFile, sparingOutput } from './output-file.js';
import { formatOfPath, type OutputFormat } from './output-format.js';
import { PCM_ENCODINGS } from './pcm-encoding.js';
import { type PlaybackOptions, runPlaylist } from './playlist.js';
import { renderingView } from './progress.js';
import { renderPng, renderY4m } from './render-pictures.js';
import { SoundWriter } from './sound-writer.js';
import { streamFormatOf } from './stream-format.js';
import { formatChannels, formatTime, printable } from './text.js';

/** For media without sound, which becomes silence of its length. */
const SILENCE_FORMAT: AudioFormat = { sampleRate: 48000, channelCount: 2 };

const SOUND_OPTIONS = ['encoding', 'sampleRate', 'channels', 'crossfade', 'speed', 'pitch'] as const;

export interface RenderOptions extends PlaybackOptions {
  output: string;
  format?: OutputFormat;
  encoding?: keyof typeof PCM_ENCODINGS;
  sampleRate?: number;
  channels?: number;
}

interface SoundJob {
  uris: readonly string[];
  dataSourceFactory: DataSourceFactory;
  options: RenderOptions;
  format: AudioFormat;
  isRaw: boolean;
}

export function render(library: Library, uris: readonly string[], options: RenderOptions): Promise<void> {
  const { output: path, format: outputFormat = formatOfPath(path) } = options;
  if (outputFormat === 'y4m' || outputFormat === 'png') {
    const misplaced = SOUND_OPTIONS.find((name) => options[name] !== undefined);
    if (misplaced) throw new Error(`--${misplaced.replace('Rate', '-rate')} is for sound, not for pictures`);
    return (outputFormat === 'y4m' ? renderY4m : renderPng)(library, { uris, path, playback: options });
  }
  return withTwoPasses(uris[0], async (firstPass, dataSourceFactory) => {
    const own = await audioFormatOf(library, uris[0], firstPass);
    const { sampleRate = own.sampleRate, channels: channelCount = own.channelCount } = options;
    const format = { sampleRate, channelCount };
    await renderSound(library, { uris, dataSourceFactory, options, format, isRaw: outputFormat === 'raw' });
  });
}

async function renderSound(
  library: Library,
  { uris, dataSourceFactory, options, format, isRaw }: SoundJob,
): Promise<void> {
  const { output: path, encoding = 'f32', start = 0, position = 0 } = options;
  const { sampleRate, channelCount } = format;
  const audioOutput = new PullAudioOutput(format);
  const file = await openOutputFile(path, uris);
  const writer = new SoundWriter(file, { format, encoding: PCM_ENCODINGS[encoding], isRaw });
  const writtenTime = (): string => formatTime(framesToUs(writer.writtenFrames, sampleRate) / US_PER_MS, 3);
  try {
    const player = library.createPlayer({ audioOutput, dataSourceFactory: sparingOutput(path, dataSourceFactory) });
    await runPlaylist(player, {
      uris,
      playback: options,
      view: renderingView(player),
      async consume() {
        for await (const { planes } of audioOutput) await writer.write(planes);
      },
    }).finally(() => writer.finish());
    if (!writer.writtenFrames && start + position > 0) {
      throw new Error(`there is nothing to write from ${formatTime(start + position, 3)} on`);
    }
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
  console.log(
    `Wrote ${printable(path)}: ${writtenTime()}, ${sampleRate} Hz, ${formatChannels(channelCount)}${isRaw ? `, ${encoding}le` : ''}`,
  );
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
