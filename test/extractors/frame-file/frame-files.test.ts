import { openMedia } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { join, randomBytes } from '../../support/stream-bytes.js';
import { apeTag, id3v1Tag, id3v2Tag, lyrics3Tag, served } from './tag-bytes.js';

const ACCESS = ['local', 'remote', 'sequential'];

describe.each([
  ['mp3/variable.mp3', 'audio/mpeg', 'mp4a.6B', 44100, 2],
  ['mp3/constant.mp3', 'audio/mpeg', 'mp4a.6B', 44100, 2],
  ['mp3/mpeg-2.5.mp3', 'audio/mpeg', 'mp4a.69', 8000, 1],
  ['mp3/layer-2.mp2', 'audio/mpeg-L2', 'mp4a.69', 22050, 2],
  ['raw-ac3/stereo.ac3', 'audio/ac3', 'ac-3', 44100, 2],
  ['raw-ac3/5.1.eac3', 'audio/eac3', 'ec-3', 48000, 6],
])('%s', async (name, sampleMimeType, codecs, sampleRate, channelCount) => {
  const bytes = fixtureBytes(name);
  const [expected] = await samplesOf(bytes);
  const cut = expected.slice(10).reduce((position, { sizeBytes }) => position - sizeBytes, bytes.length);
  const [head, tail] = [bytes.subarray(0, cut), bytes.subarray(cut)];

  it('has the frames that ffprobe finds', async () => {
    const packets = fixturePackets(name);
    expect(expected.map(({ sizeBytes }) => sizeBytes)).toEqual(packets.map(([, , sizeBytes]) => sizeBytes));
    // ffprobe adds up durations that it has rounded to 90 kHz.
    expect(Math.abs(expected.at(-1).timeUs - (packets.at(-1)[1] - packets[0][1]))).toBeLessThan(400);
    const tracks = await withMedia(bytes, (media) => media.tracks);
    expect(tracks).toMatchObject([{ format: { sampleMimeType, codecs, sampleRate, channelCount } }]);
  });

  it.each(ACCESS)('reads the same amid junk, in pieces, when %s', async (access) => {
    const spoiled = join(randomBytes(128 * 1024), head, randomBytes(200_000, 1), tail, randomBytes(50_000, 2));
    expect(await samplesInPieces(spoiled, { seed: 1, access })).toEqual([expected]);
  });

  it.each(ACCESS)('takes no frames from inside tags, when %s', async (access) => {
    const leading = [id3v2Tag({}, join(bytes, new Uint8Array(400_000))), id3v2Tag({}, tail)];
    const trailing = [apeTag({ Cover: tail }), lyrics3Tag('la la'), id3v1Tag('Title')];
    const tagged = join(...leading, head, id3v2Tag({}, tail), tail, ...trailing);
    expect(await samplesInPieces(tagged, { seed: 2, access })).toEqual([expected]);
  });

  it('reads the same when reads fail', async () => {
    let readCount = 0;
    const beforeRead = () => {
      if (++readCount % 7 === 0) throw new Error('the connection dropped');
    };
    const { open, data } = served(bytes, { chunkBytes: () => bytes.length >> 4, beforeRead });
    expect(await open(collectSamples)).toEqual([expected]);
    expect(data.requests.length).toBeGreaterThan(1);
  });

  it('seeks to the samples of an unbroken read', () =>
    withMedia(bytes, async (media) => {
      await media.seekTo(expected[12].timeUs + 1);
      const [rest] = await collectSamples(media);
      expect(rest).toEqual(expected.slice(-rest.length));
      expect(rest[0].timeUs).toBeLessThanOrEqual(expected[12].timeUs);
    }));

  it('cut short gives its whole frames', () => expectCutsToKeepTheirStart(bytes, [cut - 1, cut + 3, bytes.length - 1]));
});

describe.each(['mp3/constant.mp3', 'raw-ac3/stereo.ac3', 'adts/stereo.aac'])('the tags of %s', (name) => {
  const bytes = fixtureBytes(name);

  it('become metadata, the richer kind first', async () => {
    const ape = apeTag({ Title: 'APE', Album: 'Álbum', REPLAYGAIN_TRACK_GAIN: '-3.5 dB' });
    const tags = [id3v2Tag({ TPE1: 'First' }), id3v2Tag({ TPE1: 'Second', TCOM: 'Composer' })];
    const { metadata } = await withMedia(join(...tags, bytes, ape, lyrics3Tag('la'), id3v1Tag('Old')), (m) => ({
      metadata: m.metadata,
    }));
    expect(metadata).toMatchObject({ artist: 'First', composer: 'Composer', title: 'APE', albumTitle: 'Álbum' });
    expect(metadata.replayGain).toEqual({ trackGainDb: -3.5 });
  });

  it.each(ACCESS)('at the end are known once it is read, when %s', (access) =>
    served(join(bytes, id3v1Tag('Last')), { access, chunkBytes: () => 100 }).open(async (media) => {
      await collectSamples(media);
      expect(media.metadata.title).toBe('Last');
    }),
  );

  it('do not fill up a frame that is cut short', async () => {
    const cut = bytes.subarray(0, -10);
    expect(await samplesOf(join(cut, id3v1Tag('Title')))).toEqual(await samplesOf(cut));
  });

  it('are all that a live stream waits for, with its first frames', () => {
    const { open, data } = served(join(...Array(40).fill(bytes)), { access: 'sequential', chunkBytes: () => 500 });
    return open(() => expect(data.bytesRead).toBeLessThan(12_000));
  });
});

describe('sniffing', () => {
  const mp3 = fixtureBytes('mp3/constant.mp3');
  const quietPcm = Int16Array.from(randomBytes(100_000), (byte) => (byte % 3) - 1);
  const table = Int32Array.from({ length: 50_000 }, (_, i) => (i % 16 === 5 ? 0xffff : 0));

  it.each([
    ['noise', randomBytes(300_000, 5)],
    ['quiet PCM', new Uint8Array(quietPcm.buffer)],
    ['a table of numbers', new Uint8Array(table.buffer)],
    ['the glyph table of a font', join([0], ...Array(200).fill(join([0xff, 0xe3, 0x04, 0x5c], new Uint8Array(20))))],
    ['UTF-16 text', join(Buffer.from(`\ufeff${'1 line of text\n'.repeat(500)}`, 'utf16le'))],
    ['a tag alone', id3v2Tag({ TIT2: 'Title' })],
    ['an AVI file with MP3 in it', join('RIFF\0\0\0\0AVI ', mp3)],
    ['an archive with MP3 in it', join('PK\x03\x04', mp3)],
  ])('does not take %s for frames', async (_, bytes) => {
    await expect(openMedia(bytes)).rejects.toMatchObject({ errorCode: 3003 });
  });
});
