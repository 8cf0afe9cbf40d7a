// Holds what pages download against scripts/size/budgets.json. Each page runs in Chromium, and every script that it
// asks for counts, minified and with Brotli. `--files` lists them.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { launchChromium } from './launch-chromium.mjs';
import { bundlePage, serveSite } from './size/site.mjs';

const BUDGETS = JSON.parse(readFileSync(new URL('size/budgets.json', import.meta.url), 'utf8'));
const MEDIA_FOLDER = fileURLToPath(new URL('../fixtures/media', import.meta.url));
const TIMEOUT_MS = 60_000;

/** By a budget's `page`. Each sets `outcome` to `'done'` or to what went wrong. */
const PAGES = {
  idle: `
    import { createPlayer } from 'exowasm';
    createPlayer();
    globalThis.outcome = 'done';`,
  play: `
    import { createPlayer, Player } from 'exowasm';
    const player = createPlayer();
    player.addListener({
      onPlaybackStateChanged: (state) => state === Player.STATE_ENDED && (globalThis.outcome = 'done'),
      onPlayerError: (error) => (globalThis.outcome = error.message),
    });
    player.setMediaItems([location.hash.slice(1)]);
    player.prepare();
    player.play();`,
  read: `
    import { openMedia } from 'exowasm';
    openMedia(location.hash.slice(1))
      .then((media) => media.readSamples(() => {}))
      .then(() => (globalThis.outcome = 'done'), (error) => (globalThis.outcome = error.message));`,
};

async function scriptsOf(browser, { name, page, media }) {
  const site = await serveSite({ page: await bundlePage(PAGES[page]), mediaFolder: MEDIA_FOLDER });
  const tab = await browser.newPage();
  try {
    await tab.goto(`${site.url}#media/${media}`);
    const result = await tab.waitForFunction(() => globalThis.outcome, undefined, { timeout: TIMEOUT_MS });
    const outcome = await result.jsonValue();
    if (outcome !== 'done') throw new Error(`${name}: ${outcome}`);
    return site.scripts;
  } finally {
    await tab.close();
    site.close();
  }
}

const kB = (sizeBytes) => (sizeBytes / 1000).toFixed(1).padStart(6);
const browser = await launchChromium({ mayAutoplay: true });
try {
  for (const budget of BUDGETS) {
    const scripts = await scriptsOf(browser, budget);
    const sizeBytes = [...scripts.values()].reduce((sum, size) => sum + size, 0);
    const isOver = sizeBytes >= budget.maxBytes;
    if (isOver) process.exitCode = 1;
    const verdict = `${isOver ? 'OVER' : '  of'} ${kB(budget.maxBytes)} kB`;
    console.log(`${budget.name.padEnd(32)} ${kB(sizeBytes)} kB ${verdict}, files: ${scripts.size}`);
    if (process.argv.includes('--files')) for (const [name, size] of scripts) console.log(`  ${kB(size)} kB  ${name}`);
  }
} finally {
  await browser.close();
}
