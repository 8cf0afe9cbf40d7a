import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openMedia } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../support/command.js';
import { withRanges } from '../support/data-sources.js';
import { MANIFESTS, MEDIA, outcomeOf, site, WHOLE } from '../support/sites.js';

const PAGE = '<!DOCTYPE html>\n<html><body>Please log in.</body></html>';
const mediaNamed = (nameOf) => Object.fromEntries(Object.entries(MEDIA).map(([name, bytes]) => [nameOf(name), bytes]));

function saved(files) {
  const folder = join(folderWith(), 'my #1 100% é');
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

describe.each(Object.entries(MANIFESTS))('%s', (name, manifestOf) => {
  it.each([
    ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
    ['Windows-1252 after the mark of UTF-8', (text) => Buffer.from(`ï»¿${text}`, 'latin1')],
    ['single quotes', (text) => text.replaceAll('"', "'")],
    ['curled quotes', (text) => text.replace(/URI="(.*)"/, 'URI=“$1”')],
    ['lower case', (text) => text.replace(/#EXT[\w-]+|PT2S/g, (tag) => tag.toLowerCase())],
    ['padding after CR line ends', (text) => `${text.replaceAll('\n', ' \r')}\x1a\0\0`],
  ])('plays as %s, under a name that says nothing', async (_, save) => {
    const nameOf = (file) => `café-${file}`;

    expect(await outcomeOf(join(saved({ ...mediaNamed(nameOf), list: save(manifestOf(nameOf)) }), 'list'))).toBe(WHOLE);
  });

  // What the manifest writes, the file's name, and whether a server would find it too.
  it.skipIf(process.platform === 'win32').each([
    ['a b&é *.m4s', 'a b&é *.m4s', true],
    ['a%20b%23*.m4s', 'a b#*.m4s', true],
    ['take #*.m4s', 'take #*.m4s', true],
    ['100% *.m4s', '100% *.m4s', true],
    ['take12:30-*.m4s', 'take12:30-*.m4s', true],
    ['.\\low\\*.m4s', 'low/*.m4s', true],
    ['*.m4s?token=a.b', '*.m4s', true],
    ['why?*.m4s', 'why?*.m4s', false],
    ['a%20*.m4s', 'a%20*.m4s', false],
    ['e\u0301/e\u0301*.m4s', 'é/é*.m4s', false],
    ['Low/*.M4S', 'low/*.m4s', false],
  ])('finds %s', async (written, stored, isServed) => {
    const files = {
      ...mediaNamed((file) => stored.replace('*', file)),
      [name]: manifestOf((file) => written.replace('*', file)),
    };
    const path = join(saved(files), name);
    const uris = [path, pathToFileURL(path), ...(isServed ? [`${(await site(files)).origin}/${name}`] : [])];

    for (const uri of uris) expect(await outcomeOf(uri)).toBe(WHOLE);
  });

  it('plays from bytes, a Blob and a data: URI, if its URLs are absolute', async () => {
    const { origin } = await site(MEDIA);
    const formsOf = (text) => [Buffer.from(text), new Blob([text]), `data:;base64,${btoa(text)}`];

    for (const item of formsOf(manifestOf((file) => `${origin}/${file}`))) expect(await outcomeOf(item)).toBe(WHOLE);
    for (const item of formsOf(manifestOf())) expect((await outcomeOf(item)).message).toMatch(/needs absolute URLs/);
  });

  it.each(['init', 'n1'])('asks again for %s if a web page comes in its place', async (file) => {
    let count = 0;
    const answer = (request, response) =>
      (count++ ? withRanges(MEDIA[file]) : withRanges(Buffer.from(PAGE), { headers: { 'content-type': 'text/html' } }))(
        request,
        response,
      );
    const { origin } = await site({ ...MEDIA, [name]: manifestOf(), [file]: answer });

    expect(await outcomeOf(`${origin}/${name}`)).toBe(WHOLE);
  });

  it.each([PAGE, '{"error": "expired"}'])('leaves no silent gap for a segment that reads %j', async (n1) => {
    const folder = saved({ ...MEDIA, n1, [name]: manifestOf() });

    expect(await outcomeOf(join(folder, name))).toMatchObject({
      errorCode: 2003,
      message: expect.stringMatching(/n1: it is a web page/),
    });
  });
});

it.each([
  ['radio.m3u', '#EXTM3U\n#EXTINF:-1,Radio\nhttp://127.0.0.1/live\n', /plain M3U playlist/],
  ['radio.m3u', 'http://127.0.0.1/live\r\n', /plain M3U playlist/],
  ['album.m3u', 'Music\\01 Intro.mp3\r\n', /plain M3U playlist/],
  ['radio.pls', '\ufeff[playlist]\nFile1=http://127.0.0.1/live\n', /PLS playlist/],
  ['song.mp3', PAGE, /a web page/],
  ['film.mp4', 'RIFF\0\0\0\0AVI LIST', /it is AVI, which is not supported/],
  ['memo.amr', '#!AMR\n', /it is AMR/],
])('says what %s is: %j', async (name, text, message) => {
  const path = join(saved({ [name]: text }), name);

  expect((await outcomeOf(path)).message).toMatch(message);
  await expect(openMedia(path)).rejects.toThrow(message);
});

it('opens a file whose accents are spelled the other way, and a file: URL with a bare percent sign', async () => {
  const folder = folderWith({
    'e\u0301.mp4': Buffer.concat(Object.values(MEDIA)),
    '5%.mp4': Buffer.concat(Object.values(MEDIA)),
  });

  expect(await outcomeOf(join(folder, 'é.mp4'))).toBe(WHOLE);
  expect(await outcomeOf(`${pathToFileURL(folder)}/5%.mp4`)).toBe(WHOLE);
});
