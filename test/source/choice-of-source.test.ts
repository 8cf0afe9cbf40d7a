import { MimeType } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { HOST, INIT, onDemand, segment } from '../support/dash.js';
import { fixtureBytes } from '../support/fixtures.js';
import { render } from '../support/sound-rig.js';

const CONTENTS = {
  MPD: Buffer.from(onDemand(1)),
  'MPD after a long comment': Buffer.from(onDemand(1).replace('<MPD', `<!--${' '.repeat(9000)}--><MPD`)),
  'MPD in UTF-16': Buffer.from(`\ufeff${onDemand(1)}`, 'utf16le'),
  playlist: Buffer.from(
    '\ufeff#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MAP:URI="init"\n#EXTINF:1,\nn0\n#EXT-X-ENDLIST\n',
  ),
  MP3: fixtureBytes('mp3/constant.mp3'),
};

async function play(content, name, mimeType, chunkBytes) {
  const uri = HOST + name;
  const resources = { [uri]: CONTENTS[content], [`${HOST}init`]: INIT, [`${HOST}n0`]: segment(0) };
  const data = new FakeDataSet(resources, { chunkBytes: () => chunkBytes });
  const [frames] = await render([{ uri, mimeType }], { dataSourceFactory: data.factory, sampleRate: 1000 });
  const openCount = data.requests.filter((spec) => spec.uri === uri && spec.position === 0).length;
  return { isHeard: frames.length > 500, openCount, leftOpenCount: data.openCount };
}

it.each([
  ['MPD', 'a.mpd?token=1', undefined, 1],
  ['MPD', 'a', MimeType.APPLICATION_MPD, 1],
  ['playlist', 'a.M3U8', undefined, 1],
  ['playlist', 'a', MimeType.APPLICATION_M3U8, 1],
  ['MP3', 'a', undefined, 1],
  ['MPD', 'a', undefined, 2],
  ['MPD after a long comment', 'a', undefined, 2],
  ['MPD in UTF-16', 'a', undefined, 2],
  ['MPD', 'a.m3u8', undefined, 2],
  ['playlist', 'a.mp3', undefined, 2],
  ['playlist', 'a', MimeType.APPLICATION_MPD, 2],
  ['MP3', 'a.m3u8', undefined, 2],
  ['MP3', 'a.mpd', undefined, 2],
])('plays %s named %s, of type %s, with %i requests', async (content, name, mimeType, openCount) => {
  for (const chunkBytes of [65_536, content === 'MP3' ? 97 : 1]) {
    expect(await play(content, name, mimeType, chunkBytes)).toEqual({ isHeard: true, openCount, leftOpenCount: 0 });
  }
});
