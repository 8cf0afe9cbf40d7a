// The workloads of `node bench/player/run.mjs leaks`, at a tenth of their length or less.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as exowasm from 'exowasm';
import { expect, it, onTestFinished } from 'vitest';
import { Churn } from '../../bench/player/churn.mjs';
import { serve } from '../support/data-sources.js';
import { fixtureBytes, fixturePath } from '../support/fixtures.js';

/** Four for each module in use: the core, signal processing and five codecs. */
const MAX_POOLED_INSTANCES = 4 * 7;

async function start() {
  const churn = await Churn.start(exowasm);
  onTestFinished(() => churn.stop());
  return churn;
}

it('leaves nothing behind of players and readers that are released at any stage', async () => {
  const churn = await start();
  await churn.makePlayers(7);
  const before = await churn.count();
  await churn.makePlayers(91);
  const after = await churn.count();
  expect(after).toMatchObject({ uncollected: 0, timers: 0, sources: 0, responses: 0 });
  expect(after.descriptors).toBeLessThanOrEqual(before.descriptors);
  expect(after.instances).toBeLessThanOrEqual(MAX_POOLED_INSTANCES);
});

it('holds no more after many seeks than after a few', async () => {
  const churn = await start();
  await churn.seek(60);
  const before = await churn.count();
  await churn.seek(300);
  const after = await churn.count();
  expect(after).toMatchObject({ timers: 0, responses: 0 });
  expect(after.sources, 'one for each player that lives').toBeLessThanOrEqual(3);
  expect(after.descriptors).toBeLessThanOrEqual(before.descriptors);
  expect(after.instances).toBeLessThanOrEqual(before.instances + 4);
  expect(after.wasmBytes).toBeLessThanOrEqual(1.25 * before.wasmBytes);
});

it('lets a process exit once its players are released and its readers closed', async () => {
  const { url } = await serve((_, response) =>
    response.write(Buffer.concat(Array(12).fill(fixtureBytes('hls/song.aac')))),
  );
  const script = `
    import { createPlayer, createWorkerPlayer, openMedia, PullAudioOutput } from '${new URL('../../dist/node.js', import.meta.url)}';
    for (const create of [createPlayer, createWorkerPlayer]) {
      const audioOutput = new PullAudioOutput({ sampleRate: 8000, channelCount: 1 });
      const player = create({ audioOutput });
      player.setMediaItems(process.argv.slice(1));
      player.prepare();
      player.play();
      for await (const _ of audioOutput) if (player.getCurrentMediaItemIndex() === 1) break;
      player.release();
    }
    const media = await openMedia(process.argv[2]);
    await media.readSamples(() => setImmediate(() => media.close()));
    console.log('done');`;
  const args = ['--input-type=module', '-e', script, fixturePath('mp3/constant.mp3'), url];
  expect((await promisify(execFile)(process.execPath, args, { timeout: 50_000 })).stdout).toBe('done\n');
});
