import axe from 'axe-core';
import { expect, it } from 'vitest';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages/element');
const poll = (page, script) => expect.poll(() => page.evaluate(script), { timeout: 20_000 });

async function openFilm() {
  const { page } = await open();
  await page.evaluate(() => {
    const tracks = ['en', 'de'].map((srclang) => create('track', { src: `${srclang}.vtt`, srclang }));
    return once(add({ src: '/media/canvas/flashes.mp4', controls: '', width: 640 }, tracks), 'canplay');
  });
  return page;
}

async function violationsOf(page) {
  await page.evaluate(axe.source);
  return page.evaluate(async () =>
    (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
  );
}

it('is driven by the keyboard, and says what each key did', async () => {
  const page = await openFilm();
  const press = async (key) => {
    await page.keyboard.press(key);
    return page.getByRole('status').textContent();
  };
  await press('Tab');
  expect(await press('ArrowDown')).toBe('Volume 95%');
  expect(await press('m')).toBe('Muted');
  expect(await page.evaluate(() => media.player.getVolume())).toBe(0);
  expect(await press('c')).toBe('Captions: English');
  await page.getByText('Hello, world').waitFor();
  expect(await press('c')).toBe('Captions: German');
  await page.getByText('Hallo, Welt').waitFor();
  expect(await press('c')).toBe('Captions off');
  await page.getByText('Hallo, Welt').waitFor({ state: 'detached' });
  expect(await press('ArrowRight')).toBe('3 seconds');
  expect(await press('ArrowLeft')).toBe('0 seconds');
  expect(await press('Space')).toBe('Playing');
  await poll(page, () => media.currentTime).toBeGreaterThan(0);
  expect(await press('k')).toBe('Paused');
  await press('f');
  await page.getByRole('button', { name: 'Exit full screen' }).waitFor();
  expect(await page.evaluate(() => document.fullscreenElement === media)).toBe(true);
});

it('has labelled controls in the order of the page, which axe finds no fault with', async () => {
  const page = await openFilm();
  const stops = [];
  for (let count = 0; count < 7; count++) {
    await page.keyboard.press('Tab');
    stops.push(await page.evaluate(() => media.shadowRoot.activeElement.ariaLabel));
  }
  expect(stops).toEqual(['Media player', 'Seek', 'Play', 'Mute', 'Volume', 'Captions', 'Full screen']);
  expect(await page.getByRole('slider', { name: 'Seek' }).getAttribute('aria-valuetext')).toBe(
    '0 seconds of 3 seconds',
  );
  expect(await violationsOf(page)).toEqual([]);

  await page.getByRole('button', { name: 'Mute' }).press('Space');
  expect(await page.evaluate(() => [media.muted, media.paused])).toEqual([true, true]);
  await page.getByRole('slider', { name: 'Seek' }).click();
  expect(await page.evaluate(() => media.currentTime)).toBeCloseTo(1.5, 1);
});

it('announces an error as text', async () => {
  const { page } = await open();
  await page.evaluate(() => {
    const { player } = add({ controls: '' });
    player.setMediaItem(new File(['not media at all'], '<b>notes</b>.txt'));
    player.prepare();
  });
  await expect.poll(() => page.getByRole('alert').textContent(), { timeout: 20_000 }).toMatch(/^<b>notes<\/b>\.txt: /);
  expect(await violationsOf(page)).toEqual([]);
});

it('tries again from the play button after a failure', async () => {
  const { page } = await open();
  await page.route('**/sample.m4a', (route) => route.fulfill({ status: 404 }));
  await page.evaluate(() => once(add({ src: '/media/sample.m4a', controls: '' }), 'error'));
  await page.unrouteAll();
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await poll(page, () => media.currentTime).toBeGreaterThan(0);
  expect(await page.getByRole('alert').textContent()).toBe('');

  await poll(page, () => navigator.mediaSession.playbackState).toBe('playing');
  await page.evaluate(() => media.player.release());
  await poll(page, () => [navigator.mediaSession.playbackState, media.paused]).toEqual(['none', true]);
});

it("is driven by media-chrome's buttons and menus", async () => {
  const { page } = await open('chrome.html');
  await page.addScriptTag({ path: 'node_modules/media-chrome/dist/iife/all.js' });
  await page.evaluate(() => Object.assign((window.media = document.querySelector('exo-player')), { loop: true }) && 0);
  const choose = async (menu, name) => {
    await page.locator(`media-${menu}-menu-button`).click();
    await page.locator(`media-${menu}-menu`).getByRole('menuitemradio', { name }).click();
  };
  const selected = (type) =>
    expect.poll(
      () =>
        page.evaluate((type) => {
          const groups = media.player.getCurrentTracks().groups.filter((group) => group.type === type);
          const formats = groups.flatMap(({ formats, selected }) => formats.filter((_, index) => selected[index]));
          return formats.map(({ language, height }) => height ?? language).sort();
        }, type),
      { timeout: 20_000 },
    );
  await page.locator('media-time-display').getByText('0:00 / 0:04').waitFor();
  // The first picture is not of the size that the playlist states, and a change of size closes the quality menu.
  await page.locator('media-rendition-menu[mediaheight="32"]').waitFor({ state: 'attached' });

  await choose('captions', 'English');
  await page.getByText('Hello, world').waitFor();
  await choose('audio-track', 'Deutsch');
  await selected('audio').toEqual(['de']);
  await choose('rendition', '180p');
  await selected('video').toEqual([180]);
  await choose('rendition', 'Auto');
  await selected('video').toEqual([180, 360]);

  await page.locator('media-time-range').click();
  await poll(page, () => media.currentTime).toBeCloseTo(2, 0);
  await page.locator('media-mute-button').click();
  await page.locator('media-playback-rate-button').click();
  await page.locator('media-play-button').click();
  await poll(page, () => media.player.isPlaying()).toBe(true);
  expect(await page.evaluate(() => [media.player.getVolume(), media.player.getPlaybackParameters().speed])).toEqual([
    0, 1.2,
  ]);
  await page.evaluate(() => media.player.pause());
  await page.locator('media-play-button[mediapaused]').waitFor();
});

it('gives the media session its metadata, position and actions, until it leaves', async () => {
  const { page } = await open();
  const result = await page.evaluate(async () => {
    const session = navigator.mediaSession;
    const [handlers, positions] = [{}, []];
    const spy = (name, record) => {
      const original = session[name].bind(session);
      session[name] = (...args) => (original(...args), record(...args));
    };
    spy('setActionHandler', (action, handler) => (handlers[action] = handler));
    spy('setPositionState', (state) => positions.push(state));
    const media = add({});
    const first = { uri: '/media/sample.m4a', metadata: { title: 'First', artist: 'Someone' } };
    const canvas = new OffscreenCanvas(8, 8);
    canvas.getContext('2d').fillRect(0, 0, 8, 8);
    const artwork = { data: new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()) };
    media.player.setMediaItems([first, { uri: '/media/mp4/tagged.m4a', metadata: { artwork } }]);
    await media.play();
    const playing = [session.playbackState, session.metadata.title, session.metadata.artist];
    handlers.pause();
    handlers.seekto({ seekTime: 2 });
    await once(media, 'seeked');
    const paused = [session.playbackState, positions.at(-1)];
    handlers.nexttrack();
    await once(media, 'loadeddata');
    const poster = media.shadowRoot.querySelector('img');
    await poster.decode();
    const chapters = media.textTracks.getTrackById('chapters').cues.map(({ text }) => text);
    const next = [chapters, handlers.nexttrack, session.metadata.artwork[0].src.startsWith('blob:'), poster.hidden];
    media.release();
    return { playing, paused, next, left: [session.playbackState, session.metadata, handlers.play] };
  });
  expect(result).toEqual({
    playing: ['playing', 'First', 'Someone'],
    paused: ['paused', { duration: 4, position: 2, playbackRate: 1 }],
    next: [['Één', 'Two'], null, true, false],
    left: ['none', null, null],
  });
});
