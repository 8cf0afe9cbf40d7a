import { nameOfInput } from '../model/media-input.js';
import { displaySizeOf } from '../model/picture-display.js';
import type { Picture } from '../model/picture.js';
import type { Player } from '../player/player.js';
import { PullAudioOutput } from '../renderers/audio/outputs/index.js';
import { inputFactory } from './inputs.js';
import type { Library } from './library.js';
import { keepPartialResult, openOutputFile, sparingOutput } from './output-file.js';
import { type PlaybackOptions, runPlaylist } from './playlist.js';
import { encodePng } from './png.js';
import { renderingView } from './progress.js';
import { formatTime, printable } from './text.js';
import { Y4mWriter } from './y4m-writer.js';

/** Silence is the clock. */
const CLOCK_FORMAT = { sampleRate: 48000, channelCount: 1 };
const NO_HEADER = new Uint8Array();

interface PictureJob {
  uris: readonly string[];
  path: string;
  playback: PlaybackOptions;
}

interface Still {
  bytes: Uint8Array;
  width: number;
  height: number;
}

interface PicturePlayer {
  player: Player;
  clockOutput: PullAudioOutput;
  /** Rejects for what a player would play on through: an item without video, or video that cannot be decoded. */
  failure: Promise<never>;
}

export async function renderY4m(library: Library, { uris, path, playback }: PictureJob): Promise<void> {
  const file = await openOutputFile(path, uris);
  const writer = new Y4mWriter(file);
  const count = (): string => `${writer.writtenCount} picture${writer.writtenCount === 1 ? '' : 's'}`;
  const { player, clockOutput, failure } = createPicturePlayer(library, { uris, path, playback }, (picture) =>
    writer.add(picture, frameRateOf(player)),
  );
  try {
    await runPlaylist(player, {
      uris,
      playback,
      view: renderingView(player),
      until: failure,
      async consume() {
        const ticks = clockOutput[Symbol.asyncIterator]();
        while (!(await ticks.next()).done) await writer.flush();
      },
    }).finally(() => writer.finish());
    if (!writer.writtenCount) throw noPictureError(uris[0], playback);
  } catch (thrown) {
    await keepPartialResult(file, thrown as Error, writer.writtenCount ? `the first ${count()} went to` : undefined);
    throw thrown;
  }
  await file.commit?.();
  if (path !== '-') console.log(`Wrote ${printable(path)}: ${count()}`);
}

export async function renderPng(library: Library, { uris, path, playback }: PictureJob): Promise<void> {
  if (uris.length > 1) throw new Error('a PNG file holds one picture, so it takes one input');
  const file = await openOutputFile(path, uris);
  let still: Still;
  try {
    still = await takeStill(library, uris[0], path, playback);
    await file.append(still.bytes);
  } catch (thrown) {
    await file.seal(NO_HEADER, 0).finally(() => file.discard?.());
    throw thrown;
  }
  await file.seal(NO_HEADER, still.bytes.length);
  await file.commit?.();
  if (path !== '-')
    console.log(`Wrote ${printable(path)}: ${still.width}x${still.height}, at ${firstTimeOf(playback)}`);
}

async function takeStill(library: Library, uri: string, path: string, playback: PlaybackOptions): Promise<Still> {
  let still: Still | undefined;
  const { player, clockOutput, failure } = createPicturePlayer(library, { uris: [uri], path, playback }, (picture) => {
    still ??= { bytes: encodePng(picture), ...displaySizeOf(picture) };
  });
  const shown = new Promise<void>((resolve) => player.addListener({ onRenderedFirstFrame: resolve }));
  await runPlaylist(player, {
    uris: [uri],
    playback: { position: 0, ...playback },
    until: Promise.race([shown, failure]),
    async consume() {
      const ticks = clockOutput[Symbol.asyncIterator]();
      while (!(await ticks.next()).done);
    },
  });
  if (!still) throw noPictureError(uri, playback);
  return still;
}

function createPicturePlayer(
  { createPlayer }: Library,
  { uris, path, playback }: PictureJob,
  render: (picture: Picture) => void,
): PicturePlayer {
  const clockOutput = new PullAudioOutput(CLOCK_FORMAT);
  const player = createPlayer({
    audioOutput: clockOutput,
    videoOutput: { render: (picture) => void (beginsPastEnd(player, playback) || render(picture)) },
    dataSourceFactory: sparingOutput(path, inputFactory()),
  });
  player.setTrackSelectionParameters({
    disabledTrackTypes: ['audio', 'text', 'metadata'],
    forceHighestSupportedBitrate: true,
  });
  const failure = new Promise<never>((_, reject) =>
    player.addListener({
      onTrackError: reject,
      onTracksChanged({ groups }) {
        if (!groups.length || groups.some(({ type }) => type === 'video')) return;
        reject(new Error(`${nameOfInput(uris[player.getCurrentMediaItemIndex()])}: it has no video track`));
      },
    }),
  );
  return { player, clockOutput, failure };
}

/** A player then shows the last picture, which was not asked for. */
function beginsPastEnd(player: Player, { start, position = 0 }: PlaybackOptions): boolean {
  const durationMs = player.getDuration() ?? Infinity;
  return (Boolean(start) && durationMs === 0) || (player.getCurrentMediaItemIndex() === 0 && position > durationMs);
}

function frameRateOf(player: Player): number | undefined {
  const group = player
    .getCurrentTracks()
    .groups.find(({ type, selected }) => type === 'video' && selected.includes(true));
  return group?.formats[group.selected.indexOf(true)].frameRate;
}

function noPictureError(uri: string, playback: PlaybackOptions): Error {
  return new Error(`${nameOfInput(uri)}: it has no picture at ${firstTimeOf(playback)}`);
}

function firstTimeOf({ start = 0, position = 0 }: PlaybackOptions): string {
  return formatTime(start + position, 3);
}
