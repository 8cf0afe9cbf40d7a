import { tsExtractor } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { expectToSurviveMutations } from '../../support/damage.js';
import { collectSamples, samplesInPieces, samplesOf, withMedia } from '../../support/reading.js';
import { adtsFrame, hashOf, id3Tag, join, payload } from '../../support/stream-bytes.js';
import { inputOf } from './segment-input.js';
import { AUDIO, AUDIO_PID, movie, packetsOf, PMT_PID, TsWriter } from './ts-writer.js';

const frame = adtsFrame([payload(20)]);
const using = (options) => ({ extractors: [tsExtractor(options)] });
const shifted = (tracks, byUs) => tracks.map((samples) => samples.map((s) => ({ ...s, timeUs: s.timeUs + byUs })));

describe('data streams', () => {
  const [tag, segments] = [id3Tag(payload(400)), join([0x0f], payload(300))];
  const pages = join([0x59, 16], 'eng', [0x10, 0, 1, 0, 2], 'fin', [0x10, 0, 3, 0, 4]);
  const { bytes } = new TsWriter()
    .tables(
      AUDIO,
      { streamType: 0x15, pid: 0x103 },
      { streamType: 6, pid: 0x105, descriptors: pages },
      { streamType: 0x86, pid: 0x107 },
    )
    .pes(AUDIO_PID, 1_000_000, frame)
    .pes(0x103, 1_100_000, tag.subarray(0, 99))
    .pes(0x103, undefined, tag.subarray(99))
    .pes(0x105, 1_200_000, join([0x20, 0], segments))
    .section(0x107, 0xfc, 0, payload(300));

  it('have their formats and samples', async () => {
    const formats = [];
    await withMedia(bytes, (media) =>
      media.readSamples(({ trackIndex, format }) => void (formats[trackIndex] = format)),
    );
    expect(formats.slice(1)).toMatchObject([
      { sampleMimeType: 'application/id3' },
      { sampleMimeType: 'application/dvbsubs', language: 'en', initializationData: [join([0, 1, 0, 2])] },
      { sampleMimeType: 'application/dvbsubs', language: 'fi' },
      { sampleMimeType: 'application/x-scte35', subsampleOffsetUs: -1_000_000 },
    ]);
    const subtitles = [{ timeUs: 200_000, hash: hashOf(segments) }];
    expect((await samplesInPieces(bytes, { seed: 1 })).slice(1)).toMatchObject([
      [{ timeUs: 100_000, hash: hashOf(tag) }],
      subtitles,
      subtitles,
      [{ timeUs: 200_000, sizeBytes: 308 }],
    ]);
  });

  it('survive mutations', () => expectToSurviveMutations(bytes, { count: 100 }));

  it('can be read or dropped by a payload reader factory', async () => {
    const handler = (framing) => ({
      trackType: 'metadata',
      framing,
      createReader(track) {
        track.setFormat({ sampleMimeType: 'application/x-mine' });
        return { consume: ({ data, timeUs = -1 }) => track.writeSample({ data, timeUs, flags: 1 }) };
      },
    });
    const handlers = { 0x15: handler('pes'), 0x86: handler('sections'), 6: null };
    const tracks = await samplesOf(bytes, using({ payloadReaderFactory: ({ streamType }) => handlers[streamType] }));
    expect(tracks.slice(1)).toMatchObject([
      [
        { timeUs: 100_000, sizeBytes: 99 },
        { timeUs: -1, hash: hashOf(tag.subarray(99)) },
      ],
      [{ timeUs: 100_000, sizeBytes: 308 }],
    ]);
  });
});

it('multi-pmt reads all programs, each from its own zero', async () => {
  const writer = new TsWriter().pat([1, 2].map((number) => [number, PMT_PID + number]));
  for (const n of [1, 2]) writer.pmt([{ ...AUDIO, pid: 0x201 + 2 * n }], { programNumber: n, pid: PMT_PID + n });
  for (let i = 0; i < 900; i++) for (const n of [1, 2]) writer.pes(0x201 + 2 * n, n * 1e9 + i * 100_000, frame);
  const [first] = await samplesOf(writer.bytes);
  expect(await samplesInPieces(writer.bytes, { seed: 2, ...using({ mode: 'multi-pmt' }) })).toEqual([first, first]);
  const afterSeek = (media) => media.seekTo(60_050_000).then(() => collectSamples(media));
  const [rest] = await withMedia(writer.bytes, afterSeek);
  expect(await withMedia(writer.bytes, afterSeek, using({ mode: 'multi-pmt' }))).toEqual([rest, rest]);
});

it('a shared adjuster puts inputs on one timeline, also after a seek', async () => {
  const options = using({ timestampAdjuster: { firstSampleTimeUs: 5_000_000 } });
  const [early, late] = [1_000_000, 3_000_000].map((startUs) => movie({ seconds: 8, startUs }));
  const plain = await samplesOf(early);
  expect(await samplesOf(early, options)).toEqual(shifted(plain, 5_000_000));
  const afterSeek = (media) => media.seekTo(6_500_000).then(() => collectSamples(media));
  expect(await withMedia(late, afterSeek, options)).toEqual(shifted(await withMedia(early, afterSeek), 7_000_000));
});

it('hls takes one segment after another into the same tracks', async () => {
  const segments = [1_000_000, 3_000_000, 99_000_000].map((startUs) => movie({ seconds: 1, startUs }));
  segments[1] = join(...packetsOf(segments[1]).map((packet, i) => packet.with(3, (packet[3] & 0xf0) | ((5 * i) % 16))));
  const ts = tsExtractor({ mode: 'hls', timestampAdjuster: { firstSampleTimeUs: 10_000_000 } });
  const create = async (output) => {
    const extractor = await ts.create(output);
    const read = async () => {
      for (const [index, input] of segments.map(inputOf).entries()) {
        extractor.startSegment(index === 2 ? { firstSampleTimeUs: 20_000_000 } : undefined);
        while (await extractor.read(input));
      }
      return false;
    };
    return { read };
  };
  const plain = await samplesOf(segments[0]);
  const joined = [0, 1].map((track) => [10e6, 12e6, 20e6].flatMap((startUs) => shifted(plain, startUs)[track]));
  expect(await samplesOf(segments[0], { extractors: [{ ...ts, create }] })).toEqual([...joined, []]);
});

it('timestampSearchBytes bounds the search for the end of a remote input', async () => {
  const padding = Array(3000).fill(join([0x47, 0x1f, 0xff, 0x10], payload(184)));
  const data = new FakeDataSet({ media: join(movie({ seconds: 2 }), ...padding) }, { access: 'remote' });
  const durationWith = (options) =>
    withMedia('media', (media) => media.durationUs, { dataSourceFactory: data.factory, ...using(options) });
  expect(await durationWith({})).toBeGreaterThan(1_900_000);
  expect(await durationWith({ timestampSearchBytes: 100_000 })).toBeUndefined();
  expect(() => tsExtractor({ timestampSearchBytes: 0 })).toThrow(RangeError);
});
