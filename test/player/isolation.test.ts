import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { allowingRefusal } from '../../fuzz/outcomes.js';
import { inputOf, TARGETS } from '../../fuzz/targets/index.js';
import { fixtureBytes, fixturePath } from '../support/fixtures.js';
import { nextTask } from '../support/player-rig.js';
import { withMedia } from '../support/reading.js';
import { render } from '../support/sound-rig.js';

const BAD_INPUT_COUNT = 25;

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
