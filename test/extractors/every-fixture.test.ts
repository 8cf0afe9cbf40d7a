import { readdirSync } from 'node:fs';
import { PlaybackError } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { samplesWithFailingReads } from '../support/failing-reads.js';
import { fixtureBytes, fixturePath } from '../support/fixtures.js';
import { seededRandom } from '../support/random.js';
import { samplesInPieces, samplesOf } from '../support/reading.js';

const MEDIA = /\.(aac|aif[fc]|e?ac3|flac|h264|m2ts|m4a|mk[av]|mov|mp[234]|og[agv]|opus|ts|wav|webm)$/;
const names = readdirSync(fixturePath(''), { recursive: true }).filter((name) => MEDIA.test(name));

describe.each(names)('%s', (name) => {
  const bytes = fixtureBytes(name);

  it('gives the same samples in random pieces and with failing reads', async () => {
    const whole = await samplesOf(bytes);
    expect(await samplesInPieces(bytes, { seed: bytes.length, access: 'remote' })).toEqual(whole);
    if (bytes.length > 1000) expect(await samplesWithFailingReads(bytes)).toEqual(whole);
  });

  it('gives nothing but its own samples when it is cut short', async () => {
    const random = seededRandom(bytes.length);
    const known = new Set((await samplesOf(bytes)).flat().map(({ hash }) => hash));
    for (let turn = 0; turn < 4; turn++) {
      const tracks = await samplesOf(bytes.subarray(0, Math.floor(random() * bytes.length))).catch((error) => {
        expect(error).toBeInstanceOf(PlaybackError);
        return error.tracks ?? [];
      });
      // A last sample that only the end of the input delimits cannot be known to be cut.
      expect(tracks.flatMap((samples) => samples.slice(0, -1)).filter(({ hash }) => !known.has(hash))).toEqual([]);
    }
  });
});
