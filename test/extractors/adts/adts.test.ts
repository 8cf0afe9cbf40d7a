import { openMedia } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, FRAME_US, hashOf, id3Tag, join, payload, randomBytes } from '../../support/stream-bytes.js';

const stereo = fixtureBytes('adts/stereo.aac');
const [expected] = await samplesOf(stereo);
const packets = fixturePackets('adts/stereo.aac');
const tenFramesBytes = packets.slice(0, 10).reduce((sum, [, , sizeBytes]) => sum + sizeBytes, 0);
const [head, tail] = [stereo.subarray(0, tenFramesBytes), stereo.subarray(tenFramesBytes)];

describe('an ADTS file', () => {
  it('has the frames that ffprobe finds, without their headers', async () => {
    const rows = expected.map(({ timeUs, sizeBytes, isKeyFrame }) => [0, timeUs, sizeBytes + 7, +isKeyFrame]);
    expect(rows).toEqual(packets);
    await withMedia(stereo, ({ tracks, durationUs }) => {
      expect(tracks[0].format).toMatchObject({ codecs: 'mp4a.40.2', sampleRate: 48000, channelCount: 2 });
      expect(durationUs).toBe(Math.round(packets.length * FRAME_US));
    });
  });

  it.each([
    ['before', [randomBytes(60_000), stereo]],
    ['between', [head, randomBytes(200_000, 1), tail]],
    ['after', [stereo, randomBytes(200_000, 2)]],
  ])('reads the same with junk %s its frames', async (_, parts) => {
    expect((await samplesOf(join(...parts)))[0]).toEqual(expected);
    expect((await samplesInPieces(join(...parts), { seed: 1 }))[0]).toEqual(expected);
  });

  it.each(['local', 'remote', 'sequential'])('gives ID3 tags whole, whatever they hold, when %s', async (access) => {
    const tags = [id3Tag(join(stereo, new Uint8Array(700_000))), id3Tag(head)];
    const [audio, metadata] = await samplesInPieces(join(tags[0], head, tags[1], tail), { seed: 2, access });
    expect(audio).toEqual(expected);
    expect(metadata).toMatchObject([
      { timeUs: 0, hash: hashOf(tags[0]) },
      { timeUs: expected[10].timeUs, hash: hashOf(tags[1]) },
    ]);
  });

  it('has a sample for each block of a frame that says where they lie', async () => {
    const blocks = [30, 41, 52].map((sizeBytes) => payload(sizeBytes, sizeBytes));
    const frames = [adtsFrame(blocks, { hasCrc: true }), adtsFrame(blocks), adtsFrame([blocks[0]], { hasCrc: true })];
    const [samples] = await samplesOf(join(...frames));
    expect(samples.map(({ hash }) => hash)).toEqual([...blocks, join(...blocks), blocks[0]].map(hashOf));
    expect(samples.map(({ timeUs }) => Math.round(timeUs / FRAME_US))).toEqual([0, 1, 2, 3, 6]);
  });

  it('may change its format on the way', () =>
    withMedia(join(stereo, fixtureBytes('adts/mono.aac')), async (media) => {
      const rates = [];
      await media.readSamples(({ format }) => void rates.push(format.sampleRate));
      expect(rates.indexOf(22050)).toBe(expected.length);
      expect(media.durationUs).toBeCloseTo(
        rates.reduce((sum, rate) => sum + 1024e6 / rate, 0),
        -1,
      );
    }));

  it('takes its channels from a program config element', async () => {
    const { format } = await withMedia(fixtureBytes('adts/program-config.aac'), ({ tracks }) => tracks[0]);
    expect(format.channelCount).toBe(3);
  });

  it('is not seen in noise', async () => {
    await expect(openMedia(randomBytes(300_000))).rejects.toMatchObject({ errorCode: 3003 });
  });

  it('cut short gives its whole frames', () => expectCutsToKeepTheirStart(stereo, [packets[0][2], 700, 5001, 12_000]));
});

describe('seeking', async () => {
  const bytes = join(id3Tag(new Uint8Array(100_000)), ...Array(150).fill(stereo));
  const [whole] = await samplesOf(bytes);
  const durationUs = whole.length * FRAME_US;
  const from = (timeUs) => whole.slice(whole.findLastIndex((sample) => sample.timeUs <= timeUs));

  it('is exact in local input', () =>
    withMedia(bytes, async (media) => {
      for (const timeUs of [280_000_001, 1000, 250_000_000, 2 * durationUs]) {
        await media.seekTo(timeUs);
        expect((await collectSamples(media))[0]).toEqual(from(timeUs));
      }
    }));

  it('over a network is an estimate for one request, and exact where the file has been read', () => {
    const data = new FakeDataSet({ media: bytes });
    const use = async (media) => {
      expect(media.durationUs / durationUs).toBeCloseTo(1, 1.7);
      await media.seekTo(250_000_000);
      expect(data.requests).toHaveLength(2);
      expect(data.bytesRead).toBeLessThan(400_000);
      const [rest] = await collectSamples(media);
      expect(250_000_000 - rest[0].timeUs).toBeLessThan(FRAME_US);
      expect(Math.abs(rest.length - from(250_000_000).length) * FRAME_US).toBeLessThan(2_500_000);

      await media.seekTo(0);
      await collectSamples(media);
      expect(media.durationUs).toBe(Math.round(durationUs));
      await media.seekTo(250_000_000);
      expect((await collectSamples(media))[0]).toEqual(from(250_000_000));
    };
    return withMedia('media', use, { dataSourceFactory: data.factory });
  });
});
