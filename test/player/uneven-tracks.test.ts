import { createPlayer, PullAudioOutput } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as mkv from '../extractors/matroska/build-matroska.js';
import * as mp4 from '../extractors/mp4/build-mp4.js';
import { fakeVideoDecoder, withVideoDecoders } from '../support/fake-video.js';

const RATE = 1000;
const SECONDS = 200;
const SECOND_OF_SOUND = Buffer.alloc(2 * RATE, 0x20);
const PICTURE = Buffer.alloc(2000);

function matroska({ hasSound = () => true, hasPicture = () => true, isApart = false, statedSeconds = SECONDS }) {
  const audio = mkv.element(0xe1, mkv.float(0xb5, RATE), mkv.integer(0x6264, 16));
  const seconds = Array.from({ length: SECONDS }, (_, second) => second);
  const picture = (second) => (hasPicture(second) ? mkv.block([PICTURE]) : []);
  const sound = (second) => (hasSound(second) ? mkv.block([SECOND_OF_SOUND], { number: 2 }) : []);
  const clusters = (...parts) => seconds.map((at) => mkv.cluster(1000 * at, ...parts.map((part) => part(at))));
  return mkv.file(
    mkv.info(1000 * statedSeconds),
    mkv.tracks(mkv.videoTrack(1), mkv.track(2, 2, 'A_PCM/INT/LIT', audio)),
    isApart ? [clusters(picture), clusters(sound)] : clusters(picture, sound),
  );
}

/** The stretches of sound in seconds, the length, and the most seconds' worth of the file that was ever loaded ahead. */
async function play(bytes, access) {
  let [loadedBytes, frameCount, aheadSeconds, wasSound] = [0, 0, 0, false];
  const data = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => ((loadedBytes += 2000), 2000) });
  const audioOutput = new PullAudioOutput({ sampleRate: RATE, channelCount: 1 });
  const player = createPlayer({
    audioOutput,
    videoOutput: { render() {} },
    decoders: withVideoDecoders(fakeVideoDecoder()),
    dataSourceFactory: data.factory,
  });
  onTestFinished(() => player.release());
  player.setMediaItems(['media']);
  player.prepare();
  player.play();
  const edges = [];
  for await (const { planes } of audioOutput) {
    aheadSeconds = Math.max(aheadSeconds, (SECONDS * loadedBytes) / bytes.length - frameCount / RATE);
    for (const value of planes[0]) {
      if (wasSound !== (wasSound = value !== 0)) edges.push(frameCount / RATE);
      frameCount++;
    }
  }
  return { edges, seconds: frameCount / RATE, aheadSeconds, durationMs: player.getDuration() };
}

describe('a stream is not loaded whole', () => {
  it.each([
    ['sound ends early', { hasSound: (second) => second < 2 }, [0, 2]],
    ['sound starts late', { hasSound: (second) => second >= 190 }, [190]],
    ['sound pauses', { hasSound: (second) => second < 2 || second >= 190 }, [0, 2, 190]],
    ['sound is only declared', { hasSound: () => false }, []],
    ['pictures are only declared', { hasPicture: () => false }, [0]],
  ])('where %s', async (_, shape, edges) => {
    const played = await play(matroska(shape), 'sequential');
    expect(played).toMatchObject({ edges, seconds: SECONDS });
    expect(played.aheadSeconds).toBeLessThan(100);
  });
});

it('knows from the table of MP4 that its sound has ended', async () => {
  const sound = { handler: 'soun', entries: [mp4.audioEntry('sowt')], timescale: 8000, ticks: 1, sizeBytes: 4 };
  const pictures = { count: SECONDS, ticks: 1000, sizeBytes: 2000 };
  const played = await play(mp4.plainMp4([{ ...sound, count: 800, data: Buffer.alloc(3200) }, pictures]), 'remote');
  expect(played.seconds).toBe(SECONDS);
  expect(played.aheadSeconds).toBeLessThan(100);
});

it.each(['local', 'remote'])('waits for sound that a small %s file stores after all its pictures', async (access) => {
  expect(await play(matroska({ isApart: true }), access)).toMatchObject({ edges: [0], seconds: SECONDS });
});

it('plays on past a duration that is too short, and corrects it', async () => {
  const played = await play(matroska({ statedSeconds: 5 }), 'sequential');
  expect(played).toMatchObject({ edges: [0], seconds: SECONDS });
  expect(played.durationMs).toBeGreaterThanOrEqual(1000 * (SECONDS - 1));
});
