import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, it, onTestFinished } from 'vitest';
import { withMedia } from '../../support/reading.js';
import { box, FTYP, join, moov, readNumbered, sampleBytes, table, trak, u32, u64 } from './build-mp4.js';

it('reads and seeks a sparse file of 6 GiB', async () => {
  const folder = mkdtempSync(`${tmpdir()}/exowasm-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // The third sample lies across the 4 GiB mark.
  const positions = [64, 2 ** 31 + 1, 2 ** 32 - 2, 5 * 2 ** 30];
  const moovPosition = 6 * 2 ** 30;
  const tables = [
    table('stts', [[4, 1000]]),
    box('stsz', u32(0, 8, 4)),
    table('stsc', [[1, 1, 1]]),
    box('co64', u32(0, 4), u64(...positions)),
  ];
  const file = openSync(`${folder}/large.mp4`, 'w');
  const write = (bytes, position) => writeSync(file, bytes, 0, bytes.length, position);
  write(join(FTYP, u32(1), 'mdat', u64(moovPosition - FTYP.length)), 0);
  positions.forEach((position, index) => write(sampleBytes(1, index, 8), position));
  write(moov(trak({ tables })), moovPosition);
  closeSync(file);

  await withMedia(`${folder}/large.mp4`, async (media) => {
    const all = positions.map((_, index) => [index, 1000 * index]);
    expect(media.durationUs).toBe(4_000_000);
    expect(await readNumbered(media)).toEqual(all);
    for (const index of [3, 1, 2]) {
      await media.seekTo(index * 1_000_000 + 1);
      expect(await readNumbered(media)).toEqual(all.slice(index));
    }
  });
});
