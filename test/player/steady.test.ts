import { createPlayer, PullAudioOutput } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { HATCH_BYTES, RangeCopier } from '../../src/model/range-copier.js';
import { ChunkLog } from '../../src/player/engine/chunk-log.js';
import { QueuedSample } from '../../src/queue/queued-sample.js';
import { SampleQueue } from '../../src/queue/sample-queue.js';
import { coreModule } from '../../src/wasm/core.js';
import { framesOf, RATE, render, tone, wavOf } from '../support/sound-rig.js';

describe('steady playback', () => {
  it('passes sound on in the same few arrays', async () => {
    const seen = [];
    const watcher = {
      process(planes, sink) {
        seen.push(planes[0]);
        sink.write(planes);
      },
    };
    await render([wavOf(tone(200, 120_000))], { audioProcessors: [watcher] });
    expect(seen.length).toBeGreaterThan(400);
    expect(new Set(seen).size).toBeLessThan(20);
  });

  it('splices alike whether or not the output can give sound back', async () => {
    async function heardWith(audioOutput) {
      const player = createPlayer({ audioOutput });
      player.setMediaItem(wavOf(tone(143, 3000)));
      player.prepare();
      player.play();
      const heard = [];
      for await (const { planes } of audioOutput) {
        if (heard.length === framesOf(200)) player.setPlaybackSpeed(1.5);
        heard.push(...planes[0]);
      }
      player.release();
      return heard;
    }
    const createOutput = () => new PullAudioOutput({ sampleRate: RATE, channelCount: 1 });
    const heard = await heardWith(createOutput());
    expect(heard.length).toBeLessThan(framesOf(2200));
    expect(await heardWith(Object.assign(createOutput(), { copyUnheard: undefined }))).toEqual(heard);
  });

  it('forgets the chunks that have played, but for the last', () => {
    const log = new ChunkLog();
    const idAt = (positionUs) => log.describeSound({ sampleMimeType: 'audio/raw' }, positionUs).id;
    for (let i = 0; i < 5; i++) {
      log.note({ dataType: 'media', trackType: 'audio', format: { id: `${i}` }, startUs: 10 * i, endUs: 10 * i + 10 });
    }
    log.discardBefore(35);
    expect([5, 15, 25, 35, 45].map(idAt)).toEqual([undefined, undefined, '2', '3', '4']);
  });
});

it.each([Uint8Array, Float32Array])('copies a range of any length, and nothing around it (%#)', (Elements) => {
  const source = Elements.from({ length: 10_000 + HATCH_BYTES }, (_, i) => 1 + (i % 251));
  const copier = new RangeCopier(source, 10_000);
  for (const length of [0, 1, 2, 3, 7, 128, 129, 1023, 1024, 1025, 2400, 4095, 4096, 4097, 9997]) {
    const [target, expected] = [new Elements(length + 9), new Elements(length + 9)];
    expected.set(source.subarray(3, 3 + length), 5);
    copier.copy(3, length, target, 5);
    expect(target.join()).toBe(expected.join());
  }
});

it("copies a queued sample's bytes after memory has grown, and those that replace them", async () => {
  const core = await coreModule.acquire();
  const queue = new SampleQueue(core);
  const copyOf = (sample) => {
    const target = new Uint8Array(QueuedSample.sizeBytesOf(sample));
    QueuedSample.copyDataOf(sample, target, 0);
    return [...target];
  };
  queue.setFormat({ sampleMimeType: 'audio/raw' });
  queue.writeSample({ timeUs: 0, flags: 1, data: Uint8Array.of(1, 2, 3) });
  expect(copyOf(queue.peek())).toEqual([1, 2, 3]);
  core.exports.memory.grow(1);
  expect(copyOf(queue.peek())).toEqual([1, 2, 3]);
  expect(copyOf({ ...queue.peek() })).toEqual([1, 2, 3]);
  expect(copyOf(Object.assign(queue.peek(), { data: Uint8Array.of(9) }))).toEqual([9]);
  expect(copyOf(queue.peek())).toEqual([1, 2, 3]);
  core.exports.disposeAll();
  core.release();
});
