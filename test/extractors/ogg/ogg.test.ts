import { openMedia } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { samplesWithFailingReads } from '../../support/failing-reads.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { id3Tag, join, randomBytes } from '../../support/stream-bytes.js';
import { opusPages, readPages, writePage, writePages } from './build-ogg.js';

describe.each([
  ['vorbis.ogg', 2_010_000, { codecs: 'vorbis', sampleRate: 44100, channelCount: 2 }],
  ['opus.opus', 2_010_000, { codecs: 'opus', sampleRate: 48000, channelCount: 2, encoderDelay: 312 }],
  ['speech.opus', 1_010_000, { codecs: 'opus', channelCount: 1 }],
  ['flac.oga', 600_000, { codecs: 'flac', sampleRate: 22050, channelCount: 1 }],
  ['theora.ogv', 1_000_000, { codecs: 'vorbis', sampleRate: 22050 }],
])('%s', async (name, durationUs, format) => {
  const bytes = fixtureBytes(`ogg/${name}`);
  const whole = await samplesOf(bytes);

  it('has its format, its length and the packets of sound that ffprobe finds', async () => {
    const packets = fixturePackets(`ogg/${name}`).filter(([stream]) => stream === +name.endsWith('.ogv'));
    expect(whole[0].map(({ sizeBytes }) => sizeBytes)).toEqual(packets.map(([, , sizeBytes]) => sizeBytes));
    await withMedia(bytes, (media) => {
      expect(media).toMatchObject({ durationUs, tracks: [{ format }] });
      // ffprobe takes the pre-skip off. Vorbis is timed in ogg-time.test.ts, against a count of decoded frames.
      if (format.codecs === 'vorbis') return;
      const delayUs = (media.tracks[0].format.encoderDelay ?? 0) / 0.048;
      expect(whole[0].map(({ timeUs }) => timeUs - delayUs)).toEqual(packets.map(([, timeUs]) => timeUs));
    });
  });

  it.each(['local', 'remote', 'sequential'])(
    'reads the same in pieces, with tags and junk, when %s',
    async (access) => {
      const pages = readPages(bytes).flatMap((page, index) => [writePage(page), 'OggS\0', randomBytes(37 * index)]);
      expect(await samplesInPieces(bytes, { seed: 1, access })).toEqual(whole);
      expect(await samplesInPieces(join(id3Tag(bytes), 'junk', ...pages), { seed: 2, access })).toEqual(whole);
    },
  );

  it('reads the same when reads fail', async () => expect(await samplesWithFailingReads(bytes)).toEqual(whole));

  it('seeks to the packet that holds the time', () =>
    withMedia(bytes, async (media) => {
      for (const timeUs of [0.7, 0.3, 0.999].map((share) => Math.round(share * durationUs))) {
        await media.seekTo(timeUs);
        const index = whole[0].findLastIndex((sample) => sample.timeUs <= timeUs);
        expect(await collectSamples(media)).toEqual([whole[0].slice(index)]);
      }
    }));
});

describe('an Ogg stream', async () => {
  const pages = opusPages({ packetCount: 40, packetBytes: 700, lacesPerPage: 5 });
  const [whole] = await samplesOf(writePages(pages));
  const changed = (change) => writePages(pages.map((page) => (page.granule > 0 ? change(page) : page)));

  it.each(['vorbis.ogg', 'opus.opus', 'flac.oga'])('has its title, and cut short its whole pages: %s', async (name) => {
    const bytes = fixtureBytes(`ogg/${name}`);
    expect(await withMedia(bytes, ({ metadata }) => metadata.title)).toBe('Plucks');
    await expectCutsToKeepTheirStart(bytes, [7001, 9999, 14_000, bytes.length - 1]);
  });

  it.each([255, 510, 700, 70_000])('may have packets of %d bytes across pages', async (packetBytes) => {
    const [samples] = await samplesOf(writePages(opusPages({ packetCount: 5, packetBytes, lacesPerPage: 5 })));
    expect(samples).toMatchObject([0, 1, 2, 3, 4].map((index) => ({ timeUs: 20_000 * index, sizeBytes: packetBytes })));
  });

  it('loses only the packets that touch a lost or damaged page', async () => {
    // The fourth page of sound has segments 15 to 19, and a packet has three.
    const wanted = [whole.filter((_, index) => index !== 5 && index !== 6)];
    expect(await samplesOf(writePages(pages.filter((_, index) => index !== 5)))).toEqual(wanted);
    const written = pages.map(writePage);
    written[5][100] ^= 1;
    expect(await samplesOf(join(...written))).toEqual(wanted);
  });

  it('starts at zero, whatever its first granule position', () =>
    withMedia(
      changed((page) => ({ ...page, granule: page.granule + 2 ** 40, sequence: page.sequence + 999 })),
      async (media) => {
        expect(media.durationUs).toBe(Math.round((40 * 960 - 312 - 100) / 0.048));
        expect(await collectSamples(media)).toEqual([whole]);
      },
    ));

  it('goes on in time where its granule positions are missing or start again', async () => {
    expect(await samplesOf(changed((page) => ({ ...page, granule: 0 })))).toEqual([whole]);
    const again = changed((page) => ({ ...page, granule: page.granule - (page.sequence > 10 ? 9600 : 0) }));
    expect(await samplesOf(again)).toEqual([whole]);
  });

  it.each([
    ['its last page states a placeholder', ({ flags }) => (flags & 4 ? 2 ** 62 : 0)],
    ['one page is far off', ({ sequence }) => (sequence === 10 ? 2 ** 32 : 0)],
    ['its clock leaps by a day', ({ sequence }) => (sequence > 10 ? 48_000 * 86_400 : 0)],
  ])('keeps its times where %s', (_, errorOf) =>
    withMedia(
      changed((page) => ({ ...page, granule: page.granule + errorOf(page) })),
      async (media) => {
        expect(Math.abs(media.durationUs - 800_000)).toBeLessThan(10_000);
        expect(await collectSamples(media)).toEqual([whole]);
        await media.seekTo(700_000);
        expect((await collectSamples(media))[0].slice(-5)).toEqual(whole.slice(-5));
      },
    ),
  );

  it('closes a leap in time when it is live', async () => {
    const leaping = changed((page) => ({ ...page, granule: page.granule + (page.sequence > 10 ? 1e9 : 0) }));
    expect(await samplesInPieces(leaping, { seed: 1 })).toEqual([whole]);
  });

  it('that is joined without headers starts with the next link', async () => {
    const rest = writePages(opusPages({ packetCount: 40, lacesPerPage: 5, serial: 7 })).subarray(555);
    expect(await samplesInPieces(join(rest, writePages(pages)), { seed: 1 })).toEqual([whole]);
    await expect(openMedia(rest)).rejects.toThrow('no stream with both its headers and sound');
  });

  it('is found after megabytes of false page headers', async () => {
    const junk = Buffer.alloc(4_000_000, join('OggS\0', [255, 255]));
    expect(await samplesOf(join(junk, new Uint8Array(5000), writePages(pages)))).toEqual([whole]);
  });

  it('of another codec is named in the error', () =>
    expect(openMedia(fixtureBytes('ogg/speex.spx'))).rejects.toThrow('has Speex, but no Vorbis, Opus or FLAC'));
});
