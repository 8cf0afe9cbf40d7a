import { describe, expect, it } from 'vitest';
import { BLUE, expectQuadrants, GREEN, GREY, RED } from '../support/quadrants.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');
const UPRIGHT = [RED, GREEN, BLUE, GREY];

async function openCanvas(contextType) {
  const { page } = await open();
  await page.evaluate((contextType) => void Object.assign(window, bench.createOutput(contextType)), contextType);
  const pixels = () => page.evaluate(() => bench.pixelsOf(window.canvas));
  async function show(name, changes = {}) {
    await page.evaluate(
      ([name, changes]) =>
        bench.eachPicture(`media/canvas/${name}`, (picture) => window.output.render({ ...picture, ...changes }), 9e5),
      [name, changes],
    );
    return pixels();
  }
  return { page, show, pixels };
}

describe.each(['webgl', '2d'])('through %s', (contextType) => {
  it('shows the same colours for every matrix, range and pixel format', async () => {
    const { show } = await openCanvas(contextType);
    for (const name of [
      'bt709.mp4',
      'bt601-full.mp4',
      'yuv420p10le.webm',
      'yuv422p.webm',
      'yuv444p.webm',
      'rgb.webm',
    ]) {
      expectQuadrants(await show(name), UPRIGHT);
    }
  });

  it('follows changes of size, rotation and pixel aspect', async () => {
    const { show } = await openCanvas(contextType);
    for (const [name, changes, size, colors] of [
      ['turned-wide.mp4', {}, [64, 192], [BLUE, RED, GREY, GREEN]],
      ['bt709.mp4', { rotationDegrees: 180 }, [96, 64], [GREY, BLUE, GREEN, RED]],
      ['bt709.mp4', { rotationDegrees: 270, pixelWidthHeightRatio: 0.5 }, [128, 96], [GREEN, GREY, RED, BLUE]],
      ['bt709.mp4', { width: 45, height: 63 }, [45, 63], [RED, RED, BLUE, BLUE]],
    ]) {
      const pixels = await show(name, changes);
      expect([pixels.width, pixels.height]).toEqual(size);
      expectQuadrants(pixels, colors);
    }
  });

  it('is empty once it is released', async () => {
    const { page, show } = await openCanvas(contextType);
    await show('bt709.mp4');
    await page.evaluate(() => window.output.release());
    expect((await show('bt709.mp4')).rgba.some(Boolean)).toBe(false);
  });
});

it('shows the last picture again when a lost context is restored', async () => {
  const { page, show, pixels } = await openCanvas('webgl');
  await show('turned-wide.mp4');
  await page.evaluate(async () => {
    const next = (type) => new Promise((resolve) => window.canvas.addEventListener(type, () => setTimeout(resolve)));
    const extension = window.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    extension.loseContext();
    await next('webglcontextlost');
    await bench.eachPicture('media/canvas/bt709.mp4', (picture) => window.output.render(picture));
    extension.restoreContext();
    await next('webglcontextrestored');
  });
  expectQuadrants(await pixels(), UPRIGHT);
});

it('takes WebGL where the canvas gives it, and 2D where it does not', async () => {
  const { page } = await open();
  const types = await page.evaluate(() => {
    const [fresh, taken] = [new OffscreenCanvas(1, 1), new OffscreenCanvas(1, 1)];
    taken.getContext('2d');
    return [fresh, taken].map((canvas) => new bench.CanvasVideoOutput({ canvas }).contextType);
  });
  expect(types).toEqual(['webgl', '2d']);
});
