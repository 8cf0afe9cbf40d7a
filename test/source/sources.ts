import { ClippingMediaSource, ConcatenatingMediaSource, createPlayer, Player, PullAudioOutput } from 'exowasm';
import { FakeMediaSource, FakeTimeline } from 'exowasm/testing';
import { PlayerRig } from '../support/player-rig.js';
import { collectAudio } from '../support/reading.js';

/** A source with one window. */
export const fake = (song, durationMs = 1000, { window = {}, ...options } = {}) =>
  new FakeMediaSource(new FakeTimeline([{ song, durationUs: durationMs * 1000, ...window }]), options);

export const clip = (source, startMs, endMs?, options?) =>
  new ClippingMediaSource(source, {
    startPositionUs: startMs * 1000,
    endPositionUs: endMs === undefined ? undefined : endMs * 1000,
    ...options,
  });

export const oneWindow = (...sources) => new ConcatenatingMediaSource(sources, { singleWindow: true });

export const start = (...sources) => new PlayerRig().start(sources);

/** What sources sound like from start to end. */
export async function heard(...sources) {
  const rig = await start(...sources);
  const stretches = await rig.hear();
  if (rig.player.getPlaybackState() !== Player.STATE_ENDED) throw rig.player.getPlayerError();
  rig.player.release();
  return stretches;
}

export async function errorOf(source) {
  const rig = await start(source);
  await rig.hear();
  return rig.player.getPlayerError();
}

/** The first channel at any rate, and the reason of each discontinuity on the way. */
export async function render(source, { sampleRate, channelCount }) {
  const audioOutput = new PullAudioOutput({ sampleRate, channelCount });
  const player = createPlayer({ audioOutput });
  const discontinuities = [];
  try {
    player.setMediaSource(source);
    player.addListener({ onPositionDiscontinuity: (from, to, reason) => discontinuities.push(reason) });
    player.prepare();
    player.play();
    const { planes } = await collectAudio(audioOutput);
    return { frames: planes[0] ?? new Float32Array(), discontinuities };
  } finally {
    player.release();
  }
}
