import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');
const FFMPEG_HASHES = JSON.parse(Buffer.from(fixtureBytes('canvas/md5.json')).toString());

/** Decodes two clips at once, on a page without WebCodecs. */
async function expectExactPictures(page) {
  const names = ['h264.mp4', 'open-gop.ts'];
  const decoded = await page.evaluate((names) => {
    delete window.VideoDecoder;
    const decode = async (name) => {
      let values = '';
      await bench.eachPicture(`media/canvas/${name}`, (picture) => (values += bench.valuesOf(picture)));
      return values;
    };
    return Promise.all(names.map(decode));
  }, names);
  const hashes = decoded.map((values) => createHash('md5').update(values, 'latin1').digest('hex'));
  expect(hashes).toEqual(names.map((name) => FFMPEG_HASHES[name]));
}

it('decodes in one Worker, which ends once it is idle', async () => {
  const { page } = await open();
  const workers = [];
  page.on('worker', (worker) => workers.push(worker));
  await page.evaluate(() => {
    window.pictureCount = 0;
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener('message', ({ data }) => (window.pictureCount += data.pictures.length));
      }
    };
  });
  await expectExactPictures(page);

  expect([workers.length, await page.evaluate(() => window.pictureCount)]).toEqual([1, 36]);
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
});

it('decodes on the page where its policy forbids the Worker', async () => {
  const { page } = await open();
  await page.evaluate(() => {
    const policy = { httpEquiv: 'Content-Security-Policy', content: "worker-src 'none'" };
    document.head.append(Object.assign(document.createElement('meta'), policy));
  });
  await expectExactPictures(page);
  expect(page.workers()).toEqual([]);
});
