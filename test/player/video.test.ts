import { createMediaSource, ErrorCode, FormatSupport, MergingMediaSource, PlaybackError, Player } from 'exowasm';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { fakeVideoDecoder, run, withVideoDecoders } from '../support/fake-video.js';
import { fixtureBytes } from '../support/fixtures.js';
import { PlayerRig } from '../support/player-rig.js';
import { songWav } from '../support/songs.js';
import { createOverChannel } from '../support/worker-rig.js';

/** `movie` has sound and 30 pictures in 3 s, and `mute` only 30 in 1.2 s. Both reorder them. A frame of the output is 1 ms. */
const FILES = {
  movie: fixtureBytes('mp4/movie.mp4'),
  mute: fixtureBytes('ts/h264-reordered.ts'),
  a: songWav('a', 300),
};

function createRig({ decoder = fakeVideoDecoder(), hasOutput = true, onRender = () => {}, create } = {}) {
  const shown = [];
  const videoOutput = {
    render({ planes, timeUs }) {
      shown.push({ number: planes[0][0], timeUs, positionMs: rig.player.getCurrentPosition() });
      onRender(rig.player, planes[0][0]);
    },
  };
  const rig = new PlayerRig({
    create,
    decoders: withVideoDecoders(decoder),
    videoOutput: hasOutput ? videoOutput : undefined,
    dataSourceFactory: new FakeDataSet(FILES).factory,
  });
  return Object.assign(rig, {
    shown,
    videoOutput,
    counts: decoder.counts,
    numbers: () => shown.map(({ number }) => number),
    /** Takes sound as a device would, in steps. */
    async playFor(durationMs, stepMs = 20) {
      for (let ms = 0; ms < durationMs; ms += stepMs) {
        rig.clock.advanceUs(stepMs * 1000);
        rig.output.read([new Float32Array(stepMs)]);
        await rig.settle();
      }
    },
    /** Returns the length of the sound in milliseconds. */
    async iterate() {
      let frameCount = 0;
      for await (const { planes } of rig.output) frameCount += planes[0].length;
      return frameCount;
    },
  });
}

describe('in real time', () => {
  it('shows each picture when its sound is heard', async () => {
    const rig = await createRig().start(['movie']);
    expect(rig.numbers()).toEqual([0]);
    await rig.playFor(3200);
    expect(rig.shown).toEqual(
      run(0, 29).map((number) => ({ number, timeUs: number * 100_000, positionMs: number * 100 })),
    );
    expect(rig.player.getPlaybackState()).toBe(Player.STATE_ENDED);
    expect(rig.player.getDroppedPictureCount()).toBe(0);
    expect(rig.counts).toMatchObject({ created: 1, released: 1 });
  });

  it('sets a timer for the next picture at the speed of playback, and none while paused', async () => {
    const rig = await createRig().start(['movie']);
    await rig.playFor(40);
    expect(rig.clock.nextDelayUs).toBe(60_000);
    rig.player.pause();
    await rig.settle();
    expect(rig.clock.pendingCount).toBe(0);
    rig.player.setPlaybackSpeed(2);
    rig.player.play();
    await rig.settle();
    expect(rig.clock.nextDelayUs).toBe(30_000);
  });

  it('drops and counts the pictures whose successors are due', async () => {
    const rig = await createRig().start(['movie']);
    await rig.playFor(390, 390);
    expect(rig.numbers()).toEqual([0, 3]);
    expect(rig.player.getDroppedPictureCount()).toBe(2);
  });

  it('goes on from a key frame when it is far behind', async () => {
    const rig = await createRig().start(['movie']);
    rig.player.setAudioDelayMs(2500);
    await rig.playFor(20);
    expect(rig.numbers()).toEqual([0, 25]);
    expect(rig.player.getDroppedPictureCount()).toBe(24);
    expect(rig.counts.written).toBeLessThan(20);
  });

  it.each([200, -200])('shifts pictures against the sound by a delay of %i ms', async (delayMs) => {
    const rig = createRig();
    rig.player.setAudioDelayMs(delayMs);
    await rig.start(['movie']);
    await rig.playFor(1300);
    expect(rig.shown.find(({ number }) => number === 10).positionMs).toBe(1000 - delayMs);
  });
});

describe('a seek', () => {
  it.each([false, true])(
    'shows only the exact picture while paused (in the background: %s)',
    async (isInBackground) => {
      const rig = await createRig({ decoder: fakeVideoDecoder({ isInBackground }) }).start(['movie']);
      rig.player.pause();
      rig.player.setAudioDelayMs(300);
      for (const positionMs of [1750, 400, 2999, 1000]) {
        rig.player.seekTo(positionMs);
        await rig.ready();
        expect(rig.numbers().at(-1)).toBe(Math.floor(positionMs / 100));
        await rig.settle();
      }
      expect(rig.numbers()).toEqual([0, 17, 4, 29, 10]);
      expect(rig.callsOf('onRenderedFirstFrame')).toHaveLength(5);
    },
  );

  it.each([
    ['seek', (player) => player.seekTo(2800), [0, 1, 2, 28, 29]],
    ['release', (player) => player.release(), [0, 1, 2]],
  ])('or a %s may come from within the output', async (_, command, numbers) => {
    const rig = await createRig({ onRender: (player, number) => number === 2 && command(player) }).start(['movie']);
    await rig.iterate();
    expect(rig.numbers()).toEqual(numbers);
    expect(rig.counts.released).toBe(rig.counts.created);
  });
});

describe('offline', () => {
  it.each([false, true])(
    'drops nothing, and times rise through joins (in the background: %s)',
    async (isInBackground) => {
      const rig = createRig({ decoder: fakeVideoDecoder({ isInBackground }) });
      rig.player.setCrossfadeMs(500);
      await rig.start(['movie', 'a', 'movie']);
      await rig.iterate();
      expect(rig.numbers()).toEqual([...run(0, 29), ...run(0, 29)]);
      expect(Math.round(rig.shown[30].timeUs / 100_000)).toBe(33);
      expect(rig.callsOf('onVideoSizeChanged').map(([{ width }]) => width)).toEqual([2, 0, 2]);
      expect(rig.callsOf('onRenderedFirstFrame')).toHaveLength(2);
    },
  );

  it.each(run(6, 12))('shows all reordered pictures of a clip that ends after picture %i', async (last) => {
    const clipping = { startPositionMs: 250, endPositionMs: last * 100 + 50 };
    const rig = await createRig().start([{ uri: 'movie', clipping }]);
    expect(await rig.iterate()).toBe(last * 100 - 200);
    expect(rig.numbers()).toEqual(run(2, last));
    expect(rig.shown.slice(0, 2).map(({ timeUs }) => timeUs)).toEqual([0, 50_000]);
  });

  it('plays silence until the pictures end, after a shorter sound or without any', async () => {
    const alone = await createRig().start(['mute']);
    const lengthMs = await alone.iterate();
    expect(alone.shown).toHaveLength(30);
    expect(lengthMs).toBe(alone.shown[0].timeUs / 1000 + 1200);

    const rig = await createRig().start([new MergingMediaSource([createMediaSource('a'), createMediaSource('mute')])]);
    expect(await rig.iterate()).toBe(lengthMs);
    expect(rig.numbers()).toEqual(alone.numbers());
  });

  it('tells of a change of size within a track', async () => {
    const decoder = fakeVideoDecoder({ widthAt: (timeUs) => (timeUs < 1_000_000 ? 2 : 4) });
    const rig = await createRig({ decoder }).start(['movie']);
    expect(rig.player.getVideoSize()).toEqual({ width: 2, height: 2, rotationDegrees: 0, pixelWidthHeightRatio: 1 });
    await rig.iterate();
    rig.player.stop();
    await rig.settle();
    expect(rig.callsOf('onVideoSizeChanged').map(([{ width }]) => width)).toEqual([2, 4, 0]);
  });
});

describe('the output', () => {
  const isSelected = ({ player }) => player.getCurrentTracks().groups.find(({ type }) => type === 'video').selected[0];

  it('decides whether video is selected and decoded', async () => {
    const rig = await createRig({ hasOutput: false }).start(['movie']);
    await rig.playFor(500);
    expect([isSelected(rig), rig.counts.created]).toEqual([false, 0]);

    rig.player.setVideoOutput(rig.videoOutput);
    await rig.until(() => rig.shown.length);
    expect([isSelected(rig), rig.numbers()]).toEqual([true, [5]]);

    rig.player.setVideoOutput(undefined);
    await rig.playFor(500);
    expect([isSelected(rig), rig.numbers(), rig.counts.released]).toEqual([false, [5], 1]);
    expect(rig.player.getVideoSize().width).toBe(0);
  });

  it('gets the current picture when it is set while paused', async () => {
    const rig = await createRig().start(['movie']);
    await rig.playFor(340);
    rig.player.pause();
    const numbers = [];
    rig.player.setVideoOutput({ render: ({ planes }) => numbers.push(planes[0][0]) });
    await rig.until(() => rig.callsOf('onRenderedFirstFrame').length === 2);
    expect(numbers).toEqual([3]);
  });

  it('must be one, and a delay must be within its limits', () => {
    const { player } = createRig();
    expect(() => player.setVideoOutput({})).toThrow(TypeError);
    expect(() => player.setVideoOutput(null)).toThrow(TypeError);
    expect(() => player.setAudioDelayMs(10_001)).toThrow(RangeError);
  });
});

describe('video that cannot be played', () => {
  const fail = () => {
    throw new Error('out of luck');
  };
  const refusing = { supports: () => FormatSupport.EXCEEDS_CAPABILITIES, explainRefusal: () => 'interlaced video' };

  it.each([
    [{ decoder: { ...fakeVideoDecoder(), supports: () => 1 } }, 4005, /^movie: no decoder for video\/avc/],
    [{ decoder: { ...fakeVideoDecoder(), ...refusing } }, 4004, /^movie: video\/avc.* 64x48 .*: interlaced video$/],
    [{ decoder: { ...fakeVideoDecoder(), supports: fail } }, 4002, /^movie: out of luck$/],
    [{ decoder: { ...fakeVideoDecoder(), create: fail } }, 4001, /^movie: video\/avc cannot be decoded: out of luck$/],
    [
      { decoder: fakeVideoDecoder({ onWrite: (us) => us > 1e6 && fail() }) },
      4003,
      /^movie: video\/avc cannot be decoded/,
    ],
    [{ onRender: fail }, 7001, /^movie: video\/avc cannot be shown: out of luck$/],
  ])('is reported once, and its sound plays: %#', async (options, errorCode, message) => {
    const rig = await createRig(options).start(['movie']);
    expect(await rig.iterate()).toBeGreaterThanOrEqual(3000);
    expect(rig.callsOf('onTrackError')).toMatchObject([[{ errorCode, message: expect.stringMatching(message) }]]);
  });

  it('goes on after a corrupt sample', async () => {
    const error = new PlaybackError(ErrorCode.DECODING_FAILED, 'a slice is damaged');
    const decoder = fakeVideoDecoder({ onWrite: (us, listener) => us === 500_000 && listener.onCorruptSample(error) });
    const rig = await createRig({ decoder }).start(['movie']);
    await rig.iterate();
    expect(rig.callsOf('onCorruptSample')).toMatchObject([[{ message: 'movie: a slice is damaged' }]]);
    expect(rig.numbers()).toEqual(run(0, 29));
  });
});

describe('with the engine in a worker', () => {
  it('shows pictures there, and tells the page of their size and of a failure', async () => {
    const onRender = (_, number) => {
      if (number === 20) throw new Error('out of luck');
    };
    const rig = await createRig({ create: createOverChannel, onRender }).start(['movie']);
    await rig.iterate();
    expect(rig.numbers()).toEqual(run(0, 20));
    expect(rig.player.getVideoSize().width).toBe(2);
    expect(rig.callsOf('onRenderedFirstFrame')).toHaveLength(1);
    expect(rig.callsOf('onTrackError')).toEqual([[expect.any(PlaybackError)]]);
  });

  it('refuses an output on the page', () => {
    const { player, videoOutput } = createRig({ create: createOverChannel });
    expect(() => player.setVideoOutput(videoOutput)).toThrow(/videoOutput cannot cross to a worker/);
  });
});
