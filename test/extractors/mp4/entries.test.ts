import { ColorRange, ColorSpace, ColorTransfer, PlaybackError } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { withTimePassing } from '../../support/data-sources.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { seededRandom } from '../../support/random.js';
import { audioOf, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { audioEntry, box, join, plainMp4, u16, u32, videoEntry, zeros } from './build-mp4.js';

const STEREO = { channelCount: 2, sampleRate: 48000 };
const raw = (pcmEncoding, sampleRate = 8000) => ({ sampleMimeType: 'audio/raw', pcmEncoding, sampleRate });
const HDR = { colorSpace: ColorSpace.BT2020, colorTransfer: ColorTransfer.ST2084, colorRange: ColorRange.FULL };
const FORMATS = {
  'ac3.mp4': { sampleMimeType: 'audio/ac3', codecs: 'ac-3', ...STEREO },
  'eac3.mp4': { sampleMimeType: 'audio/eac3', codecs: 'ec-3', ...STEREO },
  'dts.mp4': { sampleMimeType: 'audio/vnd.dts', ...STEREO },
  'truehd.mp4': { sampleMimeType: 'audio/true-hd', codecs: 'mlpa', ...STEREO },
  'mp2.mp4': { sampleMimeType: 'audio/mpeg-L2', codecs: 'mp4a.6B', ...STEREO },
  'mp3.mov': { sampleMimeType: 'audio/mpeg', codecs: 'mp4a.6B', ...STEREO },
  'alac.mov': { sampleMimeType: 'audio/alac', codecs: 'alac', ...STEREO },
  'flac.mp4': { sampleMimeType: 'audio/flac', codecs: 'flac', ...STEREO },
  'opus.mp4': { sampleMimeType: 'audio/opus', codecs: 'opus', ...STEREO },
  'opus-fragmented.mp4': { sampleMimeType: 'audio/opus' },
  'u8.mov': raw('u8'),
  's24le.mov': raw('s24le'),
  's32be.mov': raw('s32be'),
  'f32le.mov': raw('f32le'),
  'f64be.mov': raw('f64be'),
  '96k.mov': raw('s24le', 96000),
  'alaw.mov': { sampleMimeType: 'audio/g711-alaw' },
  'mulaw.mov': { sampleMimeType: 'audio/g711-mlaw' },
  'hevc.mp4': { sampleMimeType: 'video/hevc', codecs: 'hvc1.1.6.L30.90', colorInfo: HDR },
  'av1.mp4': { sampleMimeType: 'video/av01', codecs: 'av01.0.00M.08' },
  'vp9.mp4': { sampleMimeType: 'video/x-vnd.on2.vp9', codecs: 'vp09.00.10.08' },
  'mpeg4.mp4': { sampleMimeType: 'video/mp4v-es', codecs: 'mp4v.20.1' },
};

const entry = (name) => fixtureBytes(`mp4/entries/${name}`);
const formatOf = (bytes) => withMedia(bytes, (media) => media.tracks[0].format);

it.each(Object.keys(FORMATS))('describes %s', async (name) => {
  expect(await formatOf(entry(name))).toMatchObject(FORMATS[name]);
});

const OTHERS = ['encrypted.mp4', 'tagged.m4a', 'tagged.mov', 'tagged-keys.mp4'];
describe.each([...Object.keys(FORMATS).map((name) => `entries/${name}`), ...OTHERS])('%s', (name) => {
  const bytes = fixtureBytes(`mp4/${name}`);

  it('gives the same samples in random pieces and with failing reads', async () => {
    const whole = await samplesOf(bytes);
    for (const access of ['sequential', 'remote'])
      expect(await samplesInPieces(bytes, { seed: 1, access })).toEqual(whole);
    const clock = new FakeClock();
    let readCount = 0;
    const beforeRead = () => {
      if (++readCount % 5 === 3) throw new PlaybackError(2001, 'dropped');
    };
    const data = new FakeDataSet({ media: bytes }, { chunkBytes: () => 700, beforeRead });
    expect(await withTimePassing(clock, samplesOf('media', { clock, dataSourceFactory: data.factory }))).toEqual(whole);
  });

  it('gives a start of its samples or error 3001 when it is cut', async () => {
    const whole = await samplesOf(bytes);
    const random = seededRandom(bytes.length);
    for (let run = 0; run < 5; run++) {
      const tracks = await samplesOf(bytes.subarray(0, 64 + random() * (bytes.length - 64))).catch((error) => {
        expect(error.errorCode).toBe(3001);
        return error.tracks ?? [];
      });
      tracks.forEach((samples, index) => expect(samples).toEqual(whole[index].slice(0, samples.length)));
    }
  });
});

it.each(['ac3.mp4', 'dts.mp4', 'mp3.mov', 'alac.mov', 'flac.mp4', 'opus.mp4', 'hevc.mp4', 'av1.mp4'])(
  'has the packets that ffprobe finds in %s',
  async (name) => {
    const [samples] = await samplesOf(entry(name));
    expect(samples.map(({ sizeBytes, isKeyFrame }) => [sizeBytes, +isKeyFrame])).toEqual(
      fixturePackets(`mp4/entries/${name}`).map((packet) => packet.slice(2)),
    );
  },
);

it('joins the access units of TrueHD by sixteen', async () => {
  const [samples] = await samplesOf(entry('truehd.mp4'));
  const packets = fixturePackets('mp4/entries/truehd.mp4');
  const sizeFrom = (first) => packets.slice(first, first + 16).reduce((sum, packet) => sum + packet[2], 0);
  expect(samples.map(({ sizeBytes }) => sizeBytes)).toEqual(
    Array.from({ length: Math.ceil(packets.length / 16) }, (_, index) => sizeFrom(16 * index)),
  );
});

it('lays initialization data out as other containers do', async () => {
  const dataOf = async (name) => Buffer.from((await formatOf(entry(name))).initializationData[0]).toString('latin1');
  expect(await dataOf('flac.mp4')).toMatch(/^fLaC.{38}$/s);
  expect(await dataOf('opus.mp4')).toMatch(/^OpusHead.{11}$/s);
  expect(await dataOf('alac.mov')).toHaveLength(24);
});

it.each(['opus.mp4', 'opus-unedited.mp4', 'opus-fragmented.mp4'])('skips the pre-skip once in %s', async (name) => {
  const { encoderDelay = 0 } = await formatOf(entry(name));
  const [[first]] = await samplesOf(entry(name));
  expect(encoderDelay - Math.round(first.timeUs * 0.048)).toBe(312);
});

/** Turns each sample into `frameCount` frames of silence. */
function silentDecoder(frameCount) {
  let output;
  const decoder = {
    isEnded: false,
    get wantsInput() {
      return !output;
    },
    write: ({ timeUs }) => (output = { timeUs, sampleRate: 48000, planes: [new Float32Array(frameCount)] }),
    end: () => (decoder.isEnded = true),
    read() {
      const chunk = output;
      output = undefined;
      return chunk;
    },
    release() {},
  };
  return { type: 'audio', name: 'silent', supports: () => 4, create: async () => decoder };
}

it.each([
  ['opus.mp4', 960],
  ['opus-unedited.mp4', 960],
  ['mp3.mov', 1152],
])('trims %s to the frames that were encoded', async (name, frameCount) => {
  const { planes } = await audioOf(entry(name), { decoders: [silentDecoder(frameCount)] });
  expect(planes[0]).toHaveLength(5280);
});

it.each(['u8', 's24le', 's32be', 'f32le'])('decodes %s to the same sound as f64be', async (name) => {
  const [{ planes }, exact] = [await audioOf(entry(`${name}.mov`)), await audioOf(entry('f64be.mov'))];
  expect(planes[1]).toHaveLength(160);
  planes[1].forEach((value, at) => expect(Math.abs(value - exact.planes[1][at])).toBeLessThan(0.02));
});

it.each([2000, 600_000])('lists MPEG audio that a stream holds %d bytes behind a long video', async (gapBytes) => {
  const bytes = plainMp4([
    { count: 100, ticks: 1000, sizeBytes: gapBytes / 100 },
    { handler: 'soun', entries: [audioEntry('.mp3')] },
  ]);
  expect((await samplesInPieces(bytes, { seed: 2 })).map(({ length }) => length)).toEqual([100, 10]);
});

it('reads pcmC and srat', async () => {
  const entries = [audioEntry('ipcm', box('pcmC', u32(0), Buffer.of(1, 32)), box('srat', u32(0, 192_000)))];
  expect(await formatOf(plainMp4([{ handler: 'soun', entries }]))).toMatchObject(raw('s32le', 192_000));
});

it('gives each AC-4 frame its sync header', () =>
  withMedia(plainMp4([{ handler: 'soun', entries: [audioEntry('ac-4')], count: 1, sizeBytes: 4 }]), async (media) => {
    const samples = [];
    await media.readSamples(({ data }) => samples.push(Buffer.from(data).toString('hex')));
    expect(samples).toEqual(['ac40ffff00000401000000']);
  }));

it('reads Dolby Vision and its light levels', async () => {
  const mdcv = box('mdcv', u16(3, 4, 5, 6, 1, 2, 7, 8), u32(9 * 10_000, 10));
  const entries = [
    videoEntry(
      'dvh1',
      box('hvcC', zeros(23)),
      box('dvvC', u16(256, (8 << 9) | (4 << 3))),
      mdcv,
      box('clli', u16(11, 12)),
    ),
  ];
  const hdrStaticInfo = Uint8Array.from(join([zeros(1), u16(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12).swap16()]));
  expect(await formatOf(plainMp4([{ entries }]))).toMatchObject({
    sampleMimeType: 'video/dolby-vision',
    codecs: 'dvhe.08.04',
    colorInfo: { hdrStaticInfo },
  });
});

it.each([
  ['tx3g', 'application/x-quicktime-tx3g'],
  ['wvtt', 'application/x-mp4-vtt'],
  ['stpp', 'application/ttml+xml'],
  ['c608', 'application/x-mp4-cea-608'],
])('names %s', async (codecs, sampleMimeType) => {
  expect(await formatOf(plainMp4([{ handler: 'text', entries: [box(codecs, zeros(12))] }]))).toMatchObject({
    codecs,
    sampleMimeType,
  });
});
