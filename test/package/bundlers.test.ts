import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, inject, it, onTestFinished } from 'vitest';
import { servePages } from '../../demo/static-server.mjs';
import { launchChromium } from '../../scripts/launch-chromium.mjs';
import { CHECKOUT, runTool } from './support/project.js';

const { project } = inject('folders');
const MAIN = readFileSync(new URL('page/main.js', import.meta.url), 'utf8');
const [POLICY] = /^default-src .*$/m.exec(readFileSync(join(CHECKOUT, 'docs/installing.md'), 'utf8'));
const POLICY_TAG = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
const PLAYED = { outcomes: ['ended', 'ended', 'ended'], hasPictures: true, violations: [] };

let browser;
beforeAll(async () => {
  browser = await launchChromium({ mayAutoplay: true });
});
afterAll(() => browser?.close());

function makeSite(name, { script = 'type="module" src="./main.js"', main = MAIN, head = POLICY_TAG } = {}) {
  const folder = join(project, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'index.html'), `<!doctype html>${head}<script ${script}></script>`);
  writeFileSync(join(folder, 'main.js'), main);
  return folder;
}

async function visit(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(url);
  return page.evaluate(() => globalThis.result);
}

async function visitFolder(folder) {
  const server = await servePages(folder);
  onTestFinished(server.close);
  return visit(server.url);
}

it('plays from a plain module script, under the documented policy', async () => {
  const folder = makeSite('plain', { main: MAIN.replace("'exowasm'", "'./exowasm/index.js'") });
  cpSync(join(project, 'node_modules/exowasm/dist'), join(folder, 'exowasm'), { recursive: true });

  expect(await visitFolder(folder)).toEqual(PLAYED);
});

it.each([
  ['as one script', 'src="./out/main.js"', []],
  ['split', 'type="module" src="./out/main.js"', ['--splitting', '--format=esm', '--minify']],
])('plays when bundled by esbuild %s', async (name, script, flags) => {
  const folder = makeSite(`esbuild ${name}`, { script });
  await runTool(folder, 'esbuild', 'main.js', '--bundle', '--outdir=out', ...flags);

  expect(await visitFolder(folder)).toEqual(PLAYED);
});

it('plays when built by Vite', async () => {
  const folder = makeSite('vite-build');
  await runTool(folder, 'vite', 'build');

  expect(await visitFolder(join(folder, 'dist'))).toEqual(PLAYED);
});

it("plays from Vite's development server", async () => {
  const root = makeSite('vite-serve', { head: '' });
  cpSync(join(CHECKOUT, 'fixtures/media'), join(root, 'public/media'), { recursive: true });
  const server = await createServer({ root, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();

  expect(await visit(server.resolvedUrls.local[0])).toEqual(PLAYED);
});
