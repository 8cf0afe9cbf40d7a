import { ErrorCode, FormatSupport, h264Decoder } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../support/random.js';
import { decode, HASHES, readTrack } from './decoding.js';

const secondKeyFrameOf = (samples) => samples.findIndex(({ isKeyFrame }, index) => isKeyFrame && index > 0);

describe('H.264 from x264', () => {
  it.each(Object.keys(HASHES))("gives ffmpeg's pictures of %s, with their samples' times", async (name) => {
    const track = await readTrack(name);
    const { hashes, pictures, reports } = await decode(track);
    expect(hashes).toEqual(HASHES[name]);
    expect(pictures.map(({ timeUs }) => timeUs)).toEqual(track.samples.map((s) => s.timeUs).sort((a, b) => a - b));
    expect(reports).toEqual([]);
  });

  it('holds back no more pictures than the stream reorders', async () => {
    const delaysOf = async (name) =>
      (await decode(await readTrack(name))).pictures.map((p, i) => p.writtenCount - i - 1);
    expect(Math.max(...(await delaysOf('baseline')))).toBe(0);
    expect(Math.max(...(await delaysOf('high')))).toBe(2);
  });

  it('tells the cropped size, the colour matrix and the range', async () => {
    const { pictures } = await decode(await readTrack('high'));
    expect(pictures[0]).toMatchObject({ width: 98, height: 58, colorInfo: { matrixCoefficients: 1, colorRange: 1 } });
  });

  it('starts at an open group of pictures without its leading ones', async () => {
    const { format, samples } = await readTrack('open-gop');
    const rest = samples.slice(secondKeyFrameOf(samples));
    const count = rest.filter(({ timeUs }) => timeUs >= rest[0].timeUs).length;
    expect(count).toBeLessThan(rest.length);
    expect(await decode({ format, samples: rest })).toMatchObject({
      hashes: HASHES['open-gop'].slice(-count),
      reports: [],
    });
  });

  it('gives only whole pictures after a start in a gradual refresh', async () => {
    const { format, samples } = await readTrack('intra-refresh');
    const { hashes } = await decode({ format, samples: samples.slice(secondKeyFrameOf(samples)) });
    expect(hashes.length).toBeGreaterThan(8);
    expect(hashes).toEqual(HASHES['intra-refresh'].slice(-hashes.length));
  });

  it('reports a cut sample, and is exact again from the next key frame', async () => {
    const { format, samples } = await readTrack('open-gop');
    samples[1].data = samples[1].data.subarray(0, samples[1].data.length >> 1);
    const { hashes, reports } = await decode({ format, samples });
    expect(reports[0]).toMatch(/a slice is damaged or missing/);
    expect(hashes).toHaveLength(25);
    expect(hashes.slice(8)).toEqual(HASHES['open-gop'].slice(8));
  });

  it.each([
    ['interlaced', /interlaced/],
    ['10-bit', /10-bit/],
    ['422', /4:2:2/],
    ['444', /4:4:4/],
  ])('refuses %s by name, from the format or from the stream', async (name, words) => {
    const track = await readTrack(name);
    expect(h264Decoder().supports(track.format)).toBe(FormatSupport.EXCEEDS_CAPABILITIES);
    expect(h264Decoder().explainRefusal(track.format)).toMatch(words);
    await expect(decode(track)).rejects.toThrow(words);
  });

  it.each(['baseline', 'high', 'cavlc'])('survives mutations of %s, and leaves no trace of them', async (name) => {
    const track = await readTrack(name);
    let reportCount = 0;
    for (let seed = 0; seed < 100; seed++) {
      const random = seededRandom(seed);
      const pick = (list) => Math.floor(list.length * random() ** 2);
      const initializationData = track.format.initializationData.map((data) => data.slice());
      const samples = track.samples.map((sample) => ({ ...sample, data: sample.data.slice() }));
      const targets = [...(seed % 4 ? [] : initializationData), ...samples.map(({ data }) => data)];
      for (let left = 2 ** (seed % 7); left > 0; left--) {
        const data = targets[pick(targets)];
        data[pick(data)] = 256 * random();
      }
      await decode({ format: { ...track.format, initializationData }, samples }).then(
        ({ reports }) => (reportCount += reports.length),
        (error) => expect(error.errorCode, `seed ${seed}`).toBe(ErrorCode.DECODING_FORMAT_EXCEEDS_CAPABILITIES),
      );
    }
    expect(reportCount).toBeGreaterThan(0);
    expect((await decode(track)).hashes).toEqual(HASHES[name]);
  });
});
