import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const SCRIPT = `
  import { createPlayer, createWorkerPlayer, PullAudioOutput } from 'exowasm';
  import { createHash } from 'node:crypto';
  for (const create of [createPlayer, createWorkerPlayer]) {
    const audioOutput = new PullAudioOutput({ sampleRate: 48000, channelCount: 1 });
    const player = create({ audioOutput });
    player.setMediaItems([process.argv[1], process.argv[1]]);
    player.prepare();
    player.play();
    const hash = createHash('sha1');
    let frameCount = 0;
    for await (const { planes } of audioOutput) {
      hash.update(planes[0]);
      frameCount += planes[0].length;
    }
    console.log(frameCount, hash.digest('hex'));
    player.release();
  }`;

it('gives the same samples from the default thread of the built package, and then lets the process exit', async () => {
  const args = ['--input-type=module', '-e', SCRIPT, 'fixtures/media/mp4/11025-frames.m4a'];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 30_000 });
  const [local, threaded] = stdout.split('\n');
  expect(parseInt(local)).toBeGreaterThan(0);
  expect(threaded).toBe(local);
});
