// Programs outside this repository rely on every name and number here: see docs/outputs/wasm-abi.md.
// Add to them, but change none.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { AUDIO, AUDIO_PID, movie, PMT_PID, TsWriter, VIDEO, VIDEO_PID } from '../extractors/ts/ts-writer.js';
import { fixtureBytes } from '../support/fixtures.js';
import { seededRandom } from '../support/random.js';
import { collectSamples, withMedia } from '../support/reading.js';
import { adtsFrame, join, payload } from '../support/stream-bytes.js';
import { abiOfBinary } from './binary-abi.js';

const [TS, ADTS, MPEG_AUDIO, AC3] = [1, 2, 3, 4];
const [KEY_FRAME, NEW_FORMAT] = [1, 2];
const CODECS = {
  'audio/mp4a-latm': 1,
  'audio/mpeg': 2,
  'audio/mpeg-L1': 2,
  'audio/mpeg-L2': 2,
  'audio/ac3': 3,
  'audio/eac3': 4,
  'video/avc': 5,
  'video/hevc': 6,
  'video/mpeg2': 7,
};

const binaryOf = (name) => readFileSync(new URL(`../../dist/wasm/${name}.wasm`, import.meta.url));
const coreModule = new WebAssembly.Module(binaryOf('core'));

function instantiate(module = coreModule) {
  const env = { abort: () => expect.fail('abort was called'), emit: () => expect.fail('emit was called') };
  return new WebAssembly.Instance(module, { env }).exports;
}

function feed(core, demuxer, bytes, isLast) {
  const address = core.exo_input(demuxer, bytes.length);
  new Uint8Array(core.memory.buffer).set(bytes, address);
  return core.exo_feed(demuxer, bytes.length, isLast);
}

function drain(core, demuxer) {
  const samples = [];
  for (let at; (at = core.exo_read(demuxer));) {
    const { buffer } = core.memory;
    const [trackId, flags, data, sizeBytes, codec, config, configBytes] = new Uint32Array(buffer, at + 8, 7);
    const [timeUs] = new Float64Array(buffer, at, 1);
    const hash = createHash('md5')
      .update(new Uint8Array(buffer, data, sizeBytes))
      .digest('hex');
    const configHex = Buffer.from(buffer, config, configBytes).toString('hex');
    samples.push({ trackId, flags, codec, timeUs, sizeBytes, hash, configHex });
  }
  return samples;
}

function demux(container, bytes, { core = instantiate(), chunkBytes = () => bytes.length } = {}) {
  const demuxer = core.exo_open(container);
  const samples = [];
  for (let at = 0; at < bytes.length;) {
    feed(core, demuxer, bytes.subarray(at, (at += chunkBytes())), at >= bytes.length);
    samples.push(...drain(core, demuxer));
  }
  core.exo_close(demuxer);
  return samples;
}

const ofTrack = (samples, id) => samples.filter(({ trackId }) => trackId === id);

describe('names and signatures', () => {
  it('of core.wasm', () => {
    const { imports, exports } = abiOfBinary(binaryOf('core'));

    expect(imports).toEqual({ 'env.abort': '(i32, i32, i32, i32) -> void', 'env.emit': '(i32, i32, i32, i32) -> i32' });
    expect(exports).toEqual({
      memory: 'memory',
      exo_abi_version: '() -> i32',
      exo_open: '(i32) -> i32',
      exo_input: '(i32, i32) -> i32',
      exo_feed: '(i32, i32, i32) -> i32',
      exo_read: '(i32) -> i32',
      exo_close: '(i32) -> void',
    });
    expect(instantiate().exo_abi_version()).toBe(1);
  });

  it.each(['aac', 'mpeg-audio', 'ac3'])('of %s.wasm', (name) => {
    expect(abiOfBinary(binaryOf(name))).toEqual({
      imports: { 'env.abort': '(i32, i32, i32, i32) -> void' },
      exports: {
        memory: 'memory',
        inputBuffer: '(i32) -> i32',
        configure: '(i32, i32, i32) -> i32',
        decode: '(i32) -> i32',
        codecStatus: '() -> i32',
      },
    });
  });
});

describe('the demuxer', () => {
  it.each([
    [TS, 'ts/h264-aac.ts'],
    [TS, 'ts/h264-reordered.ts'],
    [TS, 'ts/open-gop.ts'],
    [TS, 'ts/h265.ts'],
    [TS, 'ts/other-codecs.ts'],
    [ADTS, 'adts/stereo.aac'],
    [ADTS, 'adts/program-config.aac'],
    [MPEG_AUDIO, 'mp3/variable.mp3'],
    [MPEG_AUDIO, 'mp3/mpeg-2.5.mp3'],
    [MPEG_AUDIO, 'mp3/layer-2.mp2'],
    [MPEG_AUDIO, 'mpeg-audio/layer-1.mp1'],
    [AC3, 'raw-ac3/stereo.ac3'],
    [AC3, 'raw-ac3/5.1.eac3'],
  ])('gives the samples of openMedia, in chunks of any size: container %i, %s', async (container, name) => {
    const bytes = fixtureBytes(name);
    const expected = await withMedia(bytes, async (media) => {
      const tracks = await collectSamples(media);
      return media.tracks.flatMap(({ index, format }) => {
        const codec = CODECS[format.sampleMimeType];
        return codec ? [tracks[index].map((sample) => ({ ...sample, codec }))] : [];
      });
    });
    const random = seededRandom(1);
    expect(expected.flat().length).toBeGreaterThan(2);

    for (const chunkBytes of [undefined, () => 1, () => Math.ceil(2 ** (12 * random()))]) {
      const samples = demux(container, bytes, { chunkBytes });
      const tracks = [...new Set(samples.map(({ trackId }) => trackId))].sort().map((id) => ofTrack(samples, id));
      const comparable = ({ timeUs, flags, sizeBytes, hash, codec }) => {
        return { timeUs, isKeyFrame: Boolean(flags & KEY_FRAME), sizeBytes, hash, codec };
      };
      expect(tracks.map((track) => track.map(comparable))).toEqual(expected);
    }
  });

  it('flags the first sample of each configuration, which it gives with every sample', async () => {
    const files = ['adts/stereo.aac', 'hls/song.aac'].map(fixtureBytes);
    const expected = [];
    for (const file of files) {
      await withMedia(file, async (media) => {
        const configHex = Buffer.from(media.tracks[0].format.initializationData[0]).toString('hex');
        const [samples] = await collectSamples(media);
        expected.push(...samples.map((_, index) => [configHex, index ? KEY_FRAME : KEY_FRAME | NEW_FORMAT]));
      });
    }

    expect(demux(ADTS, join(...files)).map(({ configHex, flags }) => [configHex, flags])).toEqual(expected);
  });

  it('gives parameter sets as the configuration of video', () => {
    const [first] = ofTrack(demux(TS, movie({ seconds: 1 })), VIDEO_PID);

    expect(first.configHex).toMatch(/^00000167.*00000168ce0fc8$/);
  });

  it('follows the first program through new tables', () => {
    const sound = join(adtsFrame([payload(20)]), adtsFrame([payload(20)]));
    const ac3 = fixtureBytes('raw-ac3/stereo.ac3');
    const writer = new TsWriter().tables(AUDIO).pes(AUDIO_PID, 0, sound);
    writer.pmt([AUDIO, VIDEO]).pes(AUDIO_PID, 100_000, sound);
    writer.pat([
      [0, 0x10],
      [7, PMT_PID + 1],
      [8, PMT_PID + 2],
    ]);
    writer.pmt([{ ...AUDIO, pid: 0x201 }], { programNumber: 8, pid: PMT_PID + 2 }).pes(0x201, 200_000, sound);
    writer.pmt([{ streamType: 6, pid: 0x301, descriptors: [0x6a, 1, 0] }], { programNumber: 7, pid: PMT_PID + 1 });
    writer.pes(AUDIO_PID, 200_000, sound).pes(0x301, 200_000, ac3);

    const samples = demux(TS, writer.bytes).map(({ trackId, codec, flags }) => [trackId, codec, flags]);

    expect(samples).toEqual([
      ...[3, 1, 1, 1].map((flags) => [AUDIO_PID, 1, flags]),
      ...demux(AC3, ac3).map(({ flags }) => [0x301, 3, flags]),
    ]);
  });

  it('keeps the demuxers of one instance apart', () => {
    const core = instantiate();
    const bytes = movie({ seconds: 2 });
    const first = core.exo_open(TS);
    feed(core, first, bytes.subarray(0, 5000), false);
    const other = demux(ADTS, fixtureBytes('adts/mono.aac'), { core });
    feed(core, first, bytes.subarray(5000), true);

    const samples = drain(core, first);
    for (const id of [VIDEO_PID, AUDIO_PID]) expect(ofTrack(samples, id)).toEqual(ofTrack(demux(TS, bytes), id));
    expect(other).toEqual(demux(ADTS, fixtureBytes('adts/mono.aac')));
  });

  it('answers wrong calls and wrong input with a status', () => {
    const core = instantiate();
    const demuxer = core.exo_open(TS);

    expect([0, 5, -1].map((container) => core.exo_open(container))).toEqual([0, 0, 0]);
    expect([-1, 16 * 2 ** 20 + 1].map((sizeBytes) => core.exo_input(demuxer, sizeBytes))).toEqual([0, 0]);
    core.exo_input(demuxer, 10);
    expect([11, -1].map((sizeBytes) => core.exo_feed(demuxer, sizeBytes, 0))).toEqual([-1, -1]);
    expect(feed(core, demuxer, fixtureBytes('sample.m4a'), false)).toBe(0);
    expect(core.exo_feed(demuxer, 0, 1)).toBe(-3);
    expect(core.exo_feed(demuxer, 0, 1)).toBe(-2);
    core.exo_close(demuxer);
    for (const handle of [demuxer, 0, -1, 99]) {
      core.exo_close(handle);
      expect([core.exo_input(handle, 1), core.exo_feed(handle, 0, 0), core.exo_read(handle)]).toEqual([0, -1, 0]);
    }
  });

  it('survives damaged input, and tables of random bytes', () => {
    const core = instantiate();
    const random = seededRandom(2);
    const below = (count) => Math.floor(random() * count);
    const good = movie({ seconds: 1 });
    const files = [good, ...['adts/stereo.aac', 'mp3/variable.mp3', 'raw-ac3/5.1.eac3'].map(fixtureBytes)];
    const noise = () => Uint8Array.from({ length: below(60) }, () => [0, 0, 1, 6, 0x0f, 0x1b, below(256)][below(7)]);

    for (let round = 0; round < 200; round++) {
      const bytes = files[round % 4].slice();
      for (let i = 0; i < 40; i++) bytes[below(bytes.length)] = below(256);
      demux(1 + (round % 4), bytes, { core, chunkBytes: () => 1 + below(4000) });
      const tables = new TsWriter().section(PMT_PID, 2, 1, join([0, 0, 0, 0], noise())).section(0, 0, 1, noise());
      demux(TS, join(good, tables.bytes, good), { core });
    }

    expect(demux(TS, good, { core })).toEqual(demux(TS, good));
  });

  it('needs no more memory as a stream goes on, or as demuxers come and go', () => {
    const core = instantiate();
    const parts = [VIDEO, { ...VIDEO, pid: 0x200 }].map((video) => movie({ seconds: 1, video }));
    const demuxer = core.exo_open(TS);
    const sizeAfter = (roundCount) => {
      for (let round = 0; round < roundCount; round++) {
        feed(core, demuxer, parts[round % 2], false);
        expect(drain(core, demuxer).length).toBeGreaterThan(10);
        demux(TS, parts[0], { core });
      }
      return core.memory.buffer.byteLength;
    };

    expect(sizeAfter(50)).toBe(sizeAfter(300));
  });
});

describe('a decoder', () => {
  function createAac(config) {
    const aac = instantiate(new WebAssembly.Module(binaryOf('aac')));
    const pass = (bytes) => {
      const address = aac.inputBuffer(bytes.length);
      new Uint8Array(aac.memory.buffer).set(bytes, address);
      return bytes.length;
    };
    const status = () => [...new Uint32Array(aac.memory.buffer, aac.codecStatus(), 7)];
    return { aac, pass, status, isConfigured: aac.configure(pass(config), 0, 0) };
  }

  it('describes its sound', async () => {
    await withMedia(fixtureBytes('adts/stereo.aac'), async (media) => {
      const { aac, pass, status } = createAac(media.tracks[0].format.initializationData[0]);
      const right = [];
      await media.readSamples(({ data }) => {
        expect(aac.decode(pass(data))).toBe(1);
        const [planes, strideBytes, ...shape] = status().slice(0, 5);
        expect(shape).toEqual([2, 1024, media.tracks[0].format.sampleRate]);
        right.push(...new Float32Array(aac.memory.buffer, planes + strideBytes, 1024));
      });

      const expected = [];
      await media.seekTo(0);
      for await (const { planes } of media.decodeAudio()) expected.push(...planes[1]);
      expect(right).toEqual(expected);
    });
  });

  it.each([
    [[0x12], 0, 'its configuration is cut short'],
    [[0x0a, 0x10], 1, 'its object type is not AAC-LC'],
  ])('says why it refuses the configuration %j', (config, expectedKind, expectedReason) => {
    const { aac, status, isConfigured } = createAac(config);

    const [kind, reason] = status().slice(5);
    const [sizeBytes] = new Uint32Array(aac.memory.buffer, reason - 4, 1);
    const text = Buffer.from(aac.memory.buffer, reason, sizeBytes).toString('utf16le');
    expect([isConfigured, kind, text]).toEqual([0, expectedKind, expectedReason]);
  });
});
