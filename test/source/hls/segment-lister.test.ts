import { expect, it } from 'vitest';
import { Cancellation } from '../../../src/model/cancellation.js';
import { listHlsSegments } from '../../../src/source/hls/hls-segment-lister.js';
import { BASE, expectSound, HlsRig, listed, onDemand, playlist, soundOf, variant } from '../../support/hls.js';

const VIDEO = 'CODECS="avc1.64000a,mp4a.40.2",AUDIO="a"';
const sound = (name) => `#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="${name}",LANGUAGE="${name}",URI="${name}.m3u8"`;
const main = playlist(sound('en'), sound('de'), variant('low.m3u8', 100, VIDEO), variant('high.m3u8', 200, VIDEO));
const files = {
  'de.m3u8': onDemand(listed([0, 1], 'de/')),
  'high.m3u8': onDemand(
    '#EXT-X-MAP:URI="init"',
    '#EXT-X-KEY:METHOD=AES-128,URI="key"',
    listed([0]),
    '#EXT-X-GAP',
    listed([1, 2]),
  ),
};

async function list(text, isWanted) {
  const choose = (groups) => new Set(groups.flatMap(({ formats }) => formats).filter(isWanted));
  const { clock, dataSourceFactory } = new HlsRig(files);
  const result = await listHlsSegments(
    { clock, dataSourceFactory },
    { uri: `${BASE}main.m3u8`, text, choose },
    new Cancellation(),
  );
  return { text: result.text, names: result.specs.map(({ uri }) => uri.slice(BASE.length)) };
}

it('lists all that the chosen tracks need, and drops the others from the playlist', async () => {
  const { text, names } = await list(main, ({ bitrate, language }) => bitrate === 200 || language === 'de');
  expect(names).toEqual(['high.m3u8', 'key', 'init', '0.aac', '2.aac', 'de.m3u8', 'de/0.aac', 'de/1.aac']);
  expect(text).toBe(playlist(sound('de'), variant('high.m3u8', 200, VIDEO)));
});

it('leaves a playlist that plays when only sound is chosen', async () => {
  const { text, names } = await list(main, ({ language }) => language === 'de');
  const rig = new HlsRig({ ...files, 'main.m3u8': text }).start();
  expectSound(await rig.play(), await soundOf([0, 1]));
  expect(rig.requests).toEqual(['main.m3u8', ...names]);
});

it('refuses a live stream', async () => {
  await expect(list(playlist(listed([0])), () => true)).rejects.toMatchObject({ errorCode: 3004 });
});
