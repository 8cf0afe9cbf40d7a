import { ErrorCode, PlaybackError } from 'exowasm';
import { expect, it } from 'vitest';
import { defectBehind } from '../../fuzz/outcomes.js';
import { runTarget } from '../../fuzz/supervisor.mjs';

const workerPath = new URL('faulty-worker.mjs', import.meta.url);

it.each([
  ['loop', /a hang: over 0.2 s/],
  ['wait', /a hang: a wait that nothing will end/],
  ['crash', /TypeError: planted/],
])('reports each input with a %s, and goes on', async (name, words) => {
  const result = await runTarget({ workerPath, name, firstSeed: 0, endSeed: 5, maxCpuSeconds: 0.2 });

  expect([...result.findings.values()]).toEqual([{ description: expect.stringMatching(words), seeds: [1, 3] }]);
  expect(result).toMatchObject({ inputCount: 5, outputCount: 3 });
});

it('takes a PlaybackError for a refusal, unless an accident lies behind it', () => {
  const errorWith = (cause) => new PlaybackError(ErrorCode.DECODING_FAILED, 'bad', { cause });
  const trap = new WebAssembly.RuntimeError('unreachable');

  expect(defectBehind(errorWith(errorWith()))).toBeUndefined();
  expect(defectBehind(errorWith(errorWith(trap)))).toBe(trap);
  expect(defectBehind(trap)).toBe(trap);
});
