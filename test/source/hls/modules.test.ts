// Nothing here may load the whole core module, which would then serve every container.
import { expect, it } from 'vitest';
import { coreModule } from '../../../src/wasm/core.js';
import { expectSound, HlsRig, listed, onDemand, playlist, SEGMENT_FRAMES, variant } from '../../support/hls.js';

const FRAGMENTS = [
  '#EXT-X-MAP:URI="fragments.m4s",BYTERANGE="762@0"',
  ['#EXTINF:1.024,', '#EXT-X-BYTERANGE:1952@762', 'fragments.m4s'],
  ['#EXTINF:1.024,', '#EXT-X-BYTERANGE:1719@2714', 'fragments.m4s'],
];
const soundOf = (...lines) => new HlsRig({ 'main.m3u8': onDemand(lines) }).start().play();

it('plays on where the container changes to one that its module lacks', async () => {
  const sound = await soundOf(listed([0, 1]), '#EXT-X-DISCONTINUITY', FRAGMENTS);

  expect(sound).toHaveLength(4 * SEGMENT_FRAMES);
  expectSound(sound.slice(0, 2 * SEGMENT_FRAMES), await soundOf(listed([0, 1])));
  // The first frame after the join overlaps with the one before it.
  expectSound(sound.slice(2 * SEGMENT_FRAMES + 1024), (await soundOf(FRAGMENTS)).slice(1024));
  expect(coreModule.isWanted).toBe(false);
});

it('loads the playlist of a variant once for its sound and its pictures', async () => {
  const codecs = 'CODECS="avc1.64000a,mp4a.40.2"';
  const main = playlist(variant('muxed.m3u8', 1000, codecs), variant('gone.m3u8', 1e9, codecs));
  const rig = new HlsRig({ 'main.m3u8': main }, { videoOutput: { render() {} } }).start();
  await rig.play();

  expect(rig.error).toBeUndefined();
  expect(rig.requests.filter((name) => name.endsWith('.m3u8'))).toEqual(['main.m3u8', 'muxed.m3u8']);
});
