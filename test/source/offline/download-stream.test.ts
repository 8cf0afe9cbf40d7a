import { createCipheriv } from 'node:crypto';
import { createPlayer, PullAudioOutput } from 'exowasm';
import {
  createCacheDataSourceFactory,
  DirectoryCacheStore,
  download,
  listDownloads,
  openCache,
  removeDownload,
} from 'exowasm/cache';
import { expect, it } from 'vitest';
import { memoryCache, serveFiles, temporaryFolder } from '../../support/cache.js';
import { randomBytes } from '../../support/data-sources.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { offlineStreams } from '../../support/offline-streams.js';
import { collectAudio } from '../../support/reading.js';

async function play(uri, cache?) {
  const audioOutput = new PullAudioOutput({ sampleRate: 16_000, channelCount: 1 });
  const player = createPlayer({ audioOutput, dataSourceFactory: cache && createCacheDataSourceFactory({ cache }) });
  try {
    player.setMediaItems([uri]);
    player.prepare();
    player.play();
    const [frames] = (await collectAudio(audioOutput)).planes;
    expect(frames.length).toBeGreaterThan(3.9 * 16_000);
    expect(frames.some((frame) => Math.abs(frame) > 0.01)).toBe(true);
    return {
      sound: Buffer.from(frames.buffer),
      formats: player.getCurrentTracks().groups.flatMap(({ type, formats }) => (type === 'audio' ? formats : [])),
    };
  } finally {
    player.release();
  }
}

const foldersIn = (log) => [...new Set(log.flatMap((line) => /^(\w+)\//.exec(line)?.[1] ?? []))].sort();
const lowest = (groups) => [
  groups.find(({ type }) => type === 'audio').formats.toSorted((a, b) => a.bitrate - b.bitrate)[0],
];

it.each([
  ['song.m4a', {}, []],
  ['low/list.m3u8', {}, ['low']],
  ['show.m3u8', {}, ['high']],
  ['show.m3u8', { chooseTracks: lowest }, ['low']],
  ['show.mpd', { trackSelectionParameters: { preferredAudioLanguages: ['en'] } }, ['high']],
  ['show.mpd', { trackSelectionParameters: { preferredAudioLanguages: ['de'] } }, ['german']],
])('plays %s with the server gone, from the one track that was chosen (%#)', async (name, options, folders) => {
  const { urlOf, log, stop } = await serveFiles(offlineStreams());
  const path = temporaryFolder();
  const open = () => openCache({ store: new DirectoryCacheStore(path), maxSizeBytes: 0 });
  await download(urlOf(name), { cache: await open(), ...options });
  expect(foldersIn(log)).toEqual(folders);
  const online = await play(urlOf(name));
  stop();

  const offline = await play(urlOf(name), await open());
  expect(offline.sound.equals(online.sound)).toBe(true);
  expect(offline.formats).toHaveLength(1);
});

it('keeps a redirect, a key, and the playlist whose signed segments it fetched', async () => {
  const [key, iv] = [randomBytes(16), Buffer.alloc(16)];
  const cipher = createCipheriv('aes-128-cbc', key, iv);
  let signature = 0;
  const { urlOf, stop } = await serveFiles({
    'start.m3u8': (_, response) => response.writeHead(302, { location: 'cdn/main' }).end(),
    'cdn/main': '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1,CODECS="mp4a.40.2"\nlist\n',
    'cdn/list': (_, response) =>
      response.end(
        `#EXTM3U\n#EXT-X-TARGETDURATION:5\n#EXT-X-KEY:METHOD=AES-128,URI="key"\n#EXTINF:4.2,\nsong?s=${signature++}\n#EXT-X-ENDLIST`,
      ),
    'cdn/key': key,
    'cdn/song': Buffer.concat([cipher.update(fixtureBytes('hls/song.aac')), cipher.final()]),
  });
  const cache = await memoryCache();
  await download(urlOf('start.m3u8'), { cache });
  const online = await play(urlOf('start.m3u8'));
  stop();

  expect((await play(urlOf('start.m3u8'), cache)).sound.equals(online.sound)).toBe(true);
});

it('drops the old track when another is downloaded, and keeps what two downloads share', async () => {
  const { urlOf, stop } = await serveFiles(offlineStreams());
  const cache = await memoryCache();
  await download(urlOf('show.m3u8'), { cache });
  const { downloadedBytes } = await cache.getUsage();
  await download(urlOf('show.m3u8'), { cache, chooseTracks: lowest });
  expect((await cache.getUsage()).downloadedBytes).toBeLessThan(1.1 * downloadedBytes);
  await download(urlOf('low/list.m3u8'), { cache });
  stop();
  await removeDownload(urlOf('show.m3u8'), { cache });

  expect(await listDownloads(cache)).toEqual([{ uri: urlOf('low/list.m3u8'), isComplete: true }]);
  await play(urlOf('low/list.m3u8'), cache);
  await removeDownload(urlOf('low/list.m3u8'), { cache });
  expect(await cache.getUsage()).toEqual({ cachedBytes: 0, downloadedBytes: 0 });
});

it('takes only the manifest from the server when a stream is played again', async () => {
  const { urlOf, log } = await serveFiles(offlineStreams());
  const cache = await memoryCache();
  await play(urlOf('low/list.m3u8'), cache);
  log.length = 0;
  await play(urlOf('low/list.m3u8'), cache);
  expect(log).toEqual(['low/list.m3u8 0-']);
});

it('refuses a live stream and an empty choice, and stores nothing', async () => {
  const files = offlineStreams();
  files['high/list.m3u8'] = files['high/list.m3u8'].replace(/#EXT-X-(ENDLIST|PLAYLIST-TYPE:VOD)/g, '');
  const { urlOf } = await serveFiles(files);
  const cache = await memoryCache();

  await expect(download(urlOf('show.m3u8'), { cache })).rejects.toMatchObject({ errorCode: 3004 });
  await expect(download(urlOf('show.mpd'), { cache, chooseTracks: () => [] })).rejects.toThrow('none of its tracks');
  expect(await listDownloads(cache)).toEqual([]);
});
