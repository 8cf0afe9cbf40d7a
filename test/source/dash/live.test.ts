import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { HttpStatusError, Player } from 'exowasm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  audioSet,
  byNumber,
  byTime,
  createPeriod,
  DashRig,
  HOST,
  mpd,
  MPD_URI,
  spansOf,
  timeOf,
} from '../../support/dash.js';

const START_MS = Date.UTC(2030, 0, 1);
/** How long the stream has run when the test begins. */
const AGE_MS = 100_000;
const STEADY = { uri: MPD_URI, liveConfiguration: { minPlaybackSpeed: 1, maxPlaybackSpeed: 1 } };
const timing = (scheme, value) => `<UTCTiming schemeIdUri="urn:mpeg:dash:utc:${scheme}:2014" value="${value}"/>`;
const isoOf = (ageMs) => new Date(START_MS + ageMs).toISOString();

const dynamic = (body, attributes = 'minimumUpdatePeriod="PT2S"') =>
  mpd(
    `type="dynamic" availabilityStartTime="${isoOf(0)}" timeShiftBufferDepth="PT20S" suggestedPresentationDelay="PT6S" ${attributes}`,
    body,
  );

/** The segments from `fromMs` to `toMs` that are in the window at `ageMs`. */
function listed(ageMs, fromMs = 0, toMs = Infinity) {
  const edgeMs = Math.floor(ageMs / 1000) * 1000;
  const [startMs, endMs] = [Math.max(fromMs, edgeMs - 20_000), Math.min(toMs, edgeMs)];
  const entries = endMs > startMs ? `<S t="${startMs}" d="1000" r="${(endMs - startMs) / 1000 - 1}"/>` : '';
  return audioSet(byTime(entries, `presentationTimeOffset="${fromMs}"`));
}

const sliding = (ageMs) => dynamic(`<Period id="p" start="PT0S">${listed(ageMs)}</Period>`);

/** A new period each 30 seconds, of which the old ones go. */
function inPeriods(ageMs) {
  const startsMs = [...new Set([ageMs - 20_000, ageMs].map((timeMs) => Math.floor(timeMs / 30_000) * 30_000))];
  const periods = startsMs.map(
    (ms) => `<Period id="${ms}" start="PT${ms / 1000}S">${listed(ageMs, ms, ms + 30_000)}</Period>`,
  );
  return dynamic(periods.join('') + timing('http-iso', 'time'));
}

/** The server refuses segments that are not complete, or long gone. */
function liveRig(manifestAt, { skewMs = 0, ...options } = {}) {
  const ageOf = ({ clock }) => AGE_MS + clock.nowUs() / 1000;
  const rig = new DashRig((uri) => {
    const ageMs = ageOf(rig);
    if (uri.endsWith('.mpd')) return manifestAt(ageMs, uri);
    if (uri.endsWith('/time')) return isoOf(ageMs);
    const [, kind, digits] = /\/([nt])(\d+)$/.exec(uri) ?? [];
    const endMs = (kind === 'n' ? 1000 * digits : +digits) + 1000;
    if (!(endMs > ageMs || endMs < ageMs - 25_000)) return undefined;
    rig.refusedCount++;
    throw new HttpStatusError(404);
  }, options);
  const realNow = Date.now;
  // The rig's own patience goes by this too, so it must keep running.
  const shiftMs = START_MS + AGE_MS + skewMs - realNow();
  Date.now = () => realNow() + shiftMs;
  onTestFinished(() => void (Date.now = realNow));
  return Object.assign(rig, { refusedCount: 0, ageMs: () => ageOf(rig) });
}

async function startLive(rig, item = STEADY) {
  rig.player.setMediaItems([item]);
  rig.player.prepare();
  rig.player.play();
  await vi.waitUntil(() => rig.player.getPlaybackState() !== Player.STATE_BUFFERING, { interval: 5, timeout: 10_000 });
  return rig;
}

function memoryBytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  runInNewContext('gc')();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

describe('a live stream', () => {
  const numbered = (clock) => dynamic(`<Period id="p" start="PT0S">${audioSet(byNumber())}</Period>${clock}`, '');

  it.each([
    ['by number, with a clock that is ahead', () => numbered(timing('http-xsdate', 'time')), 240_000],
    ['in periods, with a clock that is behind', inPeriods, -240_000],
  ])('runs for an hour with flat memory: %s', { timeout: 120_000 }, async (_name, manifestAt, skewMs) => {
    const rig = await startLive(liveRig(manifestAt, { skewMs, bufferMs: 2000, data: { chunkBytes: () => 65_536 } }));
    const sizes = [];
    for (let minute = 0; minute < 60; minute += 10) {
      const fromMs = 94_000 + minute * 60_000;
      expect(spansOf(await rig.listen(600_000, 1000))).toBe(`${fromMs}-${fromMs + 600_000}`);
      rig.events.length = rig.data.requests.length = 0;
      sizes.push(memoryBytes());
    }
    expect(sizes[5] - sizes[1]).toBeLessThan(2_000_000);
    expect([rig.refusedCount, rig.error]).toEqual([0, undefined]);
    expect(rig.player.getCurrentLiveOffset()).toBeCloseTo(6000, -3);
    expect(rig.player.getCurrentTimeline().getPeriodCount()).toBeLessThanOrEqual(2);
  });

  it('shows a window that slides', async () => {
    const rig = await startLive(
      liveRig((ageMs) => sliding(ageMs).replace('</MPD>', `${timing('direct', isoOf(ageMs))}</MPD>`)),
    );
    expect(rig.window).toMatchObject({
      isDynamic: true,
      durationUs: 20e6,
      defaultPositionUs: 14e6,
      windowStartTimeMs: START_MS + 80_000,
      elapsedRealtimeEpochOffsetMs: START_MS + AGE_MS,
      liveConfiguration: { targetOffsetMs: 6000 },
    });
    await rig.listen(10_000);
    expect(rig.window.windowStartTimeMs).toBe(START_MS + 90_000);
    expect(rig.player.getCurrentPosition()).toBeCloseTo(14_000, -3);
  });

  it.each([
    ['the second time server', () => numbered(timing('http-iso', 'gone') + timing('http-iso', 'time'))],
    ['the newest segment', sliding],
  ])('corrects a wrong clock by %s', async (_name, manifestAt) => {
    const rig = await startLive(liveRig(manifestAt, { skewMs: -240_000 }));
    expect(spansOf(await rig.listen(20_000))).toBe('94000-114000');
  });

  it('takes the time from a Date header', async () => {
    const rig = liveRig(() => numbered(timing('http-head', 'time')), { skewMs: 240_000 });
    const prototype = Object.getPrototypeOf(rig.data.factory());
    const { open } = prototype;
    const spy = vi.spyOn(prototype, 'open').mockImplementation(async function (spec) {
      const date = spec.uri.endsWith('/time') ? new Date(START_MS + rig.ageMs()).toUTCString() : undefined;
      return { ...(await open.call(this, spec)), responseHeaders: { date } };
    });
    onTestFinished(() => spy.mockRestore());
    expect(timeOf((await (await startLive(rig)).listen(1000))[0])).toBe(94_000);
  });

  it('follows its Location, outlasts failed updates, and stops asking when stopped', async () => {
    const rig = await startLive(
      liveRig((ageMs) =>
        ageMs > 103_000 && ageMs < 105_000
          ? '<MPD'
          : sliding(ageMs).replace('<Period', '<Location>b.mpd</Location><Period'),
      ),
    );
    expect(spansOf(await rig.listen(15_000))).toMatch(/^9\d+-1\d+$/);
    expect(rig.data.requests.findLast(({ uri }) => uri.endsWith('.mpd')).uri).toBe(`${HOST}b.mpd`);
    rig.player.stop();
    await rig.settle();
    expect(rig.clock.pendingCount).toBe(0);
  });

  it.each([
    ['listed', sliding],
    ['numbered', () => numbered(timing('http-iso', 'time'))],
    ['in periods', inPeriods],
  ])('returns to the edge from behind the window: %s', async (_name, manifestAt) => {
    const rig = await startLive(liveRig(manifestAt));
    rig.player.pause();
    await rig.listen(200_000, 1000);
    rig.player.play();
    const frames = await rig.listen(70_000, 500);
    expect(spansOf(frames)).toMatch(/^94\d{3}-\d+ 29\d{4}-36\d{4}$/);
    expect([rig.error, rig.refusedCount]).toEqual([undefined, 0]);
    expect(rig.ageMs() - timeOf(frames.at(-1))).toBeCloseTo(6500, -3.5);
  });

  it.each([
    ['listed', sliding],
    ['numbered', () => numbered(timing('http-iso', 'time'))],
    ['in periods', inPeriods],
  ])('fails with 1002 for a time that has expired: %s', async (_name, manifestAt) => {
    const rig = liveRig(manifestAt);
    const period = await createPeriod(rig);
    for (let second = 0; second < 60; second++) await rig.settle().then(() => rig.clock.advanceUs(1e6));
    await expect(period.prepare(0)).rejects.toMatchObject({ errorCode: 1002 });
    expect(rig.refusedCount).toBe(0);
  });

  it('ends when its manifest turns static', async () => {
    const ended = mpd('mediaPresentationDuration="PT110S"', `<Period id="p">${listed(110_000)}</Period>`);
    const rig = await startLive(liveRig((ageMs) => (ageMs < 110_000 ? sliding(ageMs) : ended)));
    expect(spansOf(await rig.listen(30_000))).toMatch(/^9\d+-110000$/);
    expect([rig.player.getPlaybackState(), rig.window.isDynamic, rig.window.liveConfiguration]).toEqual([
      Player.STATE_ENDED,
      false,
      undefined,
    ]);
  });

  it('times out when it stops growing', async () => {
    const rig = await startLive(liveRig(() => sliding(AGE_MS)));
    expect(spansOf(await rig.listen(60_000))).toMatch(/^9\d+-100000$/);
    expect(rig.error?.errorCode).toBe(1003);
  });
});
