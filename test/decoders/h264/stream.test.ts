import { describe, expect, it } from 'vitest';
import { decode } from './decoding.js';
import { parameterSets, se, slice, track, ue } from './stream-writer.js';

const start = (options, shade = 10) => [...parameterSets(options), ...slice({ isIdr: true, shade })];
const copy = (frame, moves) => slice({ frame, moves, isReference: false });

describe('the H.264 stream layer', () => {
  it('keeps a long-term reference while the window slides', async () => {
    const { shades, reports } = await decode(
      track(
        start(),
        slice({ frame: 1, shade: 20, marking: [4, 1, 3, 0, 0] }),
        slice({ frame: 2, shade: 30 }),
        slice({ frame: 3, shade: 40 }),
        copy(4, [2, 0]),
      ),
    );
    expect({ shades, reports }).toEqual({ shades: [10, 20, 30, 40, 10], reports: [] });
  });

  it.each([
    ['puts a new long-term picture behind the short-term ones', [4, 1, 6, 0], 20],
    ['drops a short-term picture', [1, 0, 4, 1, 6, 0], 10],
    ['drops a long-term picture', [4, 2, 1, 1, 3, 0, 0, 2, 0, 6, 1], 30],
    ['drops long-term pictures past a new limit', [4, 2, 1, 1, 3, 0, 0, 4, 0, 4, 2, 6, 1], 30],
  ])('%s', async (_, marking, shade) => {
    const samples = [slice({ frame: 1, shade: 20 }), slice({ frame: 2, shade: 30, marking }), copy(3)];
    expect((await decode(track(start({ references: 3 }), ...samples))).shades).toEqual([10, 20, 30, shade]);
  });

  it('counts frames anew after all references are dropped', async () => {
    const samples = [slice({ frame: 1, shade: 20 }), slice({ frame: 2, shade: 30, marking: [5] }), copy(1)];
    expect(await decode(track(start(), ...samples))).toMatchObject({ shades: [10, 20, 30, 30], reports: [] });
  });

  it('orders pictures by a cycle of counts', async () => {
    const order = [ue(1), '1', se(-2), se(0), ue(1), se(4)].join('');
    const pair = (frame, shade) => [
      slice({ frame, shade }),
      slice({ frame: frame + 1, shade: shade - 10, isReference: false }),
    ];
    const { shades } = await decode(track(start({ order }), ...pair(1, 30), ...pair(2, 50)));
    expect(shades).toEqual([10, 20, 30, 40, 50]);
  });

  it.each([
    [1, []],
    [0, [expect.stringMatching(/a reference picture is missing/)]],
  ])('fills a gap in the frame numbers, where the flag that allows it is %i', async (gaps, reports) => {
    const samples = [start({ gaps, references: 4 }), slice({ frame: 1, shade: 20 }), copy(4, [0, 3])];
    expect(await decode(track(...samples))).toMatchObject({ shades: [10, 20, 10], reports });
  });

  it('follows a change of size, and joins slices from separate samples', async () => {
    const second = slice({ isIdr: true, shade: 20, first: 1 });
    const { pictures, reports } = await decode(track(start(), start({ width: 2 }, 20), second, start({}, 30)));
    expect(pictures.map(({ width, shade }) => `${width}:${shade}`)).toEqual(['16:10', '32:20', '16:30']);
    expect(reports).toEqual([]);
  });

  it('conceals a missing slice from the last picture', async () => {
    const whole = [...start({ width: 2 }), ...slice({ isIdr: true, shade: 10, first: 1 })];
    const { shades, reports } = await decode(track(whole, slice({ frame: 1, shade: 20, first: 1 })));
    expect(shades).toEqual([10, 10]);
    expect(reports).toEqual([expect.stringMatching(/a slice is damaged or missing/)]);
  });

  it.each([
    [/slice groups/, start({ groups: 2 })],
    [/data partitioning/, [...start({ profile: 88 }), ...slice({ frame: 1, type: 2 })]],
    [/over the limit of 36,864 macroblocks/, start({ width: 513 })],
  ])('refuses with %s', async (words, sample) => {
    await expect(decode(track(sample))).rejects.toThrow(words);
  });
});
