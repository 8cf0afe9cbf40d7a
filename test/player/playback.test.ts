import { DefaultLoadControl, ErrorCode, Player, PullAudioOutput, createPlayer, PlaybackError } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { fixtureBytes } from '../support/fixtures.js';
import { PlayerRig } from '../support/player-rig.js';
import { audioOf, collectAudio } from '../support/reading.js';
import { songWav } from '../support/songs.js';

async function render(setUp, { sampleRate, planes }) {
  const audioOutput = new PullAudioOutput({ sampleRate, channelCount: planes.length });
  const player = createPlayer({ audioOutput });
  try {
    setUp(player);
    player.prepare();
    player.play();
    return await collectAudio(audioOutput);
  } finally {
    player.release();
  }
}

describe('compressed sound', () => {
  const names = ['mp4/11025-frames.m4a', 'mp4/12345-frames.m4a'];

  it('joins AAC files without their delay and padding', async () => {
    const [first, second] = await Promise.all(names.map((name) => audioOf(fixtureBytes(name))));
    const { planes } = await render((player) => player.setMediaItems(names.map(fixtureBytes)), first);
    expect(planes[0].length).toBe(11025 + 12345);
    expect(planes[0].subarray(0, 11025)).toEqual(first.planes[0]);
    expect(planes[0].subarray(11025)).toEqual(second.planes[0]);
  });

  it('seeks to the very frame with a warm decoder', async () => {
    const whole = await audioOf(fixtureBytes(names[1]));
    const { planes } = await render((player) => player.setMediaItem(fixtureBytes(names[1]), 200), whole);
    expect(planes[0]).toEqual(whole.planes[0].subarray(0.2 * whole.sampleRate));
  });

  it('names a codec that it lacks', async () => {
    const rig = new PlayerRig({ decoders: [] });
    await rig.start(['a']);
    expect(rig.player.getPlayerError()).toMatchObject({
      errorCode: 4005,
      message: expect.stringMatching(/^a: no decoder for audio\/raw/),
    });
  });

  it('gives silence of its length for media without sound', async () => {
    const rig = new PlayerRig();
    rig.player.setTrackSelectionParameters({ disabledTrackTypes: ['audio'] });
    await rig.start(['a', 'b']);
    expect(await rig.hear()).toEqual(['- 2000']);
  });
});

describe('streams', () => {
  const streamOf = (bytes) => new Blob([bytes]).stream();

  it('plays one that can be read only once, from a start position', async () => {
    const rig = await new PlayerRig().start([{ uri: streamOf(songWav('a', 3000)), startPositionMs: 2500 }, 'b']);
    expect(await rig.hear()).toEqual(['a 2500-3000', 'b 0-1000']);
  });

  it('keeps one that was opened ahead and then put off', async () => {
    const rig = await new PlayerRig().start(['a', streamOf(songWav('s', 700))]);
    await rig.hear(900);
    rig.player.addMediaItem(1, 'b');
    expect(await rig.hear()).toEqual(['a 900-1000', 'b 0-1000', 's 0-700']);
  });
});

describe('loading', () => {
  it('stops at the maximum buffer, and goes on as that is played', async () => {
    const rig = await new PlayerRig({
      loadControl: new DefaultLoadControl({ minBufferMs: 2000, maxBufferMs: 5000 }),
    }).start(['l']);
    await rig.until(() => !rig.player.isLoading());
    expect(rig.player.getBufferedPosition()).toBeGreaterThanOrEqual(5000);
    expect(rig.player.getBufferedPosition()).toBeLessThan(5500);
    await rig.hear(2000);
    expect(rig.player.getBufferedPosition()).toBeLessThan(5500);
    await rig.hear(2000);
    expect(rig.player.getTotalBufferedDuration()).toBeGreaterThan(4000);
  });

  it('buffers when the network falls behind, and loses no frame', async () => {
    const rig = await new PlayerRig({ data: { delayUs: () => 100_000 } }).start(['l']);
    expect(await rig.hear()).toEqual(['l 0-20000']);
    expect(rig.callsOf('onPlaybackStateChanged').flat().slice(0, 4)).toEqual([2, 3, 2, 3]);
  });

  it('seeks within the buffer without a request', async () => {
    const rig = await new PlayerRig().start(['l']);
    await rig.until(() => !rig.player.isLoading());
    const requestCount = rig.data.requests.length;
    rig.player.seekTo(12_345);
    expect(await rig.hear(10)).toEqual(['l 12345-12355']);
    expect(rig.data.requests.length).toBe(requestCount);
  });

  it('plays on although the LoadControl never wants to load or start', async () => {
    const loadControl = { backBufferUs: 0, shouldContinueLoading: () => false, shouldStartPlayback: () => false };
    const rig = await new PlayerRig({ loadControl }).start(['a', 'b']);
    expect(await rig.hear()).toEqual(['a 0-1000', 'b 0-1000']);
  });

  it('ends a wait for a data source that never answers', async () => {
    const rig = new PlayerRig({ data: { delayUs: () => 1e12 } });
    rig.player.setMediaItem('a');
    rig.player.prepare();
    rig.player.play();
    await rig.settle();
    rig.clock.advanceUs(720_000_000);
    await rig.settle();
    expect(rig.player.getPlayerError()).toMatchObject({ errorCode: ErrorCode.TIMEOUT, itemName: 'a' });
    expect(rig.data.openCount).toBe(0);
  });

  it('plays what was good before a load fails for good', async () => {
    const beforeRead = (_uri, position) => {
      if (position >= 8192) throw new PlaybackError(ErrorCode.IO_NETWORK_CONNECTION_FAILED, 'the line is dead');
    };
    const rig = await new PlayerRig({ data: { beforeRead } }).start(['l']);
    const [heard] = await rig.hear();
    expect(heard).toMatch(/^l 0-20\d\d$/);
    expect(rig.player.getPlayerError()).toMatchObject({ errorCode: 2001, message: 'l: the line is dead' });
    expect(`l 0-${rig.player.getCurrentPosition()}`).toBe(heard);
  });

  it('leaves nothing open after release', async () => {
    const rig = await new PlayerRig({ data: { delayUs: () => 10_000 } }).start(['l', 'a']);
    expect(rig.data.openCount).toBe(1);
    rig.player.release();
    await rig.settle();
    expect([rig.data.openCount, rig.clock.pendingCount, rig.player.getPlaybackState()]).toEqual([
      0,
      0,
      Player.STATE_IDLE,
    ]);
  });
});

describe('audio processors', () => {
  it('see all sound, and may hold some back until the end', async () => {
    let held = new Float32Array(0);
    const delay = {
      get heldFrames() {
        return held.length;
      },
      process(planes, sink) {
        sink.write([held]);
        held = planes[0].slice();
      },
      drain: (sink) => delay.process([new Float32Array(0)], sink),
      flush: () => void (held = new Float32Array(0)),
    };
    const rig = await new PlayerRig({ audioProcessors: [delay] }).start(['a', 'b']);
    expect(await rig.hear(1200)).toEqual(['a 0-1000', 'b 0-200']);
    expect(rig.player.getCurrentPosition()).toBe(200);
    expect(await rig.hear()).toEqual(['b 200-1000']);
  });

  it('fail the player with what they throw', async () => {
    const process = () => {
      throw new Error('out of tune');
    };
    const rig = await new PlayerRig({ audioProcessors: [{ process }] }).start(['a']);
    expect(rig.player.getPlayerError().message).toBe('a: out of tune');
  });
});
