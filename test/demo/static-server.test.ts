import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { servePages } from '../../demo/static-server.mjs';
import { folderWith } from '../support/command.js';

it.skipIf(process.platform === 'win32')(
  'serves only what lies openly in its folder, and only to loopback',
  async () => {
    const outer = folderWith({ private: 'x' });
    const folder = join(outer, 'pages');
    mkdirSync(folder);
    for (const name of ['a #1.js', '.env']) writeFileSync(join(folder, name), 'x');
    symlinkSync(outer, join(folder, 'link'));
    const { url, close } = await servePages(folder);
    onTestFinished(close);
    async function statusOf(path, headers = {}) {
      const [response] = await once(get(url, { path, headers }), 'response');
      return response.resume().statusCode;
    }

    expect(new URL(url).hostname).toBe('127.0.0.1');
    expect(await statusOf('/a%20%231.js')).toBe(200);
    expect(await statusOf('/a%20%231.js', { host: 'other.test' })).toBe(404);
    for (const path of ['/../private', '/%2e%2e/private', '/..%2fprivate', '/link/private', '/.env', '/%00']) {
      expect(await statusOf(path), path).toBe(404);
    }
  },
);
