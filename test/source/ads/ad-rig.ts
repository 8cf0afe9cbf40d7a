import { AdsMediaSource, createMediaSource, FixedAdsLoader, openMedia, PullAudioOutput } from 'exowasm';
import { PlayerRig } from '../../support/player-rig.js';

export const SONGS = { a: 1000, b: 1000, l: 20_000, w: 50, x: 100, y: 200, z: 300 };
export const adRig = (options = {}) => new PlayerRig({ songs: SONGS, ...options });
export const at = (adGroupIndex, adIndexInAdGroup = 0) => ({ adGroupIndex, adIndexInAdGroup });

/** `breaks` is like `{ 0: 'x', 500: 'yz', end: 'x' }`, with a letter for each ad. */
export function fixedLoader(breaks, options?) {
  const toBreak = ([position, ads]) => ({ positionMs: position === 'end' ? position : +position, ads: [...ads] });
  return new FixedAdsLoader(Object.entries(breaks).map(toBreak), options);
}

/** By default an ad has longer than the rig ever moves its clock, which it also does while WASM loads. */
export function withAds(content, adsLoader, options?) {
  const source = content.createPeriod ? content : createMediaSource(content);
  return new AdsMediaSource(source, {
    adsLoader: adsLoader.start ? adsLoader : fixedLoader(adsLoader),
    maxAdWaitUs: 1e9,
    ...options,
  });
}

/** A loader that publishes `state` if there is one, and keeps a log. */
export function manualLoader(state?) {
  const log = [];
  const note = (what) => (_, ad, error) =>
    void log.push([what, ad.adGroupIndex, ad.adIndexInAdGroup, error?.errorCodeName].join(' ').trim());
  const loader = {
    log,
    start(session) {
      loader.session = session;
      log.push('start');
      if (state) session.publish(state);
    },
    stop: () => void log.push('stop'),
    onAdWanted: note('wanted'),
    onAdPlayed: note('played'),
    onAdFailed: note('failed'),
    change: (edit, ...args) => loader.session.publish(edit(loader.session.state, ...args)),
  };
  return loader;
}

/** Each discontinuity, like `0: 500 > ad 0.0 at 0 (500)`: the reason, and each side with its content position. */
export function discontinuities(rig) {
  const show = ({ adGroupIndex, adIndexInAdGroup, positionMs, contentPositionMs }) =>
    adGroupIndex === undefined
      ? positionMs
      : `ad ${adGroupIndex}.${adIndexInAdGroup} at ${positionMs} (${contentPositionMs})`;
  return rig.callsOf('onPositionDiscontinuity').map(([from, to, reason]) => `${reason}: ${show(from)} > ${show(to)}`);
}

export const adStates = ({ player }) =>
  player
    .getCurrentTimeline()
    .getPeriod(player.getCurrentPeriodIndex())
    .adPlaybackState.adGroups.map(({ ads }) => ads.map(({ state }) => state));

export const streamOf = (bytes) => new Blob([bytes]).stream();

/** The first channel of `bytes`, and a function that gives that of a source played at the same rate. */
export async function reference(bytes) {
  const media = await openMedia(bytes);
  const { sampleRate, channelCount } = media.tracks.find(({ type }) => type === 'audio').format;
  media.close();
  async function render(source) {
    const audioOutput = new PullAudioOutput({ sampleRate, channelCount });
    const rig = await new PlayerRig({ audioOutput }).start([source]);
    const frames = [];
    for await (const { planes } of audioOutput) frames.push(...planes[0]);
    rig.player.release();
    return frames;
  }
  return { sampleRate, render, frames: await render(createMediaSource(bytes)) };
}

export const largestDifference = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
