import { createPlayer, ErrorCode, Player } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';
import { createOverChannel } from '../support/worker-rig.js';

function listen(rig) {
  const events = [];
  rig.player.addAnalyticsListener({ onEvent: (event) => events.push(event) });
  return (type) => events.filter((event) => event.type === type);
}

it.each([
  ['here', createPlayer],
  ['in a worker', createOverChannel],
])('reports loads, formats and first sounds by entry, with the engine %s', async (_, create) => {
  const rig = new PlayerRig({ create });
  const all = listen(rig);
  const failures = [];
  rig.player.addAnalyticsListener({ onLoadError: (event) => failures.push(event) });
  await rig.start(['a', 'b', 'missing']);
  const [a, b, missing] = [0, 1, 2].map((index) => rig.player.getEntryIdAt(index));
  await rig.hear();

  expect(all('loadCompleted').map(({ uri, entryId }) => [uri, entryId])).toEqual([
    ['a', a],
    ['b', b],
  ]);
  expect(all('loadCompleted')[0].loadedBytes).toBeGreaterThan(1000);
  expect(failures).toMatchObject([{ entryId: missing, errorCode: ErrorCode.IO_FILE_NOT_FOUND }]);
  const idsOf = (...types) =>
    types
      .flatMap(all)
      .map(({ loadId }) => loadId)
      .sort();
  expect(idsOf('loadCompleted', 'loadCanceled', 'loadError')).toEqual(idsOf('loadStarted'));
  expect(all('firstSound').map(({ entryId }) => entryId)).toEqual([a, b]);
  expect(all('formatChanged')).toMatchObject([a, b].map((entryId) => ({ entryId, format: { sampleRate: 1000 } })));
});

it('times the first sound and a stall', async () => {
  const rig = new PlayerRig();
  const all = listen(rig);
  const wait = (delayUs) => new Promise((resolve) => rig.clock.schedule(delayUs, resolve));
  let goOn;
  const gate = new Promise((resolve) => (goOn = resolve));
  const source = new FakeMediaSource(new FakeTimeline([{ durationUs: 9_000_000 }]), {
    beforePrepare: () => wait(700_000),
    beforeLoad: (_, positionUs) => (positionUs >= 2_048_000 ? gate : undefined),
  });
  await rig.start([source]);
  rig.clock.advanceUs(250_000);
  await rig.pull(250);
  expect(all('firstSound')).toMatchObject([{ durationMs: 700 }]);

  await rig.pull(1798);
  expect(rig.player.getPlaybackState()).toBe(Player.STATE_BUFFERING);
  rig.clock.advanceUs(3_000_000);
  goOn();
  await rig.ready();
  rig.player.seekTo(0);
  await rig.ready();
  expect(all('stallStarted')).toMatchObject([{ positionMs: 2048 }]);
  expect(all('stallEnded')).toMatchObject([{ durationMs: 3000, didResume: true }]);
  expect(all('stallEnded')[0].realtimeMs - all('stallStarted')[0].realtimeMs).toBe(3000);
});
