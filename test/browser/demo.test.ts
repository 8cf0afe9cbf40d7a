import { expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { BLUE, expectQuadrants, GREEN, GREY, RED } from '../support/quadrants.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('demo');

const expectText = (page, selector, pattern) =>
  expect.poll(() => page.textContent(selector), { timeout: 30_000 }).toMatch(pattern);

it('plays a chosen file, pauses, seeks and plays to the end', async () => {
  const { page } = await open();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#choose')]);
  await chooser.setFiles('fixtures/media/sample.m4a');
  await expectText(page, '#state', 'Playing');
  await expectText(page, '#title', 'sample.m4a');
  await page.click('#toggle');
  await expectText(page, '#state', 'Paused');

  await page.locator('#seek').fill('2500');
  await expectText(page, '#time', /^0:02 \/ 0:\d\d$/);
  await page.click('#toggle');

  await expectText(page, '#state', 'Ended');
  await expectText(page, '#time', /^(\S+) \/ \1$/);
});

it('shows pictures in their colours under a subtitle, and no screen for sound alone', async () => {
  const { page } = await open();
  // It pauses at once, so that the cue stays however slow the machine is.
  await page.evaluate(() => document.addEventListener('change', () => document.querySelector('#toggle').onclick()));
  await page.setInputFiles('#files', [
    { name: 'a.mp4', mimeType: 'video/mp4', buffer: Buffer.from(fixtureBytes('canvas/bt601-full.mp4')) },
    {
      name: 'a.srt',
      mimeType: 'text/plain',
      buffer: Buffer.from('1\n00:00:00,000 --> 00:00:01,000\nFour <i>colours</i>\n'),
    },
  ]);
  await page.getByText('Four colours').waitFor({ state: 'visible' });
  await expectText(page, '#state', 'Paused');

  const screenshot = await page.locator('#picture').screenshot();
  const pixels = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const context = new OffscreenCanvas(32, 32).getContext('2d');
      context.drawImage(image, 0, 0, 32, 32);
      return { width: 32, height: 32, rgba: context.getImageData(0, 0, 32, 32).data };
    },
    [...screenshot],
  );
  expectQuadrants(pixels, [RED, GREEN, BLUE, GREY]);

  await page.click('#sample');
  await page.waitForSelector('#screen', { state: 'hidden' });
});

it('shows why a URL fails, and then plays one that works', async () => {
  const { page } = await open();
  await page.fill('#url', 'media/<b>missing.m4a');
  await page.press('#url', 'Enter');
  await expectText(page, '#error', /missing\.m4a.*404/);
  await expectText(page, '#title', '<b>missing');

  await page.fill('#url', 'media/sample.m4a');
  await page.press('#url', 'Enter');

  await expectText(page, '#time', /^0:0[1-9]/);
  expect(await page.isVisible('#error')).toBe(false);
});

it('serves nothing outside its folders', async () => {
  const { page } = await open();
  const paths = ['main.js', '..%2Fpackage.json', 'dist/..%2Fpackage.json', '%zz'];
  const statuses = await page.evaluate(
    (paths) => Promise.all(paths.map(async (path) => (await fetch(path)).status)),
    paths,
  );

  expect(statuses).toEqual([200, 404, 404, 404]);
});
