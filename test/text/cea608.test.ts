import { expect, it } from 'vitest';
import { createSubtitleDecoder } from '../../src/text/default-subtitle-decoders.js';

const [LOAD, BACKSPACE, ROLL_UP_2, PAINT, TEXT, ERASE, RETURN, FLIP] = [
  0x1420, 0x1421, 0x1425, 0x1429, 0x142a, 0x142c, 0x142d, 0x142f,
];
const [ROW_1, ROW_14, ROW_15, ITALICS, NOTE, U_UMLAUT, CHANNEL_2] = [
  0x1140, 0x1440, 0x1460, 0x112e, 0x1137, 0x1225, 0x0800,
];

const withParity = (byte) => (byte.toString(2).replaceAll('0', '').length % 2 ? byte : byte | 0x80);

/** Text, and control codes, which are sent twice. */
function ccData(parts, field = 0) {
  const pairs = parts.flatMap((part) =>
    typeof part === 'string'
      ? part.match(/..?/g).map((two) => [two.charCodeAt(0), two.charCodeAt(1) || 0])
      : new Array(2).fill([part >> 8, part & 0xff]),
  );
  return Uint8Array.from(pairs.flatMap((pair) => [0xfc | field, ...pair.map(withParity)]));
}

async function rig(accessibilityChannel = 1, sampleMimeType = 'application/cea-608') {
  const format = { sampleMimeType, accessibilityChannel };
  const decoder = await createSubtitleDecoder(format);
  const give = (timeUs, data) => decoder.decode({ timeUs, format, data });
  const shown = (timeUs = Infinity) =>
    decoder.decodeHeld(timeUs).map(({ startTimeUs, cues }) => [startTimeUs, ...cues.map(({ text }) => text)]);
  return { decoder, give, shown };
}

it('shows a pop-on caption at its flip, whatever order its samples come in', async () => {
  const { give, shown } = await rig();
  give(0, ccData([LOAD, ROW_14, 'Gru', U_UMLAUT, 'n']));
  give(3, ccData([ERASE]));
  give(2, ccData([FLIP]));
  give(1, ccData([ROW_15, NOTE, 'caf\\']));
  expect([shown(1), shown(2), shown()]).toEqual([[], [[2, 'Grün\n♪café']], [[3]]]);
});

it('rolls up within its window', async () => {
  const { give, shown } = await rig();
  ['one', 'two', 'three'].forEach((text, timeUs) => give(timeUs, ccData([ROLL_UP_2, RETURN, ROW_15, text])));
  expect(shown()).toEqual([
    [0, 'one'],
    [1, 'one\ntwo'],
    [2, 'two\nthree'],
  ]);
});

it('paints on, with styles and a cue for each block of rows', async () => {
  const { give, decoder } = await rig();
  give(0, ccData([PAINT, ROW_1, 'a', ITALICS, 'bx', BACKSPACE, ROW_15, 'c']));
  expect(decoder.decodeHeld(0)[0].cues).toMatchObject([
    { text: 'a b', spans: [{ start: 2, end: 3, italic: true }], position: { x: 0.1, y: 0.1, yAnchor: 'start' } },
    { text: 'c', spans: [], position: { y: 0.9, yAnchor: 'end' } },
  ]);
});

it.each([
  [1, 'one'],
  [2, 'two'],
  [3, 'three'],
])('shows only the captions of channel %i', async (channel, text) => {
  const { give, shown } = await rig(channel);
  const firstField = ccData([PAINT, 'one', TEXT, 'no', PAINT | CHANNEL_2, 'two']);
  give(0, Uint8Array.of(...firstField, ...ccData([0x1529, 'three', '\x01\x03no'], 1)));
  expect(shown()).toEqual([[0, text]]);
});

it('forgets all at a reset, and waits for a mode', async () => {
  const { decoder, give, shown } = await rig();
  give(0, ccData([LOAD, 'old']));
  shown();
  give(9, ccData([PAINT, 'held']));
  decoder.reset();
  give(1, ccData([ROW_15, 'half', FLIP]));
  expect(shown()).toEqual([]);
});

it("reads QuickTime's caption track", async () => {
  const { give, shown } = await rig(1, 'application/x-mp4-cea-608');
  const pairs = ccData([PAINT, 'hi']).filter((_, at) => at % 3);
  give(0, Uint8Array.of(0, 0, 0, 8 + pairs.length, ...Buffer.from('cdat'), ...pairs));
  expect(shown()).toEqual([[0, 'hi']]);
});
