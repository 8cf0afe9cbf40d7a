import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../../support/fixtures.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, FRAME_US, hashOf, join, packBits, payload } from '../../support/stream-bytes.js';
import { AUDIO, AUDIO_PID, Nal, TsWriter, VIDEO, VIDEO_PID } from './ts-writer.js';

const hashesOf = (samples) => samples.map(({ hash }) => hash);
const first = join(Nal.parameterSets, Nal.idr(payload(50)));

function video(pictures, options?) {
  const writer = new TsWriter().tables(VIDEO);
  pictures.forEach((picture, i) => writer.pes(VIDEO_PID, 40_000 * i, picture, options));
  return writer.bytes;
}

describe('H.264', () => {
  it.each([
    ['with', Nal.delimiter],
    ['without', []],
  ])('%s delimiters is cut into access units, wherever the start codes lie', async (_, delimiter) => {
    const secondSlice = [0, 0, 1, 0x41, 0x46, 0x99];
    const rest = Array.from({ length: 200 }, (_, i) => join(Nal.predicted(payload(i, i)), secondSlice));
    const pictures = [first, ...rest].map((units) => join(delimiter, units));
    for (const maxPayloadBytes of [184, 5]) {
      const [samples] = await samplesInPieces(video(pictures, { maxPayloadBytes }), { seed: 0 });
      expect(hashesOf(samples)).toEqual(pictures.map(hashOf));
      expect(samples.map(({ timeUs }) => timeUs)).toEqual(pictures.map((_, i) => 40_000 * i));
    }
  });

  it('times pictures that share a packet by the frame rate', async () => {
    const [samples] = await samplesOf(video([join(first, Nal.predicted([1]), Nal.predicted([2]))]));
    expect(samples.map(({ timeUs }) => timeUs)).toEqual([0, 40_000, 80_000]);
  });

  it.each([
    ['a recovery point', join(Nal.recoveryPoint, Nal.predicted([1])), false, true],
    ['an intra picture after parameter sets', join(Nal.parameterSets, Nal.intra([1])), false, true],
    ['an intra picture at a random access point', Nal.intra([1]), true, true],
    ['any other intra picture', Nal.intra([1]), false, false],
    ['a predicted picture that claims random access', join(Nal.parameterSets, Nal.predicted([1])), true, false],
  ])('judges whether %s is a key frame', async (_, picture, isRandomAccess, isKeyFrame) => {
    const [samples] = await samplesOf(video([first, picture], { isRandomAccess }));
    expect(samples[1].isKeyFrame).toBe(isKeyFrame);
  });

  it('joined in the middle starts at the first picture that can be decoded', async () => {
    const [samples] = await samplesOf(video([payload(99), Nal.predicted([1]), Nal.idr([1]), first]));
    expect(samples).toMatchObject([{ timeUs: 120_000, hash: hashOf(first) }]);
  });

  it('gives each sample the format of its parameter sets', async () => {
    const widths = [];
    await withMedia(join(fixtureBytes('ts/open-gop.ts'), fixtureBytes('ts/h264-aac.ts')), (media) =>
      media.readSamples(({ format }) => void widths.push(format.width)),
    );
    expect(widths).toEqual([...Array(30).fill(100), ...Array(30).fill(96)]);
  });
});

describe('AAC', () => {
  const blocks = Array.from({ length: 40 }, (_, i) => payload(240 + i, i));

  it('frames that span PES packets keep their times, also after a seek', async () => {
    const frames = Array.from({ length: 3000 }, (_, i) => adtsFrame([blocks[i % 40].subarray(0, 93)]));
    const stream = join(...frames);
    const writer = new TsWriter().tables(AUDIO);
    for (let at = 0; at < stream.length; at += 333) {
      writer.pes(AUDIO_PID, Math.ceil(at / 100) * FRAME_US, stream.subarray(at, at + 333));
    }
    await withMedia(writer.bytes, async (media) => {
      const [samples] = await collectSamples(media);
      expect(samples.map(({ timeUs }) => Math.round(timeUs / FRAME_US))).toEqual(frames.map((_, i) => i));
      await media.seekTo(50_010_000);
      expect((await collectSamples(media))[0]).toEqual(samples.slice(Math.floor(50_010_000 / FRAME_US)));
    });
  });

  it.each([0, 1])('in LATM version %i is moved to byte boundaries', async (version) => {
    const audioConfig = [0x1190, 16];
    const config = version
      ? [[0b010, 3], [0xff, 10], [1, 1], [1, 6], [0, 7], [21, 10], audioConfig, [0, 5]]
      : [[0b00, 2], [1, 1], [1, 6], [0, 7], audioConfig]; // prettier-ignore
    const sized = (block) => [...(block.length < 255 ? [block.length] : [255, block.length - 255]), ...block];
    const frames = Array.from({ length: 20 }, (_, i) => {
      const header = i % 4 === 1 ? [...config, [0, 3], [i, 8], [0, 2]] : [[1, 1]];
      const data = blocks.slice(2 * i, 2 * i + 2).flatMap(sized);
      const element = packBits(...header, ...data.map((byte) => [byte, 8]));
      return join(packBits([0x2b7, 11], [element.length, 13]), element);
    });
    const { bytes } = new TsWriter().tables({ ...AUDIO, streamType: 0x11 }).pes(AUDIO_PID, 0, join(...frames));
    await withMedia(bytes, async (media) => {
      expect(media.tracks[0].format).toMatchObject({ sampleRate: 48000, initializationData: [join([0x11, 0x90])] });
      expect(hashesOf((await collectSamples(media))[0])).toEqual(blocks.slice(2).map(hashOf));
    });
  });
});
