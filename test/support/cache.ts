import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createCacheDataSourceFactory, MemoryCacheStore, openCache } from 'exowasm/cache';
import { onTestFinished } from 'vitest';
import { answerRange, serve, sourceOf } from './data-sources.js';

export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), 'exowasm-cache-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
  return path;
}

export const memoryCache = (options = {}) => openCache({ store: new MemoryCacheStore(), ...options });

/** The source that a player would have for `uri`, retries included. */
export const cachedSourceOf = (uri, options) =>
  sourceOf(uri, { dataSourceFactory: createCacheDataSourceFactory(options) });

export const readThrough = (uri, options, spec = {}) => cachedSourceOf(uri, options).readRegion(spec);

/** Serves `files` by name, as they are at each request. A file is bytes, text, or a handler. */
export async function serveFiles(files, headers = {}) {
  const log = [];
  const { url, requests } = await serve((request, response) => {
    const name = request.url.split('?')[0].slice('/media/'.length);
    const file = files[name];
    log.push(`${name} ${request.headers.range?.slice('bytes='.length)}`);
    if (typeof file === 'function') return file(request, response);
    if (file === undefined) return response.writeHead(404).end();
    const answer = answerRange(Buffer.from(file), request.headers.range);
    response.writeHead(answer.status, { ...answer.headers, ...headers }).end(answer.body);
  });
  /** Ends the server. It must have had a request. */
  const stop = () => requests[0].socket.server.close().closeAllConnections();
  return { urlOf: (name) => `${url}/${name}`, log, stop };
}
