// `npm run demo:screenshot` retakes docs/demo.webp: the film, adapting to a network that slows and recovers.
import { writeFileSync } from 'node:fs';
import { launchChromium } from '../scripts/launch-chromium.mjs';
import { servePages } from './static-server.mjs';

const TARGET = new URL('../docs/demo.webp', import.meta.url);
/** The second of the film at which each limit is chosen. */
const LIMITS = { 0: '1 Mbit/s', 3: '64 kbit/s', 14: '1 Mbit/s' };
/** Once the plots are full, it goes back to the opening, which has the best colours. */
const REWOUND_AT_SECONDS = 26;
const TAKEN_AT_SECONDS = 4.5;

const server = await servePages('demo');
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 811 }, colorScheme: 'dark' });
  const reach = (seconds) =>
    page.waitForFunction((seconds) => document.querySelector('exo-player').currentTime >= seconds, seconds, {
      polling: 100,
      timeout: 120_000,
    });
  await page.goto(server.url);
  await page.click('#start');
  for (const [seconds, limit] of Object.entries(LIMITS)) {
    await reach(Number(seconds));
    await page.getByLabel(limit).check();
  }
  await page.evaluate(() => (document.querySelector('media-controller').autohide = -1));
  await page.hover('#screen', { position: { x: 40, y: 40 } });
  await reach(REWOUND_AT_SECONDS);
  await page.evaluate(() => (document.querySelector('exo-player').currentTime = 0));
  await reach(TAKEN_AT_SECONDS);
  const session = await page.context().newCDPSession(page);
  const { data } = await session.send('Page.captureScreenshot', { format: 'webp', quality: 95 });
  writeFileSync(TARGET, data, 'base64');
} finally {
  await browser.close();
  server.close();
}
