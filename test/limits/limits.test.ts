import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as mkv from '../extractors/matroska/build-matroska.js';
import { plainMp4, zeros } from '../extractors/mp4/build-mp4.js';
import { Cap, runCapped } from './capped.js';
import { FALSE_CLAIMS, id3Header, MIB, PAST_LIMIT, repeat, times, wav } from './inputs.js';

/** The rows of the page's table of limits that are errors. */
function documentedLimits() {
  const page = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  const rows = page
    .split('### Past these, an error')[1]
    .split('\n#')[0]
    .split('\n')
    .filter((line) => line.startsWith('|'));
  return rows.slice(2).map((row) => {
    const [, what, limit, codes] = row.split('|').map((cell) => cell.trim());
    return { what: what[0].toLowerCase() + what.slice(1), limit, errorCodes: codes.split(',').map(Number) };
  });
}

const LIMITS = documentedLimits();

it('has an input for each limit in docs/limits.md, and no other', () => {
  expect(Object.keys(PAST_LIMIT).sort()).toEqual(LIMITS.map(({ what }) => what).sort());
});

describe.each(LIMITS)('$what', ({ what, limit, errorCodes }) => {
  it.each(Object.entries(PAST_LIMIT[what] ?? {}))(`is limited to ${limit}: %s`, async (_, build) => {
    const { name, errorCode, message } = await runCapped(await build());
    expect(message).toMatch(new RegExp(`${what} is over the limit of ${limit}(?![,]?\\d)`));
    expect(name).toBe('PlaybackError');
    expect(errorCodes).toContain(errorCode);
  });
});

describe.each(Object.entries(FALSE_CLAIMS))('%s that claims more than the input holds', (_, build) => {
  it.each(['read', 'readStream'])('is an error, and is not allocated: %s', async (way) => {
    const { name, externalMib } = await runCapped({ way, bytes: build() });
    expect(name).toBe('PlaybackError');
    expect(externalMib).toBeLessThan(32);
  });
});

describe('what playback can do without', () => {
  it('is passed over unread, if it is a tag of more than 64 MiB', async () => {
    const tail = readFileSync(new URL('../../fixtures/media/adts/mono.aac', import.meta.url));
    const input = { bytes: id3Header(200 * MIB), padTo: { media: id3Header(0).length + 200 * MIB }, tail };
    expect(await runCapped({ way: 'open', ...input })).toMatchObject({ entryCount: 0 });
  });

  it('is dropped, if it is millions of elements that many tracks share among them', async () => {
    const tracks = mkv.tracks(times(100, (i) => mkv.videoTrack(i + 1, repeat(65_000, mkv.element(0xec)))));
    const bytes = mkv.file(mkv.info(1000), tracks, mkv.cluster(0, mkv.block([zeros(4)])));
    expect(await runCapped({ way: 'open', bytes, capMib: Cap.COUNTED })).toMatchObject({ entryCount: 0 });
  });
});

describe('the cap', () => {
  it('fails a valid file that needs more memory', async () => {
    const bytes = plainMp4([{ count: 1, sizeBytes: 60 * MIB, data: zeros(8) }]);
    await expect(runCapped({ bytes, padTo: { media: 61 * MIB } })).rejects.toThrow('over the cap of 128');
  });

  it('fails a run that takes longer', async () => {
    await expect(runCapped({ bytes: wav(), timeoutMs: 1 })).rejects.toMatchObject({ signal: 'SIGKILL' });
  });
});
