// Each job builds an input of a size, and runs on it. A run checks its result, and resolves with what releases it.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { BytesDataSource, createPlayer, openMedia, Player, PullAudioOutput } from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import * as inputs from './inputs.mjs';

const { CUE_MS, SAMPLE_RATE, SEGMENT_SECONDS, times } = inputs;
const ITEM_MS = 20;
const MOVES = 100;
const RELOADS = 5;
const SEGMENT = inputs.fixture('adts/mono.aac');

function newPlayer(options) {
  const audioOutput = new PullAudioOutput({ sampleRate: SAMPLE_RATE, channelCount: 1 });
  const player = createPlayer({ audioOutput, ...options });
  return { player, audioOutput, release: () => player.release() };
}

async function until(player, isDone) {
  while (!isDone()) {
    if (player.getPlayerError()) throw player.getPlayerError();
    await setImmediate();
  }
}

async function playThrough({ player, audioOutput }) {
  let frameCount = 0;
  player.prepare();
  player.play();
  for await (const { planes } of audioOutput) frameCount += planes[0].length;
  return (1000 * frameCount) / SAMPLE_RATE;
}

function playlistJob(edit) {
  const uri = inputs.wav(ITEM_MS);
  return {
    usualCount: 100,
    build: (count) => times(count, (index) => ({ uri, mediaId: String(index) })),
    async run(items) {
      const rig = newPlayer();
      await edit(rig.player, items, rig);
      await setImmediate();
      assert.equal(rig.player.getMediaItemCount(), items.length);
      return rig.release;
    },
  };
}

/** Serves `bytesOf(uri)` from memory. */
function servedBy(bytesOf) {
  return () => {
    let source;
    return {
      open: (spec) => (source = new BytesDataSource(bytesOf(spec.uri))).open(spec),
      read: () => source.read(),
      close: () => source?.close(),
    };
  };
}

/** No segment ever comes, so that only the manifest is measured. */
function manifestJob(usualCount, uri, build) {
  const silent = () => ({ open: () => new Promise(() => {}), read() {}, close() {} });
  return {
    usualCount,
    build,
    async run(manifest) {
      const sources = [servedBy(() => manifest)()];
      const { player, release } = newPlayer({ dataSourceFactory: () => sources.pop() ?? silent() });
      player.setMediaItem(uri);
      player.prepare();
      await until(player, () => player.getDuration() > 0);
      return release;
    },
  };
}

const liveJob = {
  usualCount: 1800,
  build: (count) => times(RELOADS + 1, (firstNumber) => inputs.hlsPlaylist(count, { firstNumber, isLive: true })),
  async run(playlists) {
    const clock = new FakeClock();
    let loadCount = 0;
    const next = () => playlists[Math.min(loadCount++, RELOADS)];
    const dataSourceFactory = servedBy((uri) => (uri.endsWith('.m3u8') ? next() : SEGMENT));
    const { player, release } = newPlayer({ clock, dataSourceFactory });
    player.setMediaItem('live.m3u8');
    player.prepare();
    await until(player, () => player.getPlaybackState() === Player.STATE_READY);
    await until(player, () => (clock.advanceUs((SEGMENT_SECONDS * 1e6) / 4), loadCount > RELOADS));
    await setImmediate();
    return release;
  },
};

/** Parses the file, and shows each cue in turn. */
function subtitleJob(write) {
  return {
    usualCount: 1000,
    build: (count) => ({ count, uri: inputs.wav(count * CUE_MS), file: Buffer.from(write(count)) }),
    async run({ count, uri, file }) {
      const rig = newPlayer();
      let shownCount = 0;
      rig.player.addListener({ onCues: ({ cues }) => (shownCount += cues.length) });
      rig.player.setMediaItem({ uri, subtitles: [{ uri: file, selectionFlags: 1 }] });
      await playThrough(rig);
      assert.equal(shownCount, count);
      return rig.release;
    },
  };
}

function readerJob(usualCount, write, countOf) {
  return {
    usualCount,
    build: (count) => ({ count, bytes: write(count) }),
    async run({ count, bytes }) {
      const media = await openMedia(bytes);
      assert.equal(await countOf(media), count);
      return () => media.close();
    },
  };
}

async function seekAndRead(media) {
  let count = 0;
  await media.seekTo(media.durationUs);
  await media.seekTo(0);
  await media.readSamples(() => void count++);
  return count;
}

const chapterCount = ({ metadata }) => metadata.chapters.length;

export const JOBS = {
  'Playlist: set': playlistJob((player, items) => player.setMediaItems(items)),
  'Playlist: add one by one': playlistJob((player, items) => items.forEach((item) => player.addMediaItem(item))),
  'Playlist: add one by one, shuffled': playlistJob((player, items) => {
    player.setShuffleModeEnabled(true);
    for (const item of items) player.addMediaItem(item);
  }),
  [`Playlist: ${MOVES} moves`]: playlistJob((player, items) => {
    player.setMediaItems(items);
    times(MOVES, () => player.moveMediaItem(0, items.length - 1));
  }),
  'Playlist: shuffle and walk': playlistJob((player, items) => {
    player.setMediaItems(items);
    player.setShuffleModeEnabled(true);
    const timeline = player.getCurrentTimeline();
    let count = 0;
    for (let at = timeline.getFirstWindowIndex(true); at !== undefined; count++)
      at = timeline.getNextWindowIndex(at, Player.REPEAT_MODE_OFF, true);
    assert.equal(count, items.length);
  }),
  'Playlist: play through': playlistJob(async (player, items, rig) => {
    player.setMediaItems(items);
    assert.equal(await playThrough(rig), items.length * ITEM_MS);
  }),
  'HLS: segments': manifestJob(1800, 'show.m3u8', inputs.hlsPlaylist),
  [`HLS: segments, ${RELOADS} live reloads`]: liveJob,
  'DASH: timeline entries': manifestJob(1800, 'show.mpd', (segmentCount) => inputs.dashManifest({ segmentCount })),
  'DASH: periods': manifestJob(50, 'show.mpd', (periodCount) => inputs.dashManifest({ periodCount, segmentCount: 10 })),
  ...Object.fromEntries(Object.entries(inputs.SUBTITLES).map(([name, write]) => [`${name}: cues`, subtitleJob(write)])),
  'MP4: samples': readerJob(100_000, inputs.mp4Table, seekAndRead),
  'MP4: fragments': readerJob(1000, inputs.mp4Fragments, async (media) => (await seekAndRead(media)) / 10),
  'Matroska: cue points': readerJob(1000, inputs.matroskaCues, seekAndRead),
  'Matroska: tags': readerJob(100, inputs.matroskaTags, ({ metadata }) => metadata.entries.length),
  'Matroska: chapters': readerJob(100, inputs.matroskaChapters, chapterCount),
  'ID3: chapters': readerJob(100, inputs.id3Chapters, chapterCount),
};
