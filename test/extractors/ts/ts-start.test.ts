import { expect, it } from 'vitest';
import { randomFrames } from '../../../fixtures/ac3/random-stream.mjs';
import { collectSamples, withMedia } from '../../support/reading.js';
import { join } from '../../support/stream-bytes.js';
import { AUDIO_PID, TsWriter } from './ts-writer.js';

async function soundOf(media) {
  const sound = [];
  for await (const { planes } of media.decodeAudio()) sound.push(...planes[0]);
  return sound;
}

it('starts a program of AC-3 alone with its first frame, though that spans two PES packets', async () => {
  const frames = randomFrames({ count: 6 });
  const writer = new TsWriter().tables({ streamType: 0x81, pid: AUDIO_PID });
  writer.pes(AUDIO_PID, 0, frames[0].subarray(0, 100));
  writer.pes(AUDIO_PID, 32_000, join(frames[0].subarray(100), ...frames.slice(1)));
  const expected = await withMedia(join(...frames), soundOf);

  await withMedia(writer.bytes, async (media) => {
    expect(media.durationUs).toBe(6 * 32_000);
    expect(await soundOf(media)).toEqual(expected);
    for (const timeUs of [100_000, 0]) {
      await media.seekTo(timeUs);
      expect(await soundOf(media)).toEqual(expected.slice(0.048 * timeUs));
    }
    await media.seekTo(96_000);
    expect((await collectSamples(media)).flat()[0].timeUs).toBe(96_000);
  });
});
