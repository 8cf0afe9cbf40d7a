import { expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

it('leaves no context, worklet node, Worker or decoder behind, at whatever stage a player is released', async () => {
  const { page } = await open();
  await page.evaluate(
    async (bytes) => {
      const made = {};
      const endings = {
        AudioContext: 'close',
        AudioWorkletNode: 'disconnect',
        Worker: 'terminate',
        AudioDecoder: 'close',
        VideoDecoder: 'close',
      };
      for (const [name, ending] of Object.entries(endings)) {
        const open = (made[name] = Object.assign(new Set(), { count: 0 }));
        globalThis[name] = class extends globalThis[name] {
          constructor(...args) {
            super(...args);
            open.add(this).count++;
          }
          [ending]() {
            open.delete(this);
            return super[ending]();
          }
        };
      }
      globalThis.census = (of) => Object.fromEntries(Object.entries(made).map(([name, open]) => [name, open[of]]));

      const decodersWhere = (isNative) =>
        bench.defaultDecoders().filter(({ name }) => /codecs/i.test(name) === isNative);
      const videoOutput = { render() {} };
      const makers = [
        () => bench.createPlayer({ videoOutput, decoders: decodersWhere(true) }),
        () => bench.createPlayer({ videoOutput, decoders: decodersWhere(false) }),
        () => bench.createWorkerPlayer(),
      ];
      const stages = [
        () => true,
        (player) => player.getDuration() > 0,
        (player) => player.getCurrentPosition() > 50,
        (player) => player.getPlayerError(),
      ];
      for (const make of makers) {
        for (const hasReached of stages) {
          const player = make();
          player.setMediaItems([{ uri: new Uint8Array(bytes), clipping: { endPositionMs: 400 } }, new Uint8Array(9)]);
          player.prepare();
          player.play();
          await bench.until(() => hasReached(player));
          player.release();
        }
      }
    },
    [...fixtureBytes('mp4/movie.mp4')],
  );

  const census = (of) => page.evaluate((of) => Object.entries(globalThis.census(of)).filter(([, n]) => n > 0), of);
  expect(await census('count')).toHaveLength(5);
  await expect.poll(() => census('size'), { timeout: 15_000 }).toEqual([]);
  await expect.poll(() => page.workers(), { timeout: 15_000 }).toHaveLength(0);
});
