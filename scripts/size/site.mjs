// A page as a user would ship it: bundled from the built package, minified, split, and served with Brotli on loopback.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync } from 'node:zlib';
import { build } from 'esbuild';

const HOST = '127.0.0.1';
const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="stdin.js"></script>';
/** Pages share most chunks, and the best compression is slow. */
const compressedByHash = new Map();

/** A function from a file's name to its compressed bytes. */
export async function bundlePage(contents, { resolveDir = PROJECT, nodePaths = [] } = {}) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    alias: { exowasm: join(PROJECT, 'dist/index.js') },
    nodePaths,
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    outdir: 'page',
    write: false,
    // As for any package in node_modules.
    logLevel: 'error',
  });
  return (name) => {
    const file = outputFiles.find(({ path }) => basename(path) === name);
    if (file && !compressedByHash.has(file.hash)) compressedByHash.set(file.hash, brotliCompressSync(file.contents));
    return file && compressedByHash.get(file.hash);
  };
}

/** Serves `page` at the root and `mediaFolder` under /media/. `scripts` has the size of each one that was asked for. */
export async function serveSite({ page, mediaFolder, delayMs = 0 }) {
  const scripts = new Map();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, `http://${HOST}`);
    if (delayMs) await sleep(delayMs);
    if (pathname === '/') return response.writeHead(200, { 'Content-Type': 'text/html' }).end(PAGE);
    const script = page(pathname.slice(1));
    if (script) {
      scripts.set(pathname.slice(1), script.length);
      return response.writeHead(200, { 'Content-Type': 'text/javascript', 'Content-Encoding': 'br' }).end(script);
    }
    const media = await readFile(join(mediaFolder, pathname.replace(/^\/media\//, ''))).catch(() => undefined);
    if (media) sendRange(media, request, response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, HOST), 'listening');
  return {
    url: `http://${HOST}:${server.address().port}/`,
    scripts,
    close: () => server.close().closeAllConnections(),
  };
}

function sendRange(bytes, request, response) {
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
  const start = Number(range?.[1] ?? 0);
  const part = bytes.subarray(start, Number(range?.[2] || Infinity) + 1);
  if (range && !part.length) return response.writeHead(416, { 'Content-Range': `bytes */${bytes.length}` }).end();
  response.writeHead(range ? 206 : 200, {
    'Content-Length': part.length,
    'Accept-Ranges': 'bytes',
    ...(range && { 'Content-Range': `bytes ${start}-${start + part.length - 1}/${bytes.length}` }),
  });
  response.end(part);
}
