import { describe, expect, it } from 'vitest';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { withTimePassing } from '../../support/data-sources.js';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { hashOf, join, payload } from '../../support/stream-bytes.js';
import { PPS, slice, sps } from '../h264/h264-writer.js';
import { Nal, TsWriter, VIDEO, VIDEO_PID } from './ts-writer.js';

const formatsOf = (bytes) => withMedia(bytes, ({ tracks }) => tracks.map(({ format }) => format));

describe.each([
  ['ts/mpeg1-video.ts', { codecs: 'mp4v.6A', frameRate: 25, pixelWidthHeightRatio: 1 }],
  ['ts/h262.ts', { codecs: 'mp4v.61', frameRate: 25, pixelWidthHeightRatio: ((16 / 9) * 58) / 100 }],
  ['ts/mpeg4-visual.ts', { codecs: 'mp4v.20.241', pixelWidthHeightRatio: 4 / 3 }],
  ['ts/h265.ts', { codecs: 'hvc1.1.6.L30.90', frameRate: 25, pixelWidthHeightRatio: 4 / 3 }],
])('%s', (name, format) => {
  const bytes = fixtureBytes(name);

  it('has its format, and the samples that ffprobe finds', async () => {
    expect(await formatsOf(bytes)).toMatchObject([{ ...format, width: 100, height: 58 }]);
    const [samples] = await samplesOf(bytes);
    const packets = fixturePackets(name);
    expect(samples.map(({ timeUs, isKeyFrame }) => [timeUs - samples[0].timeUs, +isKeyFrame])).toEqual(
      packets.map(([, timeUs, , isKeyFrame]) => [timeUs - packets[0][1], isKeyFrame]),
    );
  });

  it('reads the same in random pieces, and with failing reads', async () => {
    const whole = await samplesOf(bytes);
    for (let seed = 0; seed < 4; seed++) expect(await samplesInPieces(bytes, { seed })).toEqual(whole);
    let readCount = 0;
    const beforeRead = () => {
      if (++readCount % 5 === 0) throw new Error('the connection dropped');
    };
    const data = new FakeDataSet({ media: bytes }, { chunkBytes: () => 700, beforeRead });
    const clock = new FakeClock();
    expect(await withTimePassing(clock, samplesOf('media', { dataSourceFactory: data.factory, clock }))).toEqual(whole);
  });

  it('seeks to the key frame before', () =>
    withMedia(bytes, async (media) => {
      const [all] = await collectSamples(media);
      const index = all.findLastIndex(({ isKeyFrame, timeUs }) => isKeyFrame && timeUs <= 700_000);
      await media.seekTo(700_000);
      expect(index).toBeGreaterThan(0);
      expect(await collectSamples(media)).toEqual([all.slice(index)]);
    }));

  it('cut short keeps its start', () =>
    expectCutsToKeepTheirStart(
      bytes,
      [0.5, 0.7, 0.9].map((share) => 188 * Math.floor((share * bytes.length) / 188) + 50),
    ));
});

describe('H.264', () => {
  const stream = (...units) => new TsWriter().tables(VIDEO).pes(VIDEO_PID, 0, join(...units)).bytes;

  it('times a second field without a stamp half a frame after the first', async () => {
    const fields = ['top', 'bottom', 'top', 'bottom'].map((field, i) => slice({ isIdr: !i, field, order: i }));
    const [samples] = await samplesOf(stream(sps({ hasFields: true }), PPS, ...fields));
    expect(samples.map(({ timeUs }) => timeUs)).toEqual([0, 20_000, 40_000, 60_000]);
  });

  it.each([
    [120, 60],
    [1000, undefined],
    [90_000, undefined],
    [180_000, undefined],
  ])('with %i ticks a second has the frame rate %s', async (ticksPerSecond, frameRate) => {
    const [format] = await formatsOf(stream(sps({ ticksPerSecond }), PPS, slice({ isIdr: true })));
    expect(format.frameRate).toBe(frameRate);
  });
});

describe('captions', () => {
  const entries = [0xfc, 0x94, 0x20, 0xfa, 0, 0, 0xfc, 0xc1, 0xc2];
  const userData = join('GA94', [3, 0x43, 0xff], entries, [0xff]);
  const message = join([4, userData.length + 3, 0xb5, 0, 0x31], userData, [0x80]);
  const h265Sets =
    '40010c01ffff01600000030090000003000003001e959809000001420101016000000300900000030000' +
    '03001ea0208105965669246b20';
  const h262Header = [0, 0, 1, 0xb3, 0x01, 0x00, 0x10, 0x13, 0xff, 0xff, 0xe0, 0x18];
  const h264 = join(Nal.parameterSets, [0, 0, 1, 6], message, Nal.idr(payload(9)));
  const twice = (stream, picture) =>
    new TsWriter().tables(stream).pes(VIDEO_PID, 0, picture).pes(VIDEO_PID, 40_000, picture).bytes;

  it.each([
    ['H.264', 0x1b, h264],
    [
      'H.265',
      0x24,
      join([0, 0, 1], Buffer.from(h265Sets, 'hex'), [0, 0, 1, 0x4e, 1], message, [0, 0, 1, 0x26, 1, 0x80], payload(9)),
    ],
    [
      'H.262',
      0x02,
      join(h262Header, [0, 0, 1, 0, 0, 0x0f, 0xff, 0xf8, 0, 0, 1, 0xb2], userData, [0, 0, 1, 1], payload(9)),
    ],
  ])('in %s make a track', async (_, streamType, picture) => {
    const bytes = twice({ ...VIDEO, streamType }, picture);
    expect((await formatsOf(bytes))[1]).toMatchObject({
      sampleMimeType: 'application/cea-608',
      accessibilityChannel: 1,
    });
    const [, captions] = await samplesInPieces(bytes, { seed: 3 });
    expect(captions).toMatchObject([0, 40_000].map((timeUs) => ({ timeUs, hash: hashOf(join(entries)) })));
  });

  it('have a track for each service of the descriptor', async () => {
    const descriptors = join([0x86, 13, 0xe2], 'eng', [0x7e, 0x3f, 0xff], 'spa', [0xc2, 0x3f, 0xff]);
    const bytes = twice({ ...VIDEO, descriptors }, h264);
    expect((await formatsOf(bytes)).slice(1)).toMatchObject([
      { sampleMimeType: 'application/cea-608', language: 'en', accessibilityChannel: 1 },
      { sampleMimeType: 'application/cea-708', language: 'es', accessibilityChannel: 2 },
    ]);
    expect((await samplesOf(bytes)).map(({ length }) => length)).toEqual([2, 2, 2]);
  });
});

it('goes on with a rare codec that only a later map names, without losing a sample', async () => {
  const picture = join(Nal.parameterSets, Nal.idr([1]));
  const first = new TsWriter().tables(VIDEO).pes(VIDEO_PID, 0, picture).pes(VIDEO_PID, 40_000, picture).bytes;
  const second = fixtureBytes('ts/h265.ts');
  const bytes = join(first, second);
  const [[whole], [alone]] = [await samplesOf(bytes), await samplesOf(second)];
  expect(whole.slice(-alone.length).map(({ hash }) => hash)).toEqual(alone.map(({ hash }) => hash));

  // A stream is not measured first, and so meets the map before the codec has loaded.
  const { factory } = new FakeDataSet({ media: bytes }, { access: 'sequential' });
  expect(await samplesOf('media', { dataSourceFactory: factory })).toEqual([whole]);
  for (const seed of [1, 2, 3]) expect(await samplesInPieces(bytes, { seed })).toEqual([whole]);
});
