import { expect, it } from 'vitest';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages/element');

async function run(script, argument?) {
  const { page } = await open();
  return page.evaluate(script, argument);
}

it('goes through the same events and states as <video>', async () => {
  const { page } = await open();
  const story = (tagName) =>
    page.evaluate(async (tagName) => {
      const steps = {};
      const media = add({ src: '/media/canvas/flashes.mp4', preload: 'auto' }, [], tagName);
      const step = async (name, lastEvent, act) => {
        const done = once(media, lastEvent);
        act?.();
        await done;
        await new Promise((resolve) => setTimeout(resolve, 50));
        const { paused, ended, seeking, readyState, duration, videoWidth, videoHeight, playbackRate } = media;
        const state = { paused, ended, seeking, readyState, videoWidth, videoHeight, playbackRate };
        // Ours tells of the first picture's size only, and <video> may tell of it twice.
        const events = media.log
          .splice(0)
          .filter((type, index, all) => type !== 'resize' || all.indexOf(type) === index);
        steps[name] = { events: events.join(' '), ...state, duration: duration.toFixed(1) };
      };
      await step('load', 'canplaythrough');
      await step('seek', 'canplaythrough', () => (media.currentTime = 1));
      await step('play', 'playing', () => media.play());
      await step('pause', 'pause', () => media.pause());
      await step('settings', 'ratechange', () => Object.assign(media, { volume: 0.5, muted: true, playbackRate: 2 }));
      await step('end', 'ended', () => media.play());
      await step('change', 'canplaythrough', () => (media.src = '/media/canvas/vp9.webm'));
      await step('fail', 'error', () => (media.src = '/missing.mp4'));
      steps.failure = [media.error.code, media.networkState, await media.play().catch((error) => error.name)];
      return steps;
    }, tagName);

  expect(await story('exo-player')).toEqual(await story('video'));
});

it('rejects what <video> rejects, in the same way', async () => {
  const { page } = await open();
  const refusals = (tagName) =>
    page.evaluate(async (tagName) => {
      const media = add({ src: '/media/sample.m4a' }, [], tagName);
      const nameOf = async (act) =>
        (async () => act())().then(
          () => 'accepted',
          (error) => error.name,
        );
      return [
        await nameOf(() => [media.play(), media.pause()][0]),
        await nameOf(() => [media.play(), media.load()][0]),
        await nameOf(() => (media.volume = 2)),
        await nameOf(() => (media.currentTime = NaN)),
        await nameOf(() => (media.playbackRate = 100)),
        await nameOf(() => media.played.start(3)),
        await nameOf(() => Object.assign(media, { src: 'en.vtt' }).play()),
      ];
    }, tagName);

  const ours = await refusals('exo-player');
  expect(ours).toEqual(await refusals('video'));
  expect(ours).not.toContain('accepted');
});

it('starts at a time that was set before loading, and keeps its ranges', async () => {
  const { seekable, buffered, played, log } = await run(async () => {
    const media = add({ src: '/media/sample.m4a' });
    media.currentTime = 3.5;
    await once(media, 'canplaythrough');
    const [buffered, log] = [rangesOf(media.buffered), [...media.log]];
    await Promise.all([once(media, 'ended'), media.play()]);
    return { seekable: rangesOf(media.seekable), played: rangesOf(media.played), buffered, log };
  });
  expect({ seekable, buffered }).toEqual({ seekable: [[0, 4]], buffered: [[2.5, 4]] });
  expect(played).toEqual([[expect.closeTo(3.5, 1), 4]]);
  expect(log.join(' ')).toContain('loadedmetadata seeking seeked');
});

it('starts at the time in a fragment, and tells of all that it has buffered', async () => {
  const { page } = await open();
  await page.evaluate(() => {
    const media = add({ src: '/media/hls/muxed.m3u8#t=0:01.5' });
    media.addEventListener('progress', () => (window.told = rangesOf(media.buffered)));
  });
  await expect.poll(() => page.evaluate(() => window.told), { timeout: 20_000 }).toEqual([[0.5, 4]]);
});

it('loads nothing with preload="none" until it is played', async () => {
  const { page } = await open();
  const requests = [];
  page.on('request', (request) => request.url().includes('/media/') && requests.push(request.url()));
  await page.evaluate(() => once(add({ src: '/media/sample.m4a', preload: 'none' }), 'suspend'));
  expect(await page.evaluate(() => [media.readyState, media.networkState])).toEqual([0, 1]);
  expect(requests).toEqual([]);
  await page.evaluate(() => media.play());
  expect(requests).not.toEqual([]);
});

it('tries <source> children in turn, past unknown types and failures', async () => {
  const result = await run(async () => {
    const sources = [
      create('source', { src: '/media/ogg/opus.opus', type: 'video/x-flv' }),
      create('source', { src: '/missing.m4a' }),
      create('source', { src: '/media/sample.m4a', type: 'audio/mp4; codecs="mp4a.40.2"' }),
    ];
    const failed = once(sources[1], 'error');
    const media = add({}, sources);
    await Promise.all([failed, media.play()]);
    const types = ['application/x-mpegURL', 'audio/mp4; codecs="alac"', 'audio/mp4; codecs="alac, dtsc"', 'text/html'];
    return [
      new URL(media.currentSrc).pathname,
      media.log.includes('error'),
      types.map((type) => media.canPlayType(type)),
    ];
  });
  expect(result).toEqual(['/media/sample.m4a', false, ['maybe', 'probably', '', '']]);
});

it('shows what is done through its player', async () => {
  const result = await run(async () => {
    const media = add({});
    media.playerOptions = { crossfadeMs: 20 };
    const { player } = media;
    const durations = [];
    media.addEventListener('loadedmetadata', () => durations.push(media.duration));
    player.setMediaItems(['/media/mp4/tagged.m4a', '/media/sample.m4a']);
    player.prepare();
    player.play();
    while (durations.length < 2) await once(media, 'canplaythrough');
    const before = media.log.splice(0);
    player.setPlaybackSpeed(2);
    player.mute();
    player.setRepeatMode(exowasm.Player.REPEAT_MODE_ONE);
    player.seekTo(3900);
    const { playbackRate, muted, volume, loop, seeking, currentTime } = media;
    await once(media, 'seeked');
    await once(media, 'seeked');
    const state = { playbackRate, muted, volume, loop, seeking, currentTime, hasLooped: media.currentTime < 3 };
    return { durations, before, after: media.log, state, crossfadeMs: player.getCrossfadeMs() };
  });
  expect(result.durations).toEqual([0.5, 4]);
  expect(result.before).not.toContain('ended');
  expect(result.after.slice(0, 3)).toEqual(['ratechange', 'volumechange', 'seeking']);
  expect(result.state).toEqual({
    playbackRate: 2,
    muted: true,
    volume: 1,
    loop: true,
    seeking: true,
    currentTime: 3.9,
    hasLooped: true,
  });
  expect(result.crossfadeMs).toBe(20);
});

it('plays on through a move, lets go when it is removed, and loads again on its return', async () => {
  const result = await run(async () => {
    const media = add({ src: '/media/canvas/flashes.mp4', loop: '' });
    media.volume = 0.5;
    await media.play();
    const { player } = media;
    document.body.append(media);
    await once(media, 'timeupdate');
    const moved = [media.player === player, media.paused];
    media.remove();
    await once(media, 'emptied');
    const removed = [player.isReleased(), media.paused, media.readyState];
    document.body.append(media);
    await media.play();
    return { moved, removed, back: [media.player === player, media.player.getVolume(), media.videoWidth] };
  });
  expect(result).toEqual({ moved: [true, false], removed: [true, true, 0], back: [false, 0.5, 96] });
});

it('takes properties that were set before it was defined, and may be imported twice', async () => {
  const { page } = await open();
  await page.addScriptTag({ type: 'module', url: '/dist/element.js?again' });
  const result = await page.evaluate(async () => {
    const media = document.implementation.createHTMLDocument().createElement('exo-player');
    Object.assign(media, { src: '/media/sample.m4a', muted: true, playerOptions: { crossfadeMs: 7 } });
    document.body.append(media);
    await once(media, 'canplay');
    return [media.duration, media.player.getVolume(), media.player.getCrossfadeMs()];
  });
  expect(result).toEqual([4, 0, 7]);
});

it('counts a live stream from a start that does not slide', async () => {
  const { page } = await open();
  let first = 0;
  await page.route('**/live.m3u8', (route) => {
    const segments = [0, 1, 2].map((index) => `#EXTINF:1,\n/media/hls/muxed${first + index}.ts`);
    route.fulfill({
      body: ['#EXTM3U', '#EXT-X-TARGETDURATION:1', `#EXT-X-MEDIA-SEQUENCE:${first}`, ...segments].join('\n'),
    });
  });
  const read = () =>
    page.evaluate(() => {
      const { streamType, duration, targetLiveWindow, currentTime, seekable } = media;
      return { streamType, duration, targetLiveWindow, currentTime, start: seekable.start(0) };
    });
  await page.evaluate(() => once(add({ src: 'live.m3u8' }), 'canplay'));
  const before = await read();
  expect(before).toMatchObject({ streamType: 'live', duration: Infinity, targetLiveWindow: 0, start: 0 });
  first = 1;
  await expect.poll(read, { timeout: 20_000 }).toEqual({ ...before, start: 1 });
});

it('autoplays without a gesture only when muted', async () => {
  const { page, logs } = await open('autoplay.html');
  await expect
    .poll(() => [...new Set(logs)].sort(), { timeout: 20_000 })
    .toEqual(['loud: paused true, NotAllowedError', 'silent: plays']);

  await page.mouse.click(1, 1);
  const isHeardOn = await page.evaluate(async () => {
    const media = Object.assign(document.querySelector('#silent'), { muted: false });
    await new Promise((resolve) => media.addEventListener('seeked', resolve));
    return media.player.getPlaybackSuppressionReason() === 0 && !media.paused;
  });
  expect(isHeardOn).toBe(true);
});
