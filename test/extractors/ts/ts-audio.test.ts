import { tsExtractor } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { expectToSurviveMutations } from '../../support/damage.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { audioOf, collectAudio, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, FRAME_US, hashOf, join, packBits, payload } from '../../support/stream-bytes.js';
import { inputOf } from './segment-input.js';
import { AUDIO, AUDIO_PID, movie, TsWriter } from './ts-writer.js';

describe('Opus', () => {
  const bytes = fixtureBytes('ts/opus.ts');

  it('decodes to exactly the frames that were encoded, also after a seek', async () => {
    const { sampleRate, planes } = await audioOf(bytes);
    expect([sampleRate, planes[0].length]).toEqual([48_000, 9600]);
    await withMedia(bytes, async (media) => {
      await media.seekTo(100_000);
      expect((await collectAudio(media.decodeAudio())).planes[0]).toEqual(planes[0].subarray(4800));
    });
  });

  it('is cut by control headers of any length, in thin packets', async () => {
    const packets = [3, 254, 255, 700].map((sizeBytes) => join([0xfc], payload(sizeBytes - 1)));
    const headers = [
      [0xf4, 3, 1, 56, 2, 7, 7],
      [0xe0, 254],
      [0xe0, 255, 0],
      [0xe8, 255, 255, 190, 0, 9],
    ];
    const descriptors = join([0x05, 4], 'Opus', [0x7f, 2, 0x80, 6]);
    const units = packets.map((packet, i) => join([0x7f], headers[i], packet));
    const writer = new TsWriter().tables({ streamType: 6, pid: AUDIO_PID, descriptors });
    writer.pes(AUDIO_PID, 0, join(...units), { maxPayloadBytes: 3 });
    const expected = packets.map((packet, i) => ({ timeUs: 20_000 * i, hash: hashOf(packet) }));
    expect(await samplesInPieces(writer.bytes, { seed: 4 })).toMatchObject([expected]);
    const { format } = await withMedia(writer.bytes, ({ tracks }) => tracks[0]);
    expect(format).toMatchObject({ sampleMimeType: 'audio/opus', channelCount: 6, encoderDelay: 312 });
  });

  it('survives mutations', () => expectToSurviveMutations(bytes, { count: 100 }));
});

it('sound alone that moves to another PID keeps its start', async () => {
  const parts = [AUDIO, { ...AUDIO, pid: 0x201 }].map((audio) => movie({ seconds: 1, video: null, audio }));
  const oneUs = await withMedia(parts[0], (media) => media.durationUs);
  expect(await withMedia(join(...parts), (media) => media.durationUs)).toBeCloseTo(2 * oneUs, -2);
});

it.each(['adts/stereo.aac', 'mp3/layer-2.mp2'])('%s as private data of a Blu-ray program is known', async (name) => {
  const [pid, bare] = [0x1101, fixtureBytes(name)];
  const writer = new TsWriter().pat().pmt([{ streamType: 6, pid }], { descriptors: join([0x05, 4], 'HDMV') });
  const [expected] = await samplesOf(bare);
  expect(await samplesInPieces(writer.pes(pid, 0, bare).bytes, { seed: 6 })).toEqual([expected]);
});

it('LATM with explicit SBR has no gaps between long PES packets', async () => {
  const adts = fixtureBytes('aac/he-32000.aac');
  const [rateIndex, channelCount] = [(adts[2] >> 2) & 15, adts[3] >> 6];
  const audioConfig = [[5, 5], [rateIndex, 4], [channelCount, 4], [rateIndex - 3, 4], [2, 5], [0, 3]]; // prettier-ignore
  const config = [[0b001, 3], [0, 13], ...audioConfig, [0, 13]]; // prettier-ignore
  const frames = [];
  const coreRate = await withMedia(adts, async (media) => {
    await media.readSamples(({ data }) => {
      const sized = [...Array(Math.floor(data.length / 255)).fill(255), data.length % 255, ...data];
      const element = packBits(...config, ...sized.map((byte) => [byte, 8]));
      frames.push(join(packBits([0x2b7, 11], [element.length, 13]), element));
    });
    return media.tracks[0].format.sampleRate;
  });
  const framesPerPacket = 24;
  const packetUs = (framesPerPacket * 1024 * 1e6) / coreRate;
  const payloadBytes = join(...Array.from({ length: framesPerPacket }, (_, i) => frames[i % frames.length]));
  const writer = new TsWriter().tables({ ...AUDIO, streamType: 0x11 });
  for (const index of [0, 1, 2]) writer.pes(AUDIO_PID, index * packetUs, payloadBytes);

  await withMedia(writer.bytes, async (media) => {
    let frameCount = 0;
    for await (const { timeUs, sampleRate, planes } of media.decodeAudio()) {
      expect(Math.round((timeUs * sampleRate) / 1e6)).toBe(frameCount);
      frameCount += planes[0].length;
    }
    expect(frameCount).toBe(3 * framesPerPacket * 2048);
  });
});

describe('an audio frame that spans two HLS segments', () => {
  const bodies = [0, 1, 2, 3, 4, 5].map((i) => payload(300 + i));
  const frames = join(...bodies.map((body) => adtsFrame([body])));
  const cut = 800;
  const segment = (frame, data) => new TsWriter().tables(AUDIO).pes(AUDIO_PID, frame * FRAME_US, data);
  const whole = segment(0, frames).packets;

  async function framesOf(segments, isContinuation) {
    const ts = tsExtractor({ mode: 'hls' });
    const create = async (output) => {
      const extractor = await ts.create(output);
      const read = async () => {
        for (const input of segments.map(inputOf)) {
          extractor.startSegment(undefined, { isContinuation });
          while (await extractor.read(input));
        }
        return false;
      };
      return { read };
    };
    const [samples] = await samplesOf(segments[0], { extractors: [{ ...ts, create }] });
    const indices = samples.map(({ hash }) => bodies.map(hashOf).indexOf(hash));
    expect(samples.map(({ timeUs }) => Math.round(timeUs / FRAME_US))).toEqual(indices);
    return indices;
  }

  const first = segment(0, frames.subarray(0, cut)).bytes;
  const second = segment(3, frames.subarray(cut)).bytes;
  it.each([
    ['between PES packets', [first, second]],
    ['within a PES packet', [join(...whole.slice(0, 7)), join(...whole.slice(0, 2), ...whole.slice(7))]],
  ])('is whole where they are cut %s', async (_, segments) => {
    expect(await framesOf(segments, true)).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it('is dropped where the second does not go on from the first', async () => {
    expect(await framesOf([first, second], false)).toEqual([0, 1, 3, 4, 5]);
    const fresh = segment(3, join(...bodies.slice(3).map((body) => adtsFrame([body])))).bytes;
    expect(await framesOf([first, fresh], true)).toEqual([0, 1, 3, 4, 5]);
  });
});
