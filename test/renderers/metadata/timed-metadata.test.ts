import { createMediaSource, ForwardingMediaPeriod, MimeType, WrappingMediaSource } from 'exowasm';
import { expect, it } from 'vitest';
import { AUDIO, TsWriter } from '../../extractors/ts/ts-writer.js';
import { PlayerRig } from '../../support/player-rig.js';
import { adtsFrame, FRAME_US, id3Tag, join, packBits } from '../../support/stream-bytes.js';

const WRAP_TICKS = 2 ** 33;
const titleTag = (title) => id3Tag(join('TIT2', [0, 0, 0, title.length + 1, 0, 0, 3], title));
const message = (scheme, data) => join(`${scheme}\0v\0`, packBits([2500, 64], [7, 64]), data);
const spliceTime = (ticks) => packBits([0x7f, 7], [ticks, 33]);
const entriesOf = (rig) => rig.callsOf('onMetadata').flatMap(([{ entries }]) => entries);

function section(type, command, { adjustmentTicks = 0, descriptors = [] } = {}) {
  const head = packBits([0, 15], [adjustmentTicks, 33], [0xfff, 20], [command.length, 12], [type, 8]);
  const body = join(head, command, packBits([descriptors.length, 16]), descriptors);
  let crc = -1;
  const bytes = join(packBits([0xfc, 8], [3, 4], [body.length + 4, 12]), body);
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return join(bytes, packBits([crc >>> 0, 32]));
}

/** Plays a song with a metadata track of `[timeMs, data]`. */
function play(sampleMimeType, samples, ...start) {
  const format = { sampleMimeType };
  let index = 0;
  const stream = {
    isEnded: false,
    peek: () => samples[index] && { timeUs: 1000 * samples[index][0], format, data: samples[index][1] },
    advance: () => index++,
  };
  class Period extends ForwardingMediaPeriod {
    get trackGroups() {
      return [...super.trackGroups, { id: 'm', type: 'metadata', formats: [format] }];
    }
    selectTracks = (selections) => [...super.selectTracks(selections.slice(0, 1)), stream];
  }
  class Source extends WrappingMediaSource {
    createPeriod = (id) => new Period(super.createPeriod(id));
  }
  return new PlayerRig().start([new Source(createMediaSource('a'))], ...start);
}

it('tells of each ID3 tag when it is heard, but not of those before the start', async () => {
  const tags = [
    [100, titleTag('passed')],
    [500, join(titleTag('first'), titleTag('second'))],
  ];
  const rig = await play(MimeType.APPLICATION_ID3, tags, 0, 400);
  await rig.pull(99);
  expect(entriesOf(rig)).toEqual([]);
  await rig.pull(1);

  expect(rig.callsOf('onMetadata')).toMatchObject([
    [{ presentationTimeUs: 500_000, entries: [{ key: 'TIT2', values: ['first'] }, { values: ['second'] }] }],
  ]);
});

it('unwraps event messages, and goes on past a broken one', async () => {
  const descriptor = packBits(
    [9, 32],
    [0x7f, 8],
    [0xff, 8],
    [2_700_000, 40],
    [8, 8],
    [1, 8],
    [5, 8],
    [0x34, 8],
    [0, 16],
  );
  const signal = section(6, spliceTime(90_000), { descriptors: join([2, 4 + descriptor.length], 'CUEI', descriptor) });
  const rig = await play(MimeType.APPLICATION_EMSG, [
    [100, message('https://aomedia.org/emsg/ID3', titleTag('inside'))],
    [200, join('cut short')],
    [300, message('urn:scte:scte35:2013:bin', signal)],
  ]);

  expect(await rig.hear()).toEqual(['a 0-1000']);
  expect(rig.callsOf('onCorruptSample')).toHaveLength(1);
  expect(entriesOf(rig)).toMatchObject([
    { scheme: 'emsg', value: 'v', id: 7, durationMs: 2500, messageData: titleTag('inside') },
    { scheme: 'id3v2', values: ['inside'] },
    { scheme: 'emsg' },
    { command: 'timeSignal', ptsTicks: 90_000, segmentations: [{ eventId: 9, typeId: 0x34, durationUs: 30e6 }] },
  ]);
});

it.each([
  ['early on the clock', 900_000],
  ['just before the clock wraps', WRAP_TICKS - 90_000],
])('places a splice in a transport stream that starts %s', async (_, startTicks) => {
  const scte35 = { streamType: 0x86, pid: 0x103 };
  const insert = join(
    packBits([42, 32], [0x7f, 8], [0xef, 8]),
    spliceTime(startTicks + 1000),
    packBits([0x7f, 7], [30 * 90_000, 33], [1, 16], [0, 16]),
  );
  const bytes = join([0], section(5, insert, { adjustmentTicks: 4 * 90_000 - 1000 }));
  const writer = new TsWriter().tables(AUDIO, scte35);
  for (let frame = 0; frame < 40; frame++) {
    writer.pes(AUDIO.pid, startTicks / 0.09 + frame * FRAME_US, adtsFrame([[0x21, 0x10, 0x04, 0x60, 0x8c, 0x1c]]));
    if (frame === 20) writer.packets.push(join([0x47, 0x41, 0x03, 0x10], bytes, Array(184 - bytes.length).fill(0xff)));
  }
  const rig = await new PlayerRig().start([writer.bytes]);
  await rig.pull();

  const [splice] = entriesOf(rig);
  expect(splice).toMatchObject({ command: 'insert', eventId: 42, isOutOfNetwork: true, breakDurationUs: 30e6 });
  expect(splice.ptsTicks).toBe((startTicks + 4 * 90_000) % WRAP_TICKS);
  expect(splice.playbackPositionUs).toBeCloseTo(4e6, -1);
});
