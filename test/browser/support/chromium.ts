import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { servePages } from '../../../demo/static-server.mjs';
import { launchChromium } from '../../../scripts/launch-chromium.mjs';

/** Runs a browser and a server for the calling file. The result opens a page, whose uncaught errors fail the test. */
export function useChromium(pageFolder) {
  let browser, server;
  beforeAll(async () => {
    server = await servePages(pageFolder);
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  return async (path = '') => {
    const page = await browser.newPage();
    const [errors, logs] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'log' && logs.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(server.url + path);
    return { page, logs };
  };
}
