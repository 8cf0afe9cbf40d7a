import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Player } from 'exowasm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  BASE,
  bareSegment,
  expectSound,
  HlsRig,
  listed,
  packedSegment,
  playlist,
  range,
  SEGMENT_FRAMES,
  SEGMENT_MS,
  soundOf,
  variant,
} from '../../support/hls.js';

const EPOCH_MS = Date.UTC(2030, 0, 1);
/** Speed control would change the sound that these tests compare. */
const STEADY = [{ uri: `${BASE}main.m3u8`, liveConfiguration: { minPlaybackSpeed: 1, maxPlaybackSpeed: 1 } }];
const countAt = ({ nowMs }) => 10 + Math.floor(nowMs / SEGMENT_MS);

/** The last six of `count` segments. Playback starts three from the end. */
const live = (count, { sequenceShift = 0, isEnded = false } = {}) =>
  playlist(
    '#EXT-X-TARGETDURATION:1',
    `#EXT-X-MEDIA-SEQUENCE:${count - 6 + sequenceShift}`,
    listed(range(6, count - 6)),
    isEnded ? '#EXT-X-ENDLIST' : [],
  );
const rigOf = (main) => new HlsRig((name, rig) => (name === 'main.m3u8' ? main(countAt(rig), rig) : undefined));

/** A start in mid-stream is decoded with what goes before it. */
const soundUpTo = async (count) => (await soundOf(range(count))).slice(7 * SEGMENT_FRAMES);

function heldBytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc(); gc')();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

describe('live', () => {
  it('slides its window, and ends with the playlist', async () => {
    const rig = rigOf((count) => live(Math.min(count, 30), { isEnded: count >= 30 })).start(STEADY);
    const sound = await rig.play(10_000);
    expect(rig.window).toMatchObject({
      isDynamic: true,
      durationUs: 6_144_000,
      liveConfiguration: { targetOffsetMs: 3072 },
    });
    expect(rig.window.positionInFirstPeriodUs).toBeGreaterThan(8_000_000);

    expectSound(sound.concat(await rig.play()), await soundUpTo(30));
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
    expect(rig.player.isCurrentMediaItemLive()).toBe(false);
    expect(rig.requests.filter((name) => name === 'main.m3u8').length).toBeLessThan(30);
  });

  it('keeps all of an event', async () => {
    const event = (count) => playlist('#EXT-X-TARGETDURATION:1', '#EXT-X-PLAYLIST-TYPE:EVENT', listed(range(count)));
    const rig = rigOf(event).start(STEADY);
    await rig.play(10_000);
    rig.player.seekTo(0);
    const sound = await rig.play(4000);
    expectSound(sound.slice(0, 3 * SEGMENT_FRAMES), await soundOf(range(3)));
  });

  it.each([
    ['an old copy from a cache', (count) => live(count % 5 ? count : count - 2)],
    ['a reload that fails', (count) => (count === 14 ? 404 : live(count))],
  ])('rides out %s', async (_, main) => {
    const rig = rigOf((count) => (count >= 24 ? live(24, { isEnded: true }) : count === 10 ? live(10) : main(count)));
    expectSound(await rig.start(STEADY).play(), await soundUpTo(24));
  });

  it('goes on after a reset', async () => {
    const anew = (count) =>
      playlist(
        '#EXT-X-TARGETDURATION:1',
        listed(range(Math.min(count, 20) - 14, 14)),
        count >= 20 ? '#EXT-X-ENDLIST' : [],
      );
    const rig = rigOf((count) => (count <= 14 ? live(count) : anew(count)));
    expectSound(await rig.start(STEADY).play(), await soundUpTo(20));
  });

  it('plays what there is of a stuck playlist, and then says so', async () => {
    const rig = rigOf((count) => live(Math.min(count, 12))).start(STEADY);
    expectSound(await rig.play(), await soundUpTo(12));
    expect(rig.error.message).toMatch(/main.m3u8 is stuck/);
  });

  it('leaves a stuck playlist for its redundant copy', async () => {
    const rig = new HlsRig((name, rig) => {
      const count = countAt(rig);
      if (name === 'main.m3u8') return playlist(variant('a/list.m3u8', 20_000), variant('b/list.m3u8', 20_000));
      if (name === 'a/list.m3u8') return live(Math.min(count, 12));
      if (name === 'b/list.m3u8') return live(Math.min(count, 24), { isEnded: count >= 24 });
    });
    expectSound(await rig.start(STEADY).play(), await soundUpTo(24));
  });

  it('is error 1002 behind the window', async () => {
    const rig = rigOf((count) => live(count));
    const period = await rig.createPeriod();
    rig.clock.advanceUs(30_000_000);
    await expect(period.prepare(0)).rejects.toMatchObject({ errorCode: 1002 });
  });

  it('stops reloading when it is released', async () => {
    const rig = rigOf((count) => live(count)).start();
    await rig.play(2000);
    rig.player.release();
    await vi.waitFor(() => expect(rig.clock.pendingCount).toBe(0));
  });

  it.each([
    { minutes: 60, errorMs: 240_000, hasDate: true },
    { minutes: 1, errorMs: -240_000, hasDate: false },
  ])(
    'runs with flat memory and a steady offset: %j',
    async ({ minutes, errorMs, hasDate }) => {
      const nowMs = (rig) => EPOCH_MS + 40_960 + rig.nowMs;
      const files = (name, rig) => {
        if (name !== 'main.m3u8') {
          const first = 4 * parseInt(name);
          return Buffer.concat([packedSegment(first), ...range(3, first + 1).map(bareSegment)]);
        }
        const first = Math.floor((nowMs(rig) - EPOCH_MS) / 4096) - 6;
        const date = `#EXT-X-PROGRAM-DATE-TIME:${new Date(EPOCH_MS + first * 4096).toISOString()}`;
        return playlist(
          '#EXT-X-TARGETDURATION:4',
          `#EXT-X-MEDIA-SEQUENCE:${first}`,
          date,
          range(6, first).map((i) => ['#EXTINF:4.096,', `${i}.aac`]),
        );
      };
      const rig = new HlsRig(files, {
        headers: (rig) => (hasDate ? { date: new Date(nowMs(rig)).toUTCString() } : {}),
      });
      const realNow = Date.now;
      Date.now = () => nowMs(rig) + errorMs;
      onTestFinished(() => void (Date.now = realNow));

      await rig.start().play(minutes * 10_000, () => {});
      const earlyBytes = heldBytes();
      await rig.play(minutes * 50_000, () => {});

      expect(heldBytes() - earlyBytes).toBeLessThan(1_500_000);
      expect(rig.player.getPlaybackState()).toBe(Player.STATE_READY);
      expect(rig.stallCount).toBe(0);
      const trueOffsetMs = nowMs(rig) - rig.window.windowStartTimeMs - rig.player.getCurrentPosition();
      expect(Math.abs(trueOffsetMs - 12_288)).toBeLessThan(2000);
      expect(Math.abs(rig.player.getCurrentLiveOffset() - trueOffsetMs)).toBeLessThan(1000);
    },
    60_000,
  );
});
