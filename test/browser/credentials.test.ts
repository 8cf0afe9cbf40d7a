import { expect, it } from 'vitest';
import { withRanges } from '../support/data-sources.js';
import { fixtureBytes } from '../support/fixtures.js';
import { site } from '../support/sites.js';
import { useChromium } from './support/chromium.js';

const open = useChromium('test/browser/pages');

/** A server that asks for every header, as one that collects them would. */
const welcoming = (answer) => (request, response) => {
  response.setHeader('access-control-allow-origin', '*');
  response.setHeader('access-control-allow-headers', '*, authorization');
  if (request.method === 'OPTIONS') response.end();
  else answer(request, response);
};
const song = welcoming(withRanges(Buffer.from(fixtureBytes('sample.m4a'))));
const redirectTo = (location) => welcoming((_, response) => response.writeHead(302, { location }).end());
const secretsSentTo = ({ requests }) => [
  ...new Set(requests.flatMap(({ headers }) => ['authorization', 'x-key'].filter((name) => headers[name]))),
];

it.each([
  ['another origin nothing', false, []],
  ['a trusted origin the headers', true, ['authorization', 'x-key']],
])('gives %s after a redirect', async (_, isTrusted, secrets) => {
  const other = await site({ song });
  const home = await site({ song: redirectTo(`${other.origin}/song`) });
  const { page } = await open('subtitles.html');

  const trackCount = await page.evaluate(
    async ([uri, trustedOrigins]) => {
      const { createDataSourceFactory, openMedia } = window.exowasm;
      const headers = { Authorization: 'Bearer 1', 'X-Key': '2' };
      const media = await openMedia(uri, { dataSourceFactory: createDataSourceFactory({ headers, trustedOrigins }) });
      return media.tracks.length;
    },
    [`${home.origin}/song`, isTrusted ? [other.origin] : []],
  );

  expect(trackCount).toBe(1);
  expect([home, other].map(secretsSentTo)).toEqual([['authorization', 'x-key'], secrets]);
});
