import { createMediaSource, ErrorCode, PlaybackError, Player } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { bendOf, bendOfTone, frequencyOf, RATE, soundRig, tone, troughOf, wavOf } from '../support/sound-rig.js';

const WINDOW_MS = 30_000;
const EPOCH_MS = 1_700_000_000_000;
const behindWindow = () => new PlaybackError(ErrorCode.BEHIND_LIVE_WINDOW, 'the segment is gone');

/** A station that has been on air for a minute, with a window that slides each second, and a player in real time. */
function tuneIn({ liveConfiguration = {}, stated = { targetOffsetMs: 5000 }, clockErrorMs = 0, beforeLoad } = {}) {
  const rig = new PlayerRig();
  const { player, clock, output } = rig;
  const originMs = clock.nowUs() / 1000 - 60_000;
  const airedMs = () => clock.nowUs() / 1000 - originMs;
  const timeline = () =>
    new FakeTimeline([
      {
        song: 'l',
        isLive: true,
        mediaItem: { liveConfiguration },
        liveConfiguration: stated,
        durationUs: airedMs() * 1000,
        positionInFirstPeriodUs: (airedMs() - WINDOW_MS) * 1000,
        defaultPositionUs: (WINDOW_MS - stated.targetOffsetMs) * 1000,
        windowStartTimeMs: EPOCH_MS + airedMs() - WINDOW_MS,
        elapsedRealtimeEpochOffsetMs: EPOCH_MS - originMs + clockErrorMs,
      },
    ]);
  const source = new FakeMediaSource(timeline(), { beforeLoad });
  const pass = async (seconds) => {
    for (let tick = 1; tick <= 4 * seconds; tick++) {
      output.read([new Float32Array(250)]);
      clock.advanceUs(250_000);
      if (tick % 4 === 0) source.setTimeline(timeline());
      await rig.settle();
    }
  };
  const reasons = () => rig.callsOf('onPositionDiscontinuity').map((call) => call[2]);
  return { rig, player, source, pass, reasons };
}

it("starts at the target offset, and the item's wins", async () => {
  const { rig, player, source } = tuneIn({ liveConfiguration: { targetOffsetMs: 8000 } });
  await rig.start([source]);
  expect(player.getCurrentLiveOffset()).toBe(8000);
});

it('starts on half the target offset', async () => {
  const { rig, player, source } = tuneIn({ stated: { targetOffsetMs: 600 } });
  await rig.start([source]);
  expect(player.getPlaybackState()).toBe(Player.STATE_READY);
  expect(player.getTotalBufferedDuration()).toBeLessThan(1000);
});

it('enters a preloaded item at the target offset of that moment', async () => {
  const { rig, player, source, pass } = tuneIn();
  await rig.start([new FakeMediaSource(new FakeTimeline([{ durationUs: 12_000_000 }])), source]);
  await pass(13);
  expect(player.getCurrentMediaItemIndex()).toBe(1);
  expect(Math.abs(player.getCurrentLiveOffset() - 5000)).toBeLessThan(1300);
});

it.each([0, 240_000, -240_000])('catches up unseen after a pause, with a clock %i ms off', async (clockErrorMs) => {
  const { rig, player, source, pass, reasons } = tuneIn({ clockErrorMs });
  await rig.start([source]);
  player.pause();
  await pass(1);
  player.play();
  await pass(10);
  expect(player.getCurrentLiveOffset() - clockErrorMs).toBeCloseTo(5700, -2);
  await pass(60);
  expect(player.getCurrentLiveOffset() - clockErrorMs).toBeCloseTo(5000, -2);
  expect(player.getPlaybackParameters().speed).toBe(1);
  expect([...rig.callsOf('onPlaybackParametersChanged'), ...reasons()]).toEqual([]);
});

it('changes speed without a click, a dip or a change of pitch', async () => {
  const rig = soundRig();
  const { clock, player } = rig;
  const live = { isLive: true, liveConfiguration: { targetOffsetMs: 20_000 }, durationUs: 20_000_000 };
  const timeline = new FakeTimeline([
    { ...live, windowStartTimeMs: 0, elapsedRealtimeEpochOffsetMs: 20_000 - clock.nowUs() / 1000 },
  ]);
  const file = createMediaSource({ uri: wavOf(tone(440, 20_000)) });
  class LiveTone extends FakeMediaSource {
    onPrepareSource = (context) => file.prepareSource(() => {}, context);
    prepareWindow = (_, cancellation) => file.prepareWindow(file.getTimeline().getWindow(0).uid, cancellation);
    createPeriod = () => file.createPeriod({ periodUid: file.getTimeline().getPeriod(0).uid });
  }
  await rig.start([new LiveTone(timeline)]);
  const sound = [];
  // The clock runs unevenly, so that each second has another speed.
  for (const stepMs of [1100, 1200, 1400, 1000, 1000, 1000, 1000, 1000, 1000, 1000]) {
    clock.advanceUs(stepMs * 1000);
    sound.push(...(await rig.pull(RATE)));
  }
  expect(player.getCurrentPosition()).toBeGreaterThan(10_150);
  expect(frequencyOf(sound)).toBeCloseTo(440, 0);
  expect(bendOf(sound)).toBeLessThan(1.1 * bendOfTone(440));
  expect(troughOf(sound)).toBeGreaterThan(0.48);
});

it("keeps the offset of a seek, and the user's speed", async () => {
  const { rig, player, source, pass } = tuneIn();
  await rig.start([source]);
  player.seekTo(10_000);
  await rig.ready();
  await pass(10);
  expect(player.getCurrentLiveOffset()).toBeCloseTo(20_000, -2);
  player.setPlaybackSpeed(0.5);
  await pass(10);
  expect(Math.abs(player.getCurrentLiveOffset() - 25_000)).toBeLessThan(200);
});

it('returns to the default position after a long pause', async () => {
  const { rig, player, source, pass, reasons } = tuneIn();
  await rig.start([source]);
  player.pause();
  await pass(90);
  player.play();
  await pass(1);
  expect(reasons()).toEqual([Player.DISCONTINUITY_REASON_INTERNAL]);
  expect(player.getCurrentLiveOffset()).toBeLessThan(5600);
});

it('recovers from error 1002 each time that it has played well since', async () => {
  let isGone = false;
  const beforeLoad = () => {
    if (!isGone) return;
    isGone = false;
    throw behindWindow();
  };
  const { rig, player, source, pass, reasons } = tuneIn({ beforeLoad });
  await rig.start([source]);
  for (let round = 0; round < 5; round++) {
    isGone = true;
    await pass(12);
  }
  expect(reasons()).toEqual(Array(5).fill(Player.DISCONTINUITY_REASON_INTERNAL));
  expect(player.isPlaying()).toBe(true);
});

it('gives up after three returns in a row', async () => {
  const { rig, player, source, reasons } = tuneIn({ beforeLoad: () => Promise.reject(behindWindow()) });
  await rig.start([source]);
  await rig.until(() => player.getPlayerError());
  expect(player.getPlayerError().errorCode).toBe(ErrorCode.BEHIND_LIVE_WINDOW);
  expect(reasons()).toHaveLength(3);
});

it('checks a live configuration at the call', () => {
  const item = { uri: 'a', liveConfiguration: { maxPlaybackSpeed: 0.9 } };
  expect(() => new PlayerRig().player.setMediaItem(item)).toThrow(/liveConfiguration.maxPlaybackSpeed/);
});
