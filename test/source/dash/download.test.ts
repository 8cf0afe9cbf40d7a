import { Cancellation } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { expect, it } from 'vitest';
import { listDashSegments } from '../../../src/source/dash/dash-segment-lister.js';
import { join, sidx } from '../../extractors/mp4/build-mp4.js';
import { audioSet, byNumber, DashRig, HOST, INIT, mpd, MPD_URI, onDemand, segment } from '../../support/dash.js';

const parts = [segment(5000), segment(6000)];
const index = sidx(parts, { startSecond: 5 });
const FILE = join(INIT, index, parts);
const placeOf = ({ uri, position, lengthBytes }) => `${uri} ${position} ${lengthBytes}`;

function list(text) {
  const context = { clock: new FakeClock(), dataSourceFactory: new FakeDataSet({ [`${HOST}file`]: FILE }).factory };
  const choose = (groups) => new Set([groups.at(-1).formats[0]]);
  return listDashSegments(context, { uri: MPD_URI, text, choose }, new Cancellation());
}

it('lists just what playing the chosen tracks loads, and leaves the others out of the manifest', async () => {
  const other = audioSet(`<BaseURL>other/</BaseURL>${byNumber()}`);
  const range = `${INIT.length}-${INIT.length + index.length - 1}`;
  const indexed = audioSet(`<BaseURL>file</BaseURL><SegmentBase presentationTimeOffset="5" indexRange="${range}"/>`);
  const { text, specs } = await list(
    mpd(
      '',
      `<Period duration="PT2S">${other}${audioSet(byNumber())}</Period><Period duration="PT2S">${other}${indexed}</Period>`,
    ),
  );
  const rig = new DashRig((uri) => ({ [MPD_URI]: text, [`${HOST}file`]: FILE })[uri]);
  expect(await rig.playAll()).toBe('0-2000 5000-7000');
  expect(specs.map(placeOf)).toEqual(rig.data.requests.slice(1).map(placeOf));
});

it('leaves out a last segment that only rounding calls for', async () => {
  expect((await list(onDemand(1.02))).specs.map(({ uri }) => uri)).toEqual([`${HOST}init`, `${HOST}n0`]);
});

it('refuses a live stream', async () => {
  const live = mpd('type="dynamic"', `<Period>${audioSet(byNumber())}</Period>`);
  await expect(list(live)).rejects.toMatchObject({ errorCode: 3004 });
});
