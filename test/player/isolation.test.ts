import { createHash } from 'node:crypto';
import { PlaybackError } from 'exowasm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { allowingRefusal } from '../../fuzz/outcomes.js';
import { inputOf, TARGETS } from '../../fuzz/targets/index.js';
import { WasmModule } from '../../src/wasm/module.js';
import { fixtureBytes, fixturePath } from '../support/fixtures.js';
import { nextTask } from '../support/player-rig.js';
import { withMedia } from '../support/reading.js';
import { render } from '../support/sound-rig.js';

const BAD_INPUT_COUNT = 25;
const CALLS_BEFORE_TRAP = 5;

const hashOf = (planes) => planes.reduce((hash, plane) => hash.update(plane), createHash('md5')).digest('hex');
const soundOf = async (name) => hashOf(await render([fixturePath(name)], { sampleRate: 48_000, channelCount: 2 }));

const picturesOf = (name) =>
  withMedia(fixtureBytes(name), async (media) => {
    const hashes = [];
    for await (const { planes, strides, width, height } of media.decodeVideo()) {
      const rowAt = (_, row) => planes[0].subarray(row * strides[0], row * strides[0] + width);
      hashes.push(hashOf(Array.from({ length: height }, rowAt)));
    }
    return hashes;
  });

describe('a clean file', () => {
  it.each([
    ['aac/stereo.aac', 'adts', 'aac'],
    ['aac/he-ps-modes.aac', 'ts', 'he-aac'],
    ['raw-ac3/stereo.ac3', 'ac3', 'ac3'],
    ['lossless/24-bit.m4a', 'fragmentedMp4', 'alac'],
    ['lossless/24-bit.flac', 'flac', 'flac'],
    ['mpeg-audio/mpeg-2.mp3', 'mp3', 'mpeg-audio'],
    ['opus/5.1.opus', 'ogg', 'opus'],
    ['ogg/speech.opus', 'ogg', 'opus'],
    ['lossless/ima.wav', 'wav', 'pcm'],
    ['matroska/vorbis.webm', 'matroska', 'vorbis'],
    ['h264/high.mp4', 'mp4', 'h264'],
  ])('%s is the same beside and after bad input', async (name, extractor, decoder) => {
    const play = () => (decoder === 'h264' ? picturesOf(name) : soundOf(name));
    const expected = await play();

    for (const targetName of [`extractor/${extractor}`, `decoder/${decoder}`]) {
      const target = TARGETS.find((target) => target.name === targetName);
      const corpus = await target.loadCorpus();
      const playing = play();
      for (let seed = 0; seed < BAD_INPUT_COUNT; seed++) {
        await allowingRefusal(() => target.run(inputOf(target, corpus, seed), () => {}));
        await nextTask();
      }

      expect(await playing).toEqual(expected);
      expect(await play()).toEqual(expected); // A pool gives out the instance that it got back last.
    }
  });
});

describe('a trap that wrecks its memory', () => {
  it.each(['core', 'codec'])('in the %s module fails one player alone', async (kind) => {
    const name = 'mpeg-audio/gapless.mp3';
    const expected = await soundOf(name);
    const wrecked = wreckNextInstance((exports) => 'decode' in exports === (kind === 'codec'));

    const [first, second] = await Promise.allSettled([soundOf(name), soundOf(name)]);

    const outcomes = [first, second].map(({ value, reason }) => value ?? reason);
    expect(outcomes).toContain(expected);
    expect(outcomes.find((outcome) => outcome instanceof PlaybackError).cause).toBeInstanceOf(WebAssembly.RuntimeError);
    await nextTask();
    expect(await Promise.all([name, name, name].map(soundOf))).toEqual([expected, expected, expected]);
    expect(wrecked.acquireCount).toBe(1);
  });
});

/** No known input traps, so this makes one instance overwrite its memory and trap in one of its first calls. */
function wreckNextInstance(isWanted) {
  const wrecked = { instance: undefined, acquireCount: 0 };
  const { acquire } = WasmModule.prototype;
  const spy = vi.spyOn(WasmModule.prototype, 'acquire').mockImplementation(async function () {
    const instance = await acquire.call(this);
    if (!wrecked.instance && isWanted(instance.exports)) {
      const trap = () => {
        instance.memory.u8.fill(0xa5);
        throw new WebAssembly.RuntimeError('unreachable');
      };
      let callCount = 0;
      const get = (exports, name) => (++callCount === CALLS_BEFORE_TRAP ? trap : exports[name]);
      wrecked.instance = Object.assign(instance, { exports: new Proxy({ ...instance.exports }, { get }) });
    }
    if (instance === wrecked.instance) wrecked.acquireCount++;
    return instance;
  });
  onTestFinished(() => spy.mockRestore());
  return wrecked;
}
