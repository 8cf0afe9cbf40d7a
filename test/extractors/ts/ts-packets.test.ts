import { openMedia } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { expectCutsToKeepTheirStart } from '../../support/damage.js';
import { fixtureBytes, fixturePackets } from '../../support/fixtures.js';
import { audioOf, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, join, payload, randomBytes } from '../../support/stream-bytes.js';
import { AUDIO, AUDIO_PID, movie, packetsOf, pidOf, PMT_PID, startsUnit, TsWriter, VIDEO_PID } from './ts-writer.js';

const clean = fixtureBytes('ts/h264-aac.ts');
const expected = await samplesOf(clean);
const formatsOf = (bytes) => withMedia(bytes, ({ tracks }) => tracks.map(({ format }) => format));
const frame = adtsFrame([payload(20)]);

describe.each(['ts/h264-aac.ts', 'ts/open-gop.ts', 'ts/latm.ts'])('%s', (name) => {
  const bytes = fixtureBytes(name);

  it('has the samples that ffprobe finds', async () => {
    const tracks = await samplesOf(bytes);
    const packets = fixturePackets(name);
    const originUs = packets.find(([stream]) => stream === 0)[1] - tracks[0][0].timeUs;
    expect(tracks.flat()).toHaveLength(packets.length);
    tracks.forEach((samples, index) => {
      packets
        .filter(([stream]) => stream === index)
        .forEach(([, timeUs, sizeBytes, isKeyFrame], i) => {
          expect(Math.abs(samples[i].timeUs + originUs - timeUs)).toBeLessThan(20);
          expect(samples[i].isKeyFrame).toBe(isKeyFrame === 1);
          if (name !== 'ts/latm.ts') expect(samples[i].sizeBytes).toBe(sizeBytes - 7 * index); // ADTS headers
        });
    });
  });

  it('reads the same in random pieces', async () => {
    const whole = await samplesOf(bytes);
    for (let seed = 0; seed < 6; seed++) {
      expect(await samplesInPieces(bytes, { seed, access: ['sequential', 'remote', 'local'][seed % 3] })).toEqual(
        whole,
      );
    }
  });
});

describe('tracks', () => {
  it('have formats from the streams and the program map', async () => {
    expect(await formatsOf(clean)).toMatchObject([
      { id: '1/256', sampleMimeType: 'video/avc', codecs: 'avc1.64000A', width: 96, height: 64, frameRate: 10 },
      { id: '1/257', codecs: 'mp4a.40.2', sampleRate: 24000, channelCount: 2, language: 'de' },
    ]);
    const [cropped] = await formatsOf(fixtureBytes('ts/open-gop.ts'));
    expect(cropped).toMatchObject({ width: 100, height: 58, pixelWidthHeightRatio: 4 / 3 });
  });

  it('without a reader are listed, and do not stop the others', async () => {
    const bytes = fixtureBytes('ts/other-codecs.ts');
    const types = (await formatsOf(bytes)).map(({ sampleMimeType }) => sampleMimeType);
    expect(types).toEqual(['video/mpeg2', 'audio/ac3', 'audio/mp4a-latm']);
    const packets = fixturePackets('ts/other-codecs.ts').filter(([stream]) => stream === 2);
    expect((await samplesOf(bytes))[2]).toHaveLength(packets.length);
  });

  it('in a layout that cannot be extracted fail by name, although we could decode the codec', async () => {
    const descriptors = join([0x05, 4], 'Opus', [0x7f, 2, 0x80, 0x81]);
    const { bytes } = new TsWriter().tables({ streamType: 6, pid: AUDIO_PID, descriptors }).pes(AUDIO_PID, 0, [1]);
    const message = 'the bytes: no decoder for audio/x-unknown (opus)';
    await expect(audioOf(bytes)).rejects.toMatchObject({ errorCode: 4005, message });
  });

  it('without data are given up', async () => {
    const tracks = await samplesOf(join(...packetsOf(clean).filter((packet) => pidOf(packet) !== VIDEO_PID)));
    expect(tracks.map((samples) => samples.length)).toEqual([expected[1].length]);
  });
});

describe('packets', () => {
  const spoil = (change) => join(...packetsOf(clean).flatMap(change));

  it.each([
    ['a time code before each', (packet) => [[0x47, 0x47, 0, 0x10], packet]],
    ['parity after each', (packet, i) => [packet, randomBytes(16, i)]],
    ['junk before the first', (packet, i) => (i ? [packet] : [randomBytes(5000), packet])],
    ['junk between them', (packet, i) => (i % 20 === 10 ? [payload(37 * i, i), packet] : [packet])],
    ['duplicates', (packet, i) => (i % 3 ? [packet] : [packet, packet])],
    ['a counter that never moves', (packet) => [packet.with(3, packet[3] & 0xf0)]],
    ['the first tables missing', (packet, i) => (i < 3 ? [] : [packet])],
  ])('with %s read like clean ones', async (_, change) => {
    expect(await samplesOf(spoil(change))).toEqual(expected);
    expect(await samplesInPieces(spoil(change), { seed: 1 })).toEqual(expected);
  });

  it.each([
    ['is lost', () => []],
    ['has its error bit set', (packet) => [packet.with(1, packet[1] | 0x80)]],
  ])('one that %s costs its sample alone', async (_, change) => {
    const index = packetsOf(clean).findLastIndex(
      (packet) => pidOf(packet) === VIDEO_PID && packet[3] >> 4 === 1 && !startsUnit(packet),
    );
    const [video, audio] = await samplesOf(spoil((packet, i) => (i === index ? change(packet) : [packet])));
    expect(video).toHaveLength(expected[0].length - 1);
    expect(expected[0]).toEqual(expect.arrayContaining(video));
    expect(audio).toEqual(expected[1]);
  });

  it('cut short give the whole samples before the cut', () =>
    expectCutsToKeepTheirStart(
      clean,
      Array.from({ length: 40 }, (_, i) => 188 * (20 + 4 * i) + 50),
    ));

  it('that are scrambled are named as the cause', async () => {
    const bytes = spoil((packet) => [
      pidOf(packet) >> 1 === VIDEO_PID >> 1 ? packet.with(3, packet[3] | 0x80) : packet,
    ]);
    await expect(openMedia(bytes)).rejects.toMatchObject({
      errorCode: 3003,
      message: expect.stringMatching(/scrambled/),
    });
  });
});

describe('tables', () => {
  it('may span packets', async () => {
    const descriptors = [0xf0, 250, ...payload(250), 0xf0, 250, ...payload(250)];
    const stream = { ...AUDIO, descriptors: [...descriptors, 0x0a, 4, ...Buffer.from('FRE'), 0] };
    const { bytes } = new TsWriter().tables(stream).pes(AUDIO_PID, 0, frame);
    expect(await formatsOf(bytes)).toMatchObject([{ language: 'fr' }]);
  });

  it('with a wrong CRC are passed over', async () => {
    const writer = new TsWriter().tables({ ...AUDIO, streamType: 0x81 });
    writer.packets[1][187] ^= 1;
    expect(await formatsOf(writer.tables(AUDIO).pes(AUDIO_PID, 0, frame).bytes)).toMatchObject([{ sampleRate: 48000 }]);
  });

  it('that are missing are named as the cause', async () => {
    const bytes = join(...packetsOf(clean).filter((packet) => pidOf(packet) !== PMT_PID));
    await expect(openMedia(bytes)).rejects.toMatchObject({ errorCode: 3001, message: expect.stringMatching(/PMT/) });
  });

  it('of several programs give the first that has media', async () => {
    const writer = new TsWriter().pat([1, 2, 3].map((number) => [number, PMT_PID + number]));
    [0xf0, 0x0f, 0x0f].forEach((streamType, i) => {
      writer.pmt([{ streamType, pid: 0x201 + 2 * i }], { programNumber: i + 1, pid: PMT_PID + i + 1 });
    });
    const { bytes } = writer.pes(0x205, 0, frame).pes(0x203, 0, frame);
    expect(await formatsOf(bytes)).toMatchObject([{ id: '2/515' }]);
  });

  it('that move the streams to other PIDs keep the tracks going', async () => {
    const first = movie({ seconds: 2 });
    const moved = movie({ seconds: 2, video: { streamType: 0x1b, pid: 0x200 }, audio: { ...AUDIO, pid: 0x201 } });
    expect(await samplesOf(join(first, moved))).toEqual(await samplesOf(join(first, first)));
  });
});
