// Serves folders on loopback, with the byte ranges that a player seeks by.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';

const HOST = '127.0.0.1';
const LOOPBACK_NAME = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const PROJECT = fileURLToPath(new URL('..', import.meta.url));
const SHARED_FOLDERS = {
  '/dist/': 'dist',
  '/media/': 'fixtures/media',
  '/media-chrome/': 'node_modules/media-chrome/dist/iife',
};
const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** Serves a folder of the project at the root, beside the shared folders. Port 0 takes a free one. */
export async function servePages(pageFolder, port = 0) {
  const folders = Object.entries({ ...SHARED_FOLDERS, '/': pageFolder });
  const server = createServer((request, response) => {
    answer(folders, request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(404).end('Not found'),
    );
  });
  await once(server.listen(port, HOST), 'listening');
  return {
    url: `http://${server.address().address}:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

async function answer(folders, request, response) {
  // A site that points its own name at this address must not get to read from it.
  if (!LOOPBACK_NAME.test(request.headers.host)) throw new Error('another host');
  const path = await findFile(folders, decodeURIComponent(new URL(request.url, `http://${HOST}`).pathname));
  const file = await stat(path);
  if (!file.isFile()) throw new Error('not a file');
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
  const start = Number(range?.[1] ?? 0);
  const end = Math.min(file.size - 1, Number(range?.[2] || Infinity));
  if (range && start > end) return response.writeHead(416, { 'Content-Range': `bytes */${file.size}` }).end();
  response.writeHead(range ? 206 : 200, {
    'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
    'Content-Length': end - start + 1,
    'Accept-Ranges': 'bytes',
    'Cache-Control': 'no-store',
    ...(range && { 'Content-Range': `bytes ${start}-${end}/${file.size}` }),
  });
  await pipeline(createReadStream(path, range ? { start, end } : {}), response);
}

async function findFile(folders, pathname) {
  const [prefix, folder] = folders.find(([prefix]) => pathname.startsWith(prefix));
  const root = await realpath(resolve(PROJECT, folder));
  const path = await realpath(join(root, pathname.slice(prefix.length) || 'index.html'));
  const inner = relative(root, path);
  if (isAbsolute(inner) || inner.split(sep).some((name) => name.startsWith('.'))) throw new Error('outside or hidden');
  return path;
}
