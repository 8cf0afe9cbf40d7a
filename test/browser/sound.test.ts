import { expect, it } from 'vitest';
import { largestStep } from '../support/audio-output-contract.js';
import { floatWav } from '../support/wav.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

it('splices changes of speed into what the worklet holds, without a click', async () => {
  const step = (2 * Math.PI * 143) / 48000;
  const tone = Float32Array.from({ length: 4 * 48000 }, (_, frame) => 0.5 * Math.sin(step * frame));
  const { page } = await open();
  const { left } = await page.evaluate(
    async (base64) => {
      const { output, recording } = await bench.recordedOutput();
      const player = bench.createPlayer({ audioOutput: output });
      player.setMediaItem(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
      player.prepare();
      player.play();
      for (let change = 1; change <= 10; change++) {
        await bench.until(() => player.getCurrentPosition() > 300 + 100 * change);
        player.setPlaybackSpeed(1 + change / 10);
      }
      await bench.until(() => player.getPlaybackState() === bench.Player.STATE_ENDED);
      player.release();
      return recording();
    },
    Buffer.from(floatWav([tone], 48000)).toString('base64'),
  );

  expect(left.length).toBeLessThan(0.7 * tone.length);
  expect(largestStep(left.slice(0, -4800))).toBeLessThan(1.1 * 0.5 * step);
});
