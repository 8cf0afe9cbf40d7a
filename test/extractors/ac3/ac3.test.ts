import { describe, expect, it } from 'vitest';
import { parseDac3, parseDec3 } from '../../../src/extractors/codecs/ac3-config.js';
import { collectSamples, samplesOf, withMedia } from '../../support/reading.js';
import { hashOf, join, packBits, payload } from '../../support/stream-bytes.js';
import { AUDIO_PID, TsWriter } from '../ts/ts-writer.js';

const FRAME_US = 32_000;
/** Stereo at 48 kHz and 64 kbit/s. */
const ac3Frame = (number) => join([0x0b, 0x77, 0, 0, 8, 0x40, 0x40], payload(249, number));
const dependentFrame = (number) => join([0x0b, 0x77, 0x40, 49, 0x3e, 0x80, 0], payload(93, number));

describe('E-AC-3', () => {
  it('has dependent frames at the time of their core, with its format', () => {
    const frames = [0, 1, 2].flatMap((i) => [ac3Frame(i), dependentFrame(i)]);
    return withMedia(join(...frames), async (media) => {
      const expected = frames.map((frame, i) => ({
        timeUs: (i >> 1) * FRAME_US,
        isKeyFrame: i % 2 === 0,
        hash: hashOf(frame),
      }));
      expect(await collectSamples(media)).toMatchObject([expected]);
      expect([media.durationUs, media.tracks[0].format.channelCount]).toEqual([3 * FRAME_US, 2]);
    });
  });
});

describe('AC-3 frames that span PES packets', () => {
  const stream = join(...Array.from({ length: 400 }, (_, i) => ac3Frame(i)));
  const writer = new TsWriter().tables({ streamType: 0x81, pid: AUDIO_PID });
  for (let at = 100; at < stream.length; at += 3 * 256) {
    writer.pes(AUDIO_PID, Math.ceil(at / 256) * FRAME_US, stream.subarray(at, at + 3 * 256));
  }

  it('take the later stamp, wherever reading starts', async () => {
    const [whole] = await samplesOf(writer.bytes);
    expect(whole.map(({ timeUs }) => timeUs)).toEqual(Array.from({ length: 399 }, (_, i) => (i + 1) * FRAME_US));
    await withMedia(writer.bytes, async (media) => {
      for (const timeUs of [9_000_000, 5_040_000, 7_070_000]) {
        await media.seekTo(timeUs);
        const [rest] = await collectSamples(media);
        expect(rest).toEqual(whole.slice(-rest.length));
        expect(rest.length).toBeLessThan(300);
      }
    });
  });
});

describe('the boxes of MP4', () => {
  it('describe AC-3', () => {
    const body = packBits([1, 2], [8, 5], [0, 3], [7, 3], [1, 1], [14, 5]);
    expect(parseDac3(body)).toMatchObject({ codecs: 'ac-3', sampleRate: 44100, channelCount: 6, bitrate: 384_000 });
  });

  it('describe E-AC-3 with added channels, or with objects', () => {
    const start = [0x18, 0x00, 0x20, 0x0f];
    expect(parseDec3(join(start, [0x02, 0x02]))).toMatchObject({ codecs: 'ec-3', channelCount: 8, bitrate: 768_000 });
    expect(parseDec3(join(start, [0, 1, 16]))).toMatchObject({ sampleMimeType: 'audio/eac3-joc', channelCount: 6 });
    expect(() => parseDec3(join(start))).toThrow('ends too soon');
  });
});
