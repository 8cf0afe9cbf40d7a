import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { servePages } from '../../../demo/static-server.mjs';

const FLAGS = [
  '--autoplay-policy=document-user-activation-required',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = ['chromium', 'chromium-browser'].flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('these tests need chromium on PATH, or its path in CHROMIUM');
  return path;
}

/** Runs a browser and a server for the calling file. The result opens a page, whose uncaught errors fail the test. */
export function useChromium(pageFolder) {
  let browser, server;
  beforeAll(async () => {
    server = await servePages(pageFolder);
    browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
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
