import { expect, it } from 'vitest';
import { decode } from './subtitle-rig.js';

function box(type, ...parts) {
  const body = parts.flatMap((part) => [...Buffer.from(part)]);
  return [0, 0, 0, 8 + body.length, ...Buffer.from(type), ...body];
}

it('shows the cues of a wvtt sample until the next, which may be empty', async () => {
  const format = { sampleMimeType: 'application/x-mp4-vtt', timeUs: 7 };
  const sample = [
    ...box('vttc', box('sttg', 'line:0'), box('payl', '<b>a</b>')),
    ...box('vttc', box('payl', 'b')),
    0,
    0,
  ];
  expect(await decode(sample, format)).toEqual([
    {
      startTimeUs: 7,
      cues: [
        { text: 'a', spans: [{ start: 0, end: 1, bold: true }], position: { line: 0 } },
        { text: 'b', spans: [], position: {} },
      ],
    },
  ]);
  expect(await decode(box('vtte'), format)).toEqual([{ startTimeUs: 7, cues: [] }]);
});

it('styles tx3g by characters, over the default style of its description', async () => {
  const record = (start, end, face, color) => [0, start, 0, end, 0, 1, face, 18, ...color, 255];
  const description = Uint8Array.of(0, 0, 0, 0, 1, 0, ...new Array(12).fill(0), ...record(0, 0, 1, [255, 255, 255]));
  const format = { sampleMimeType: 'application/x-quicktime-tx3g', initializationData: [description] };
  const sample = [0, 6, ...Buffer.from('😀ab'), ...box('styl', [0, 1], record(1, 2, 2, [255, 0, 0]))];
  expect((await decode(sample, format))[0].cues).toMatchObject([
    {
      text: '😀ab',
      spans: [
        { start: 0, end: 2, bold: true },
        { start: 2, end: 3, italic: true, color: '#ff0000' },
        { start: 3, end: 4, bold: true },
      ],
      position: { yAnchor: 'start' },
    },
  ]);
  expect(await decode([0, 0], format)).toEqual([{ startTimeUs: 0, cues: [] }]);
});
