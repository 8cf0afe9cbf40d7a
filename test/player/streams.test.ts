import { Player } from 'exowasm';
import { expect, it } from 'vitest';
import {
  expectSound,
  HlsRig,
  listed,
  onDemand,
  playlist,
  range,
  SEGMENT_MS,
  soundOf,
  variant,
} from '../support/hls.js';

function variantsRig(options) {
  const rig = new HlsRig(
    {
      'main.m3u8': playlist(variant('low.m3u8', 20_000), variant('high.m3u8', 40_000)),
      'low.m3u8': onDemand(listed(range(12), 'low/')),
      'high.m3u8': onDemand(listed(range(12), 'high/')),
    },
    options,
  );
  const events = [];
  rig.player.addAnalyticsListener({ onEvent: (event) => events.push(event) });
  return { rig: rig.start(), all: (type) => events.filter((event) => event.type === type) };
}

it('narrows an adaptive set without a break, and reports the switch when it is heard', async () => {
  const { rig, all } = variantsRig();
  const { player } = rig;
  const sound = await rig.play(2000);
  const breaks = [];
  player.addListener({
    onPositionDiscontinuity: () => breaks.push('jump'),
    onPlaybackStateChanged: (state) => breaks.push(state),
  });
  player.setTrackSelectionParameters({ maxAudioBitrate: 30_000 });
  sound.push(...(await rig.play(250)));
  expect(player.getCurrentTracks().groups.find(({ type }) => type === 'audio').selected).toEqual([true, false]);

  expectSound(sound.concat(await rig.play()), await soundOf(range(12)));
  expect(breaks).toEqual([Player.STATE_ENDED]);
  expect(rig.stallCount).toBe(0);
  expect(rig.requests.at(-1)).toBe('low/11.aac');
  expect(all('formatChanged').map(({ format }) => format.bitrate)).toEqual([40_000, 20_000]);
  expect(all('formatChanged')[1].positionMs).toBeGreaterThan(5000);
});

it('reports bandwidth estimates', async () => {
  const { rig, all } = variantsRig({ bitrate: () => 100_000 });
  await rig.play();
  expect(all('bandwidthEstimate').at(-1).bitrateEstimate).toBeLessThan(120_000);
});

it('comes back to a live playlist after a long pause', async () => {
  const startMs = Date.now();
  const rig = new HlsRig((name, { nowMs }) => {
    const first = Math.floor(nowMs / SEGMENT_MS);
    const date = `#EXT-X-PROGRAM-DATE-TIME:${new Date(startMs + (first - 8) * SEGMENT_MS).toISOString()}`;
    const head = ['#EXT-X-TARGETDURATION:1', `#EXT-X-MEDIA-SEQUENCE:${first}`, date];
    return name === 'main.m3u8' ? playlist(head, listed(range(8, first))) : undefined;
  }).start();
  const { player } = rig;
  const reasons = [];
  player.addListener({ onPositionDiscontinuity: (_from, _to, reason) => reasons.push(reason) });
  await rig.play(5000);
  const offsetMs = player.getCurrentLiveOffset();
  player.pause();
  await rig.play(80_000);
  player.play();
  await rig.play(5000);
  expect(reasons).toEqual([Player.DISCONTINUITY_REASON_INTERNAL]);
  expect(player.isPlaying()).toBe(true);
  expect(Math.abs(player.getCurrentLiveOffset() - offsetMs)).toBeLessThan(1000);
});
