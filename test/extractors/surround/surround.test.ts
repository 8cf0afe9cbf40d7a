import { ac4Extractor, ErrorCode, PlaybackError } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { parseAc4Config } from '../../../src/extractors/codecs/ac4-config.js';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { withTimePassing } from '../../support/data-sources.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { seededRandom } from '../../support/random.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, hashOf, join, payload } from '../../support/stream-bytes.js';
import { AUDIO, AUDIO_PID, TsWriter } from '../ts/ts-writer.js';
import {
  ac4Frame,
  bitsOf,
  Coding,
  dtsCore,
  dtsExtension,
  dtsUhdFrame,
  mpeghUnit,
  swapBytes,
  to14Bits,
} from './frames.js';

const DTS_US = 512e6 / 48000;
const LONG_US = 1024e6 / 48000;
const times = (count, make) => Array.from({ length: count }, (_, number) => make(number));
const hashesOf = (samples) => samples.map(({ hash }) => hash);
const formatOf = (bytes) => withMedia(bytes, (media) => media.tracks[0].format);

/** A PES packet for each `framesPerPacket` frames, or else for each `packetBytes`, wherever that cuts them. */
function mux({ streamType, frames, frameUs }, { framesPerPacket = 1, packetBytes } = {}) {
  const writer = new TsWriter().tables({ streamType, pid: AUDIO_PID });
  const bytes = join(...frames);
  let end = 0;
  const starts = frames.map((frame) => (end += frame.length) - frame.length);
  const cuts = packetBytes
    ? times(Math.ceil(end / packetBytes), (index) => index * packetBytes)
    : starts.filter((_, index) => index % framesPerPacket === 0);
  cuts.forEach((cut, index) => {
    const next = cuts[index + 1] ?? end;
    const first = starts.findIndex((start) => start >= cut && start < next);
    writer.pes(AUDIO_PID, first < 0 ? undefined : 1_000_000 + first * frameUs, bytes.subarray(cut, next));
  });
  return writer.bytes;
}

function expectFrames(samples, { frames, frameUs, keyInterval = 1 }) {
  expect(hashesOf(samples)).toEqual(frames.map(hashOf));
  samples.forEach(({ timeUs, isKeyFrame }, number) => {
    expect(Math.abs(timeUs - number * frameUs), `frame ${number}`).toBeLessThan(12); // A tick of the stamps.
    expect(isKeyFrame).toBe(number % keyInterval === 0);
  });
}

const dts = (make, format, streamType = 0x82) => ({ streamType, frames: times(40, make), frameUs: DTS_US, format });
const CORE = { sampleMimeType: 'audio/vnd.dts', codecs: 'dtsc', channelCount: 6, sampleRate: 48000, bitrate: 768000 };
const HD = { sampleMimeType: 'audio/vnd.dts.hd', codecs: 'dtsh', channelCount: 8, sampleRate: 96000 };
const EXPRESS = { sampleMimeType: 'audio/vnd.dts.hd;profile=lbr', codecs: 'dtse', channelCount: 6 };

const STREAMS = {
  'DTS core': dts((n) => dtsCore(n), CORE, 0x8a),
  'DTS core, little-endian': dts((n) => swapBytes(dtsCore(n)), CORE),
  'DTS core in 14 bits': dts((n) => to14Bits(dtsCore(n)), CORE),
  'DTS core in 14 bits, little-endian': dts((n) => swapBytes(to14Bits(dtsCore(n))), CORE),
  'DTS-HD MA': dts((n) => join(dtsCore(n), dtsExtension(n)), HD),
  'DTS-HD with padding and two extensions': dts(
    (n) => join(dtsCore(n, 222), [0, 0], dtsExtension(n), dtsExtension(n, { index: 1, channelCount: 3 })),
    HD,
  ),
  'DTS-HD without a core': dts((n) => dtsExtension(n), { ...HD, codecs: 'dtsl' }, 0x88),
  'DTS Express': dts((n) => dtsExtension(n, { coding: Coding.LOW_BIT_RATE, channelCount: 6 }), EXPRESS, 0x88),
  'DTS Express with every optional field': dts(
    (n) => dtsExtension(n, { coding: Coding.LOW_BIT_RATE_COMPONENT, channelCount: 6, isElaborate: true }),
    EXPRESS,
  ),
  'DTS-UHD': {
    streamType: 0x8b,
    frames: times(40, (n) => dtsUhdFrame(n, { isSync: n % 8 === 0 })),
    frameUs: LONG_US,
    keyInterval: 8,
    format: { sampleMimeType: 'audio/vnd.dts.uhd;profile=p2', codecs: 'dtsx', sampleRate: 48000 },
  },
  'MPEG-H': {
    streamType: 0x2d,
    frames: times(40, (n) => mpeghUnit(n, { hasConfig: n % 8 === 0, label: n < 16 ? 2 : 3 })),
    frameUs: LONG_US,
    keyInterval: 8,
    format: { sampleMimeType: 'audio/mhm1', codecs: 'mhm1.0D', sampleRate: 48000 },
  },
  'AC-4': {
    streamType: 0xac,
    frames: times(40, (n) => ac4Frame(n, { hasCrc: n % 3 === 0 })),
    frameUs: 40_000,
    format: { sampleMimeType: 'audio/ac4', codecs: 'ac-4.02.01.03', sampleRate: 48000, channelCount: 2 },
  },
};

describe.each(Object.entries(STREAMS))('%s in a transport stream', (name, stream) => {
  it('gives its format, its frames and its duration', async () => {
    await withMedia(mux(stream, { framesPerPacket: 3 }), async (media) => {
      expect(media.tracks[0].format).toMatchObject(stream.format);
      expect(media.durationUs).toBeCloseTo(40 * stream.frameUs, -2);
      expectFrames((await collectSamples(media))[0], stream);
    });
  });

  it.each([5, 113, 226, 1000])('joins frames across PES packets of %i bytes', async (packetBytes) => {
    const [samples] = await samplesOf(mux(stream, { packetBytes }));
    if (name === 'AC-4')
      expect(hashesOf(samples)).toEqual(stream.frames.map(hashOf)); // It takes the later stamp.
    else expectFrames(samples, stream);
  });

  it.each([0, 1, 2, 3])('loses only the frame whose header has a damaged byte, in place %i', async (place) => {
    // The sync word, and the top of the size.
    const offset = { 'AC-4': [0, 1, 2, 2], 'MPEG-H': [0, 0, 0, 0], 'DTS-UHD': [0, 3, 4, 5] }[name]?.[place];
    const frames = stream.frames.with(10, stream.frames[10].slice());
    frames[10][offset ?? [0, 3, name.includes('little') ? 7 : 6, 1][place]] ^= name === 'MPEG-H' ? 0x18 : 0x10;
    const [whole] = await samplesOf(mux(stream));
    const [samples] = await samplesOf(mux({ ...stream, frames }));
    expect(samples.filter(({ hash }) => hashesOf(whole).includes(hash))).toEqual(whole.toSpliced(10, 1));
    expect(samples.length).toBeLessThanOrEqual(40);
  });
});

const FILES = {
  ...Object.fromEntries(Object.entries(STREAMS).map(([name, stream]) => [name, mux(stream, { framesPerPacket: 2 })])),
  'an AC-4 file': join(...STREAMS['AC-4'].frames),
  'DTS from ffmpeg': fixtureBytes('dts/stereo.ts'),
};

describe.each(Object.entries(FILES))('reading %s', (_name, bytes) => {
  it('gives the same samples in pieces, and with failing reads', async () => {
    const whole = await samplesOf(bytes);
    for (const seed of [1, 2, 3]) expect(await samplesInPieces(bytes, { seed })).toEqual(whole);

    let readCount = 0;
    const beforeRead = () => {
      if (++readCount % 5 === 0) throw new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, 'reset');
    };
    const data = new FakeDataSet({ media: bytes }, { chunkBytes: () => 700, beforeRead });
    const clock = new FakeClock();
    expect(await withTimePassing(clock, samplesOf('media', { dataSourceFactory: data.factory, clock }))).toEqual(whole);
    expect(readCount).toBeGreaterThan(10);
  });

  it('keeps the start of a file that is cut', async () => {
    const random = seededRandom(bytes.length);
    await expectCutsToKeepTheirStart(
      bytes,
      times(8, (step) => Math.floor((bytes.length * (step + 2 + random())) / 10)),
    );
  });

  it('seeks to the key frame at or before a time', async () => {
    await withMedia(bytes, async (media) => {
      const [whole] = await collectSamples(media);
      for (const number of [20, 9, 0]) {
        await media.seekTo(whole[number].timeUs + 100);
        const first = whole.findLastIndex(({ isKeyFrame }, index) => isKeyFrame && index <= number);
        expect((await collectSamples(media))[0]).toEqual(whole.slice(first));
      }
    });
  });
});

describe('DTS', () => {
  it.each([
    ['dts/stereo.ts', { channelCount: 2, sampleRate: 44100 }],
    ['dts/blu-ray.m2ts', { channelCount: 6, sampleRate: 48000 }],
  ])('has the packets that ffprobe finds in %s', async (name, format) => {
    const [samples] = await samplesOf(fixtureBytes(name));
    const packets = fixturePackets(name);
    expect(await formatOf(fixtureBytes(name))).toMatchObject({ codecs: 'dtsc', ...format });
    expect(samples.map(({ sizeBytes }) => sizeBytes)).toEqual(packets.map((packet) => packet[2]));
    // Within a PES packet, ffprobe cuts each frame down to whole ticks.
    samples.forEach(({ timeUs }, i) => expect(Math.abs(timeUs - packets[i][1] + packets[0][1])).toBeLessThan(100));
  });

  it('follows a change from the core to DTS-HD and back', async () => {
    const frames = times(9, (n) => join(dtsCore(n), n >= 3 && n < 6 ? dtsExtension(n) : []));
    const codecs = [];
    await withMedia(mux({ streamType: 0x82, frames, frameUs: DTS_US }), (media) =>
      media.readSamples(({ format }) => void codecs.push(format.codecs)),
    );
    expect(codecs).toEqual(times(9, (n) => (n >= 3 && n < 6 ? 'dtsh' : 'dtsc')));
  });

  it('keeps the time of the frames after one whose extension fails its CRC', async () => {
    const stream = STREAMS['DTS-HD MA'];
    const frames = stream.frames.with(5, stream.frames[5].with(224 + 20, 0x55));
    const [whole] = await samplesOf(mux(stream, { framesPerPacket: 4 }));
    expect((await samplesOf(mux({ ...stream, frames }, { framesPerPacket: 4 })))[0]).toEqual(whole.toSpliced(5, 1));
  });

  it('makes no track of SCTE-27 subtitles, which share its stream type', async () => {
    const writer = new TsWriter().tables({ streamType: 0x82, pid: 0x103 }, AUDIO);
    for (let n = 0; n < 5; n++) {
      const section = join([0x47, 0x41, 0x03, 0x10 + n, 0, 0xc6, 0x30, 180], payload(180));
      writer.pes(AUDIO_PID, n * LONG_US, adtsFrame([payload(50)])).packets.push(section);
    }
    const mimeTypes = await withMedia(writer.bytes, ({ tracks }) => tracks.map(({ format }) => format.sampleMimeType));
    expect(mimeTypes).toEqual(['audio/mp4a-latm']);
  });
});

describe('DTS-UHD', () => {
  it('counts the frames before the first sync frame of a packet', async () => {
    const stream = { ...STREAMS['DTS-UHD'], frames: STREAMS['DTS-UHD'].frames.slice(6) };
    const [samples] = await samplesOf(mux(stream, { framesPerPacket: 4 }));
    expect(samples[0]).toMatchObject({ hash: hashOf(stream.frames[2]), timeUs: Math.round(2 * LONG_US) });
  });

  it('lists a stream of objects, without samples', async () => {
    const frames = times(9, (n) => dtsUhdFrame(n, { isSync: n % 4 === 0, isChannelMix: false }));
    const bytes = mux({ ...STREAMS['DTS-UHD'], frames });
    expect(await formatOf(bytes)).toMatchObject({ codecs: 'dtsx' });
    expect(await samplesOf(bytes)).toEqual([[]]);
  });
});

describe('MPEG-H', () => {
  it('keeps the last configuration when the next is damaged', async () => {
    const stream = STREAMS['MPEG-H'];
    const frames = stream.frames.with(8, mpeghUnit(8, { hasConfig: true, label: 2, rate: '13:5' }));
    const [whole] = await samplesOf(mux(stream));
    expect(hashesOf((await samplesOf(mux({ ...stream, frames })))[0])).toEqual(hashesOf(whole.toSpliced(8, 1)));
  });

  it.each([
    ['3:5', 48000, [0, 21333, 32667]],
    ['6:5', 48000, [0, 42667, 75333]],
    ['31:5 96000:24', 96000, [0, 10667, 16333]],
  ])('shortens a truncated frame at the rate %s', async (rate, sampleRate, timesUs) => {
    const frames = times(3, (n) =>
      mpeghUnit(n, { hasConfig: !n, rate, truncatedLength: n % 2 && 480, frameBytes: 3000 }),
    );
    const bytes = mux({ ...STREAMS['MPEG-H'], frames }, { framesPerPacket: 3 });
    expect(await formatOf(bytes)).toMatchObject({ sampleRate });
    expect((await samplesOf(bytes))[0].map(({ timeUs }) => timeUs)).toEqual(timesUs);
  });
});

describe('AC-4', () => {
  it('gives a frame that spans two PES packets the later stamp', async () => {
    const bytes = join(...STREAMS['AC-4'].frames.slice(0, 3));
    const writer = new TsWriter().tables({ streamType: 0xac, pid: AUDIO_PID });
    writer.pes(AUDIO_PID, 0, bytes.subarray(0, 200)).pes(AUDIO_PID, 80_000, bytes.subarray(200));
    expect((await samplesOf(writer.bytes))[0].map(({ timeUs }) => timeUs)).toEqual([0, 80_000, 120_000]);
  });

  it.each([
    [{ frameRateIndex: 3 }, 48000, 1001e6 / 30000],
    [{ frameRateIndex: 13, rateIndex: 0 }, 44100, 2048e6 / 44100],
    [{ rawBytes: 70_000 }, 48000, 40_000],
  ])('reads a file with %o', async (options, sampleRate, frameUs) => {
    const frames = times(50, (n) => ac4Frame(n, options.rawBytes && n !== 1 ? {} : options));
    const [samples] = await samplesOf(join(...frames), { extractors: [ac4Extractor()] });
    expect(await formatOf(join(...frames))).toMatchObject({ containerMimeType: 'audio/ac4', sampleRate });
    expectFrames(samples, { frames, frameUs });
  });

  it.each([
    ['5.1', 1, '1:1 4:5', 6],
    ['5.1.2 within 7.1.4', 2, '1:1 12:5 0:1 1:2', 8],
    ['11 objects', 3, '0:1 0:1 0:1 0:3 1:8 0:3 1:1 1:1 10:6 0:4 0:1', 12],
  ])('finds %s in a dac4 box', (_name, level, layout, channelCount) => {
    const header = bitsOf('1:3 2:7 1:1 2:4 1:9 0:1 0:2 0:32 0:32');
    const dac4 = join(header, bitsOf(`1:8 20:8 31:5 ${level}:3 0:1 0:19 ${layout} 0:32`));
    expect(parseAc4Config(dac4)).toMatchObject({ codecs: `ac-4.02.01.0${level}`, channelCount, sampleRate: 48000 });
  });
});
