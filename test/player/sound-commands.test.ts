import { AudioTap, Player } from 'exowasm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { framesOf, joined, peakOf, silence, soundRig, tone, wavOf } from '../support/sound-rig.js';

const items = [
  wavOf(tone(143, 900)),
  wavOf(joined(tone(200, 300), silence(700), tone(200, 200), silence(400))),
  wavOf(tone(300, 20)),
];
const rate = fc.constantFrom(0.5, 0.97, 1, 1, 1.5, 4);
const command = fc.oneof(
  fc.tuple(fc.constant('setPlaybackParameters'), fc.record({ speed: rate, pitch: rate })),
  fc.tuple(fc.constant('setSkipSilenceEnabled'), fc.boolean()),
  fc.tuple(fc.constant('setCrossfadeMs'), fc.constantFrom(0, 100, 2000)),
  fc.tuple(fc.constant('addMediaItem'), fc.constantFrom(...items)),
  fc.tuple(fc.constantFrom('removeNext', 'replaceNext')),
);
const steps = fc.array(fc.tuple(fc.constantFrom(0, 1, 30, 200, 500), command), { minLength: 5, maxLength: 12 });

function carryOut(player, [name, argument]) {
  const next = player.getCurrentMediaItemIndex() + 1;
  if (name === 'removeNext') player.removeMediaItem(next);
  else if (name === 'replaceNext') player.replaceMediaItem(next, items[0]);
  else player[name](argument);
}

it('never falls back, and reaches the very end, under any mix of settings and edits', async () => {
  const check = async (script, hasTap) => {
    const rig = await soundRig({ crossfadeMs: 300, audioProcessors: hasTap ? [new AudioTap()] : [] }).start(items);
    const { player } = rig;
    const progress = () => player.getCurrentMediaItemIndex() * 10_000 + player.getCurrentPosition();
    let last = 0;
    for (const [durationMs, step] of script) {
      if (durationMs) expect(peakOf(await rig.pull(framesOf(durationMs)))).toBeLessThan(0.8);
      if (player.getPlaybackState() === Player.STATE_ENDED) break;
      carryOut(player, step);
      expect(progress()).toBeGreaterThanOrEqual(last);
      last = progress();
    }
    await rig.pull();
    expect([player.getPlayerError(), player.getPlaybackState()]).toEqual([undefined, Player.STATE_ENDED]);
    expect([player.hasNextMediaItem(), player.getCurrentPosition()]).toEqual([false, player.getDuration()]);
    player.release();
  };
  await fc.assert(fc.asyncProperty(steps, fc.boolean(), check), { seed: 7, numRuns: 25, endOnFailure: true });
});
