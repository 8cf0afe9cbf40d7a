import { expect, it } from 'vitest';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

const FILE = `WEBVTT

00:00.000 --> 00:05.000
<b>Bold</b>, <i>slanted</i>
and a second line

00:00.000 --> 00:05.000
&lt;img src=x onerror=alert(1)&gt; &amp;amp;

00:00.000 --> 00:05.000 line:10% position:5% align:left
Top left
`;

it('draws the cues of a player in their places, as text', async () => {
  const { page } = await open('subtitles.html');
  await page.evaluate((file) => {
    const { createPlayer, MergingMediaSource, PullAudioOutput, SilenceMediaSource, SingleSampleMediaSource } =
      window.exowasm;
    const player = createPlayer({ audioOutput: new PullAudioOutput({ sampleRate: 8000, channelCount: 1 }) });
    window.view = new window.exowasm.SubtitleView({ container: document.querySelector('#picture'), player });
    player.setTrackSelectionParameters({ selectTextByDefault: true });
    const subtitles = new SingleSampleMediaSource({ uri: new Blob([file]) });
    player.setMediaSource(new MergingMediaSource([new SilenceMediaSource(5e6), subtitles]));
    player.prepare();
  }, FILE);
  const cues = page.locator('.exowasm-cue');
  await cues.first().waitFor();

  expect(await cues.allTextContents()).toEqual([
    'Bold, slanted\nand a second line',
    '<img src=x onerror=alert(1)> &amp;',
    'Top left',
  ]);
  expect(await page.locator('#picture :not(div, span)').count()).toBe(0);
  expect(await page.getByText('Bold', { exact: true }).evaluate((span) => getComputedStyle(span).fontWeight)).toBe(
    '700',
  );
  const [upper, lower, corner] = await Promise.all([0, 1, 2].map((index) => cues.nth(index).boundingBox()));
  expect(upper.x + upper.width / 2).toBeCloseTo(320, 0);
  expect(upper.y + upper.height).toBeCloseTo(lower.y, 0);
  expect(lower.y + lower.height).toBeCloseTo(0.94 * 360, 0);
  expect([corner.x, corner.y].map(Math.round)).toEqual([32, 36]);

  await page.evaluate(() => window.view.release());
  expect(await cues.count()).toBe(0);
});
