import axe from 'axe-core';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { BLUE, expectQuadrants, GREEN, GREY, RED } from '../support/quadrants.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('demo');
const SAMPLES = ['Sunrise', 'Night Walk', 'No Seam, part 1', 'No Seam, part 2'];
const MARKUP = '"><img src=x onerror=alert(1)>';

const poll = (read) => expect.poll(read, { timeout: 40_000 });
const expectText = (page, selector, pattern) => poll(() => page.textContent(selector)).toMatch(pattern);
const expectTitles = (page, titles) => poll(() => page.locator('#playlist b').allTextContents()).toEqual(titles);
const ask = (page, getter) => page.evaluate((getter) => media.player[getter](), getter);
const rowsOf = (page, name) =>
  page
    .getByRole('group', { name })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map(({ cells }) => [...cells].map((cell) => cell.textContent)));
const subRip = (text) => `1\n00:00:00,000 --> 00:01:00,000\n${text}\n`;

/** `files` are `{ name: content }`. */
async function drop(page, files) {
  const listed = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
  await page.evaluate((listed) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of listed) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, listed);
}

async function choose(page, menu, name) {
  await page.hover('#screen');
  await page.click(`media-${menu}-menu-button`);
  await page.getByRole('menuitemradio', { name, exact: true }).click();
}

/** Sound whose title, artist and chapter are all `text`. */
function soundTagged(text) {
  const frame = (id, body) => `${id}\0\0\0${String.fromCharCode(body.length)}\0\0${body}`;
  const title = frame('TIT2', `\0${text}`);
  const frames = title + frame('TPE1', `\0${text}`) + frame('CHAP', `a\0\0\0\0\0\0\0\x10\0${'\xff'.repeat(8)}${title}`);
  const tag = `ID3\x03\0\0\0\0${String.fromCharCode(frames.length >> 7, frames.length & 127)}${frames}`;
  return Buffer.concat([Buffer.from(tag, 'latin1'), fixtureBytes('hls/song.aac')]);
}

it('plays the film with one click, has menus for its tracks, and plots how it adapts to a slow network', async () => {
  const { page } = await open();
  const figure = (name) => `.plot:has-text("${name}") b`;
  await expectText(page, figure('Chosen bitrate'), /^1\d\d kbit/);
  await page.getByLabel('64 kbit/s').check();
  await page.click('#start');
  await page.getByText('There is no <video> on this page.').waitFor();
  expect(await page.locator('video').count()).toBe(0);

  await expectText(page, figure('Chosen bitrate'), /^\d\d(\.\d)? kbit/);
  expect(await page.textContent(figure('Buffer'))).toMatch(/^\d+\.\d s$/);
  expect(await page.locator('#plots .line[d*="L"]').count()).toBe(3);

  await page.getByLabel('No limit').check();
  await page.evaluate(() => (media.pause(), (media.currentTime = 9)));
  await choose(page, 'captions', 'Français');
  await page.getByText('Voici un flux HLS').waitFor();
  await choose(page, 'audio-track', 'Pad alone');
  await choose(page, 'rendition', '270p');
  const groupsNow = async () => (await ask(page, 'getCurrentTracks')).groups;
  await poll(async () => (await groupsNow()).find(({ type }) => type === 'video').selected).toEqual([
    false,
    true,
    false,
  ]);
  await expectText(page, '#formats', '270p');
  const groups = await groupsNow();
  expect(groups.find(({ type, selected }) => type === 'audio' && selected[0]).formats[0].label).toBe('Pad alone');

  await drop(page, { 'mine.srt': subRip('My own words') });
  await page.getByText('My own words').waitFor();
  expect(await ask(page, 'getCurrentPosition')).toBe(9000);
  const origins = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin),
  );
  expect(new Set(origins)).toEqual(new Set([new URL(page.url()).origin]));
});

it('edits the playlist by keyboard and pointer, without disturbing what plays', async () => {
  const { page } = await open();
  const [film, song, first, second] = SAMPLES;
  const gripOf = (title) => page.getByLabel(`Move ${title}`, { exact: true });
  await expectTitles(page, SAMPLES);
  await page.getByLabel('Item', { exact: true }).check();
  await page.click(`.entry:has-text("${song}")`);
  await poll(() => ask(page, 'isPlaying')).toBe(true);
  await page.evaluate(() => {
    window.upsets = [];
    for (const type of ['emptied', 'pause']) media.addEventListener(type, () => upsets.push(type));
  });

  await gripOf(song).focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
  await expectTitles(page, [film, first, song, second]);
  await expectText(page, '#notice', `${song} is now 3 of 4`);
  await gripOf(second).dragTo(gripOf(film));
  await expectTitles(page, [second, film, first, song]);
  await gripOf(film).press('Delete');
  await page.keyboard.press('Enter'); // The focus has gone on to the next row's button.
  await drop(page, { 'chime.m4a': fixtureBytes('sample.m4a') });

  await expectTitles(page, [second, song, 'chime.m4a']);
  expect(await page.textContent('#playlist [aria-current] b')).toBe(song);
  expect(await page.evaluate(() => upsets)).toEqual([]);
  await page.click('#clear');
  await expectText(page, '#title', 'Nothing to play');
  await page.click('#add-samples');
  await expectTitles(page, SAMPLES);
});

it('shows artwork and chapters, and clips, loops, fades and changes speed and pitch', async () => {
  const { page } = await open();
  await page.click('#next');
  await poll(() => page.locator('exo-player img').evaluate((image) => image.naturalWidth)).toBe(480);
  await page.click('#chapters :text("The tune")');
  expect(await ask(page, 'getCurrentPosition')).toBe(12_000);
  await expectText(page, '#chapters [aria-current]', 'The tune');

  await page.getByLabel('Clip from').fill('10000');
  await page.getByLabel('Clip to').fill('13000');
  await poll(() => ask(page, 'getDuration')).toBe(3000);
  await poll(() => page.locator('#chapters li').allTextContents()).toEqual(['0:00Footsteps', '0:02The tune']);
  const marks = () => media.textTracks.getTrackById('chapters')?.cues.map((cue) => `${cue.startTime}-${cue.endTime}`);
  await poll(() => page.evaluate(marks)).toEqual(['0-2', '2-3']);
  await page.getByLabel('Speed', { exact: true }).fill('2');
  await page.getByLabel('Pitch').fill('-12');
  await page.getByLabel('Crossfade').fill('1000');
  await page.getByLabel('Item', { exact: true }).check();
  expect(await ask(page, 'getPlaybackParameters')).toEqual({ speed: 2, pitch: 0.5 });
  expect(await ask(page, 'getCrossfadeMs')).toBe(1000);
  await page.evaluate(() => media.player.addListener({ onMediaItemTransition: (item) => (window.next = item.uri) }));
  await page.click('#toggle');
  await poll(() => page.evaluate(() => typeof window.next === 'string' && window.next)).toMatch('night-walk');

  await page.click('#reset');
  await poll(() => ask(page, 'getDuration')).toBe(24_000);
  expect(await ask(page, 'getPlaybackParameters')).toEqual({ speed: 1, pitch: 1 });
  expect([await ask(page, 'getCrossfadeMs'), await ask(page, 'getRepeatMode')]).toEqual([0, 0]);
});

it('shows why a URL fails, and then a chosen file in its colours under its subtitles', async () => {
  const { page } = await open();
  await page.fill('#url', 'media/<b>missing.m4a');
  await page.press('#url', 'Enter');
  await expectText(page, 'exo-player [role=alert]', /missing\.m4a.*404/);
  await expectText(page, '#playlist .failed', '<b>missing.m4aCould not be played');

  // It pauses at once, so that the cue stays however slow the machine is.
  await page.evaluate(() => document.addEventListener('change', () => media.pause()));
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#choose')]);
  await chooser.setFiles([
    { name: 'a.mp4', mimeType: 'video/mp4', buffer: Buffer.from(fixtureBytes('canvas/bt601-full.mp4')) },
    { name: 'a.srt', mimeType: 'text/plain', buffer: Buffer.from(subRip('Four <i>colours</i>')) },
  ]);
  await page.getByText('Four colours').waitFor();
  await expectText(page, '#formats', /H\.264 · \d+p/);
  expect(await page.textContent('exo-player [role=alert]')).toBe('');

  const style =
    'media-controller > :not(exo-player) { display: none !important } exo-player { object-fit: fill; --cue-font-size: 1px !important }';
  const screenshot = await page.locator('#screen').screenshot({ style });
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
});

it('inspects and benchmarks a dropped file, and says why it cannot read another', async () => {
  const { page } = await open();
  await page.press('#play-tab', 'ArrowRight');
  await drop(page, { 'notes.txt': 'Not media at all.' });
  await expectText(page, '#inspect-error', 'notes.txt');

  await drop(page, { 'song.mp3': fixtureBytes('demo/night-walk.mp3') });
  await expectText(page, '.samples', /Samples1,001/);
  expect(await page.textContent('#inspect-error')).toBe('');
  expect(await page.textContent('.summary')).toMatch(/song\.mp3Night Walk.*ContainerMP3Duration0:24\.000/);
  expect(await rowsOf(page, 'Tracks')).toEqual([
    ['0', 'audio', 'MP3 · mp4a.6B', expect.stringMatching('48 kHz · 2 ch')],
  ]);
  expect(await rowsOf(page, 'Tags')).toContainEqual(['id3v2', 'TALB', 'Ridges']);
  expect(await rowsOf(page, 'Chapters')).toContainEqual(['0:04.000', '0:12.000', 'Footsteps']);
  await page.getByLabel('Later samples').click();
  expect((await rowsOf(page, 'Samples'))[0]).toEqual(['51', '0:01.200000', expect.stringMatching(/^\d+$/), 'Yes']);

  await page.click('#benchmark');
  await expectText(page, '#results', /^Extracting[\d,.]+× real time.*Decoding MP3, track 0[\d,.]+× real time/);
});

it('keeps hostile names and tags as text, fits a phone, and passes axe in both themes', async () => {
  const { page } = await open();
  async function expectNoFault() {
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    }
  }
  await page.setViewportSize({ width: 360, height: 740 });
  await page.evaluate(axe.source);
  const file = { [`${MARKUP}.aac`]: soundTagged(MARKUP) };

  await drop(page, { ...file, [`${MARKUP}.srt`]: subRip('Words') });
  await page.evaluate(() => media.pause());
  await expectTitles(page, [...SAMPLES, MARKUP]);
  await expectText(page, '#chapters span', MARKUP);
  await expectText(page, 'media-captions-menu [aria-checked=true]', `${MARKUP}.srt`);
  expect([await page.textContent('#title'), await page.textContent('#byline')]).toEqual([MARKUP, MARKUP]);
  await expectNoFault();

  await page.click('#inspect-tab');
  await drop(page, file);
  await expectText(page, '.samples', 'Payload');
  expect(await page.textContent('.summary h2')).toBe(`${MARKUP}.aac`);
  expect(await rowsOf(page, 'Tags')).toContainEqual(['id3v2', 'TIT2', MARKUP]);
  await expectNoFault();
});

it('serves nothing outside its folders', async () => {
  const { page } = await open('logo.svg');
  const paths = ['main.js', '..%2Fpackage.json', 'dist/..%2Fpackage.json', 'media-chrome/..%2Findex.js', '%zz'];
  const statuses = await page.evaluate(
    (paths) => Promise.all(paths.map(async (path) => (await fetch(path)).status)),
    paths,
  );

  expect(statuses).toEqual([200, 404, 404, 404, 404]);
});
