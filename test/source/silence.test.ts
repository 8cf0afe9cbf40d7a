import { SilenceMediaSource } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { clip, fake, heard, render, start } from './sources.js';

describe('silence', () => {
  it.each([8000, 44_100, 48_000, 192_000])('is exact at %i Hz', async (sampleRate) => {
    for (const durationUs of [0, 11, 123_457]) {
      const { frames } = await render(new SilenceMediaSource(durationUs), { sampleRate, channelCount: 2 });
      expect(frames.length).toBe(Math.round((durationUs * sampleRate) / 1e6));
      expect(frames.some(Boolean)).toBe(false);
    }
  });

  it('leaves its neighbours untouched, also when it is clipped', async () => {
    const pause = clip(new SilenceMediaSource(1_000_000), 10, 15);
    expect(await heard(fake('a'), pause, fake('b'))).toEqual(['a 0-1000', '- 5', 'b 0-1000']);
  });

  it('has the track that it has in Media3', async () => {
    const { player } = await start(new SilenceMediaSource(1_000_000));
    const format = { sampleMimeType: 'audio/raw', pcmEncoding: 's16le', sampleRate: 44_100, channelCount: 2 };
    expect(player.getCurrentTracks().groups).toMatchObject([{ type: 'audio', formats: [format], selected: [true] }]);
  });

  it('gives real samples to an engine of your own', () => {
    const period = new SilenceMediaSource(100_000).createPeriod();
    const [stream] = period.selectTracks([{ group: period.trackGroups[0], trackIndices: [0] }]);
    period.seekToUs(20_000);
    let sizeBytes = 0;
    for (; !stream.isEnded; stream.advance()) sizeBytes += stream.peek().data.length;
    expect(sizeBytes).toBe(0.08 * 44_100 * 4);
  });

  it.each([-1, NaN, Infinity])('refuses the duration %d', (durationUs) => {
    expect(() => new SilenceMediaSource(durationUs)).toThrow(RangeError);
  });
});
