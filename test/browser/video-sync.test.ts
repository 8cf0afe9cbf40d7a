import { expect, it } from 'vitest';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');
const PICTURE_MS = 100;

it.each([
  ['WebCodecs', true],
  ['our decoder', false],
])('shows flashes with their beeps, across a seek and a join, through %s', async (_, usesWebCodecs) => {
  const { page } = await open();
  const legs = await page.evaluate((usesWebCodecs) => bench.measureSync({ usesWebCodecs }), usesWebCodecs);

  expect(legs).toHaveLength(3);
  for (const latenessesMs of legs) {
    // A busy machine can hold up or drop the odd picture, whereas a wrong clock moves them all.
    const inSync = latenessesMs.filter((latenessMs) => Math.abs(latenessMs) < PICTURE_MS);
    expect(inSync.length, `of ${latenessesMs}`).toBeGreaterThanOrEqual(3);
  }
});
