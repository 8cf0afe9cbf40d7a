// What the cache's tests use inside the page. Each call opens the cache anew.
import { createCacheDataSourceFactory, download, IndexedDbCacheStore, openCache, removeDownload } from '/dist/cache.js';
import { createPlayer, PullAudioOutput } from '/dist/index.js';

const open = (maxSizeBytes = 0) => openCache({ store: new IndexedDbCacheStore(), maxSizeBytes });

export const store = async (uri) => download(uri, { cache: await open() });

export async function remove(uri) {
  const cache = await open();
  await removeDownload(uri, { cache });
  return cache.getUsage();
}

export async function play(uri) {
  const audioOutput = new PullAudioOutput({ sampleRate: 16_000, channelCount: 1 });
  const player = createPlayer({
    audioOutput,
    dataSourceFactory: createCacheDataSourceFactory({ cache: await open() }),
  });
  player.setMediaItems([uri]);
  player.prepare();
  player.play();
  let [frameCount, energy] = [0, 0];
  for await (const { planes } of audioOutput) {
    frameCount += planes[0].length;
    for (const frame of planes[0]) energy += frame * frame;
  }
  player.release();
  return { frameCount, energy };
}

/** Gives for each URI the sum of its bytes, each times its position. */
export async function readAll(uris, maxSizeBytes) {
  const [cache, sums, causes] = [await open(maxSizeBytes), [], []];
  const listener = { onCacheError: ({ error }) => causes.push(error.cause.name) };
  for (const uri of uris) {
    const source = createCacheDataSourceFactory({ cache, listener })();
    await source.open({ uri, position: 0 });
    let [sum, position] = [0, 0];
    for (let chunk; (chunk = await source.read());) for (const byte of chunk) sum += byte * position++;
    source.release();
    sums.push(sum);
  }
  return { sums, causes, ...(await cache.getUsage()) };
}
