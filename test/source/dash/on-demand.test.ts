import { ClippingMediaSource, createMediaSource, HttpStatusError, MergingMediaSource, SeekParameters } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { box, join, sidx, zeros } from '../../extractors/mp4/build-mp4.js';
import {
  audioSet,
  byNumber,
  byTime,
  DashRig,
  HOST,
  INIT,
  metered,
  mpd,
  MPD_URI,
  onDemand,
  segment,
  spansOf,
} from '../../support/dash.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { peakOf, render } from '../../support/sound-rig.js';
import { FakeDataSet } from 'exowasm/testing';

const parts = Array.from({ length: 10 }, (_, second) => segment(1000 * second));
const index = sidx(parts);
const FILE = join(INIT, index, parts);
const INDEXED = `<BaseURL>file</BaseURL><SegmentBase indexRange="${INIT.length}-${INIT.length + index.length - 1}"/>`;
const withFile = (text) => (uri) => (uri === MPD_URI ? text : uri.endsWith('/file') ? FILE : undefined);

describe('segments', () => {
  const list = `<SegmentList duration="1"><Initialization sourceURL="init"/>${[0, 1, 2].map((n) => `<SegmentURL media="n${n}"/>`).join('')}</SegmentList>`;

  it.each([
    ['a template by number', byNumber()],
    ['a timeline', byTime('<S d="1000" r="1"/><S d="1000"/>')],
    ['repeats to the end', byTime('<S t="0" d="1000" r="-1"/>')],
    ['repeats up to the next entry', byTime('<S t="0" d="1000" r="-1"/><S t="2000" d="1000"/>')],
    ['a trillion repeats', byTime('<S d="1000" r="1000000000000"/>')],
    ['a list', list],
    ['a sidx box', INDEXED],
    ['a plain file', '<BaseURL>file</BaseURL>'],
  ])('come from %s', async (_name, body) => {
    const rig = new DashRig(withFile(mpd('', `<Period duration="PT3S">${audioSet(body)}</Period>`)));
    expect(await rig.playAll()).toBe('0-3000');
    expect([rig.error, rig.player.getDuration(), rig.data.openCount]).toEqual([undefined, 3000, 0]);
  });

  it('are named with every identifier, and with times beyond 2 ** 53', async () => {
    const time = '17000000000000001';
    const template = `<SegmentTemplate timescale="10000000" presentationTimeOffset="${time}" initialization="init"
      media="$RepresentationID$/$Bandwidth$-$Number%04d$-$Time$$$?a=1&amp;b=2&c"><SegmentTimeline>
      <S t="${time}" d="10000000" r="1"/></SegmentTimeline></SegmentTemplate>`;
    const rig = new DashRig(onDemand(2, audioSet(template)));
    await rig.playAll([{ uri: MPD_URI, startPositionMs: 1500 }]);
    expect(rig.uris.at(-1)).toBe('a/32000-0002-17000000010000001$?a=1&b=2&c');
  });

  it('come from the cues of WebM', async () => {
    const file = Buffer.from(fixtureBytes('matroska/opus.webm'));
    const [cluster, cues] = [file.indexOf('1f43b675', 0, 'hex'), file.lastIndexOf('1c53bb6b', undefined, 'hex')];
    const set = `<AdaptationSet mimeType="audio/webm" codecs="opus"><Representation><BaseURL>w</BaseURL>
      <SegmentBase indexRange="${cues}-${file.length - 1}"><Initialization range="0-${cluster - 1}"/></SegmentBase>
      </Representation></AdaptationSet>`;
    const data = new FakeDataSet({ [MPD_URI]: Buffer.from(onDemand(10, set)), [`${HOST}w`]: file });
    const options = { dataSourceFactory: data.factory, sampleRate: 48000 };
    expect(await render([MPD_URI], options)).toEqual(await render([`${HOST}w`], options));
  });

  it('start at a seek, with one request for the headers and the index', async () => {
    const rig = new DashRig(withFile(onDemand(10, audioSet(INDEXED))));
    expect(await rig.playAll([{ uri: MPD_URI, startPositionMs: 9345 }])).toBe('9345-10000');
    const early = rig.data.requests.slice(1).filter(({ position }) => position < FILE.length / 2);
    expect(early).toMatchObject([{ position: 0, lengthBytes: INIT.length + index.length }]);
  });

  it('serve as key frames for a seek', async () => {
    const rig = await new DashRig(onDemand(300)).start([MPD_URI]);
    rig.player.setSeekParameters(SeekParameters.PREVIOUS_SYNC);
    rig.player.seekTo(200_700);
    expect(spansOf(await rig.pull(100))).toBe('200000-200100');
  });

  it('play a tenth of a second past a duration that may be rounded, and no more', async () => {
    const timeline = audioSet(byTime('<S d="1000" r="9"/>'));
    expect(await new DashRig(onDemand(2.9, timeline)).playAll()).toBe('0-3000');
    expect(await new DashRig(onDemand(2.5, timeline)).playAll()).toBe('0-2600');
    expect(await new DashRig(onDemand(3, timeline)).playAll()).toBe('0-3000');
  });

  it('count from the first where a recording starts late', async () => {
    const rig = new DashRig(onDemand(52, audioSet(byTime('<S t="50000" d="1000" r="1"/>'))));
    expect([await rig.playAll(), rig.player.getDuration()]).toEqual(['50000-52000', 2000]);
  });

  it.each([50_000, 1000])('all play where a recording starts at %i ms and states only its length', async (startMs) => {
    const rig = new DashRig(onDemand(3, audioSet(byTime(`<S t="${startMs}" d="1000" r="2"/>`))));
    expect([await rig.playAll(), rig.player.getDuration()]).toEqual([`${startMs}-${startMs + 3000}`, 3000]);
  });

  /** A list that says 1 s for each, of segments between `cutsMs`. */
  function roughList(cutsMs) {
    const urls = cutsMs.slice(1).map((_, n) => `<SegmentURL media="s${n}"/>`);
    const body = `<SegmentList duration="1"><Initialization sourceURL="init"/>${urls.join('')}</SegmentList>`;
    return new DashRig((uri) => {
      if (uri === MPD_URI) return onDemand(cutsMs.at(-1) / 1000, audioSet(body));
      const n = /s(\d+)$/.exec(uri)?.[1];
      return n && segment(cutsMs[n], cutsMs[+n + 1] - cutsMs[n]);
    });
  }

  it('include the last of a list, which starts sooner than its number says', async () => {
    expect(await roughList([0, 900, 1900, 2900, 3000]).playAll()).toBe('0-3000');
  });

  it.each([0, 2200, 4400, 5500, 6200])('of a list that are longer than stated play from %i ms', async (startMs) => {
    const rig = roughList([0, 1500, 3000, 4500, 6000, 6500]);
    expect(await rig.playAll([{ uri: MPD_URI, startPositionMs: startMs }])).toBe(`${startMs}-6500`);
  });

  it.each([
    [23_000, ['n2', 'n1', 'n2', 'n3']],
    [27_000, ['n2', 'n3']],
  ])('that start later than their numbers say play from %i ms', async (startMs, uris) => {
    const cutsMs = [0, 12_000, 24_000, 34_000, 40_000];
    const manifest = onDemand(40, audioSet(byNumber().replace('duration="1000"', 'duration="10000"')));
    const rig = new DashRig((uri) => {
      const n = /n(\d+)$/.exec(uri)?.[1];
      return uri === MPD_URI ? manifest : n && segment(cutsMs[n], cutsMs[+n + 1] - cutsMs[n]);
    });
    expect(await rig.playAll([{ uri: MPD_URI, startPositionMs: startMs }])).toBe(`${startMs}-40000`);
    expect(rig.uris.filter((uri) => uri.startsWith('n'))).toEqual(uris);
  });

  it('come as MPEG-TS, with sound among the pictures', async () => {
    const set = `<AdaptationSet mimeType="video/mp2t" codecs="avc1.4d401e,mp4a.40.2"><Representation>
      <SegmentList duration="10"><SegmentURL media="s"/></SegmentList></Representation></AdaptationSet>`;
    const data = new FakeDataSet({
      [MPD_URI]: Buffer.from(onDemand(10, set)),
      [`${HOST}s`]: fixtureBytes('ts/h264-aac.ts'),
    });
    const options = { dataSourceFactory: data.factory, sampleRate: 48000 };
    const [[streamed], [plain]] = [await render([MPD_URI], options), await render([`${HOST}s`], options)];
    expect(peakOf(streamed)).toBeGreaterThan(0.1);
    expect(peakOf(streamed)).toBeCloseTo(peakOf(plain), 1);
  });

  it('may lack a last one that only rounding calls for, but no other', async () => {
    const without = (name, seconds) =>
      new DashRig((uri) => (uri === MPD_URI ? onDemand(seconds) : uri.endsWith(name) ? false : undefined));
    const [rounded, broken] = [without('n2', 2.04), without('n2', 3)];
    expect([await rounded.playAll(), rounded.error]).toEqual(['0-2000', undefined]);
    expect([await broken.playAll(), broken.error.errorCode]).toEqual(['0-2000', 2005]);
  });
});

const TWO_PERIODS = mpd(
  'mediaPresentationDuration="PT2.75S"',
  `<Period duration="PT1.55S">${audioSet(byNumber())}</Period>
   <Period>${audioSet(byTime('<S t="7000" d="1000" r="5"/>', 'presentationTimeOffset="7230"'))}</Period>`,
);

describe('periods', () => {
  it('are cut to their durations and joined without a gap', async () => {
    const rig = new DashRig(TWO_PERIODS);
    expect(await rig.playAll()).toBe('0-1550 7230-8430');
    expect(rig.uris).toEqual(['a.mpd', 'init', 'n0', 'n1', 'init', 't7000', 't8000']);
  });

  it('play in playlists and clips', async () => {
    const rig = new DashRig(TWO_PERIODS);
    const clip = { uri: MPD_URI, clipping: { startPositionMs: 1111, endPositionMs: 2000 } };
    expect(await rig.playAll([clip, MPD_URI, clip])).toBe('1111-1550 7230-7680 0-1550 7230-8430 1111-1550 7230-7680');
  });

  it('play in merges', async () => {
    const rig = new DashRig(onDemand(3));
    const merged = new MergingMediaSource([createMediaSource(MPD_URI), createMediaSource('a')]);
    expect(await rig.playAll([new ClippingMediaSource(merged, { startPositionUs: 250_000 })])).toBe('250-3000');
    expect(rig.player.getCurrentTracks().groups).toHaveLength(2);
  });
});

describe('the network', () => {
  it('falls back to the next base URL, and stays there', async () => {
    const bases =
      '<BaseURL dvb:priority="2">https://two.test/</BaseURL><BaseURL dvb:priority="1">https://one.test/</BaseURL>';
    const rig = new DashRig((uri) => {
      if (uri === 'https://one.test/n1') throw new HttpStatusError(404);
      return uri === MPD_URI ? onDemand(3, bases + audioSet(byNumber())) : undefined;
    });
    expect(await rig.playAll()).toBe('0-3000');
    expect(rig.uris.filter((uri) => /n\d/.test(uri))).toEqual([
      'https://one.test/n0',
      'https://two.test/n1',
      'https://two.test/n2',
    ]);
  });

  it('falls back for an index too', async () => {
    const text = onDemand(10, `<BaseURL>one/</BaseURL><BaseURL>two/</BaseURL>${audioSet(INDEXED)}`);
    const rig = new DashRig((uri) => {
      if (uri.includes('/one/')) throw new HttpStatusError(403);
      return withFile(text)(uri);
    });
    expect(await rig.playAll()).toBe('0-10000');
  });

  it('is followed down and up again, without a gap or a repeat', async () => {
    const set = audioSet(
      `${byNumber().replace('n$', '$RepresentationID$/n$')}<Representation id="low" bandwidth="100000"/><Representation id="high" bandwidth="800000"/>`,
    );
    const serve = (uri) => {
      const [, name, number] = /(low|high)\/n(\d+)/.exec(uri) ?? [];
      if (!name) return uri === MPD_URI ? onDemand(400, set) : undefined;
      const padding = box('free', zeros(name === 'high' ? 96_000 : 8000));
      return segment(1000 * number, 1000, { sign: name === 'high' ? 1 : -1, before: [padding] });
    };
    let bitrate = 4_000_000;
    const data = { chunkBytes: () => 16_000, delayUs: () => (16_000 * 8e6) / bitrate };
    const rig = new DashRig(serve, { data, dataSourceFactory: () => metered(rig.data.factory()) });
    await rig.start([MPD_URI]);
    const fast = await rig.listen(40_000, 25);
    bitrate = 500_000;
    const slow = await rig.listen(130_000, 125);
    bitrate = 4_000_000;
    const again = await rig.listen(90_000, 25);
    expect(spansOf([...fast, ...slow, ...again])).toBe('0-260000');
    expect([fast.at(-1) > 0, slow.some((frame) => frame < 0), again.at(-1) > 0]).toEqual([true, true, true]);
  });
});
