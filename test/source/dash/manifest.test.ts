import { pathToFileURL } from 'node:url';
import { createDataSourceFactory, RoleFlag } from 'exowasm';
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { box, u32 } from '../../extractors/mp4/build-mp4.js';
import { folderWith, runCommand } from '../../support/command.js';
import {
  audioSet,
  byNumber,
  byTime,
  createPeriod,
  DashRig,
  HOST,
  INIT,
  mpd,
  onDemand,
  segment,
} from '../../support/dash.js';
import { serve } from '../../support/data-sources.js';
import { render } from '../../support/sound-rig.js';

/** The first period, driven without a player. */
async function openPeriod(text, files = { init: INIT, n0: segment(0) }) {
  const clock = new FakeClock();
  const entries = Object.entries({ 'a.mpd': text, ...files }).map(([name, bytes]) => [HOST + name, Buffer.from(bytes)]);
  const period = await createPeriod({ clock, data: new FakeDataSet(Object.fromEntries(entries)) });
  await period.prepare(0);
  return period;
}

async function samplesOf(period, group, positionUs = 0) {
  const [stream] = period.selectTracks([{ group, trackIndices: [0] }]);
  period.seekToUs(positionUs);
  while (!period.isLoadingFinished) await period.load({ playbackPositionUs: positionUs, playbackSpeed: 1 });
  const samples = [];
  for (let sample; (sample = stream.peek()); stream.advance())
    samples.push([sample.timeUs, String(Buffer.from(sample.data))]);
  return samples;
}

describe('tracks', () => {
  it('carry what the manifest says of them', async () => {
    const set = audioSet(
      `<Label>Caf&#xe9;</Label><Role schemeIdUri="urn:mpeg:dash:role:2011" value="commentary"/>
      <Accessibility schemeIdUri="urn:tva:metadata:cs:AudioPurposeCS:2007" value="1"/>
      <AudioChannelConfiguration schemeIdUri="tag:dolby.com,2014:dash:audio_channel_configuration:2011" value="FA01"/>
      <ContentProtection schemeIdUri="urn:mpeg:dash:mp4protection:2011" value="cbcs" cenc:default_KID="AB-CD"/>
      <ContentProtection schemeIdUri="urn:uuid:12-34"><cenc:pssh>AQI=</cenc:pssh></ContentProtection>${byNumber()}`,
      'lang="ger" audioSamplingRate="48000"',
    );
    expect((await openPeriod(onDemand(1, set))).trackGroups[0].formats[0]).toMatchObject({
      label: 'Café',
      language: 'de',
      roleFlags: RoleFlag.COMMENTARY | RoleFlag.DESCRIBES_VIDEO,
      channelCount: 8,
      sampleRate: 48000,
      drmInitData: {
        schemeType: 'cbcs',
        defaultKeyId: 'abcd',
        schemeDatas: [{ uuid: '12-34', data: Uint8Array.of(1, 2) }],
      },
    });
  });

  it('are grouped where sets switch together, with captions, and without trick play or thumbnails', async () => {
    const video = (id, body, type = 'mimeType="video/mp4" codecs="avc1.4d401e"') =>
      `<AdaptationSet id="${id}" ${type}>${body}${byNumber()}<Representation id="v${id}"/></AdaptationSet>`;
    const sets = [
      video(1, '<Accessibility schemeIdUri="urn:scte:dash:cc:cea-608:2015" value="CC1=eng;CC3=spa"/>'),
      video(2, '<SupplementalProperty schemeIdUri="urn:mpeg:dash:adaptation-set-switching:2016" value="1"/>'),
      video(3, '<EssentialProperty schemeIdUri="http://dashif.org/guidelines/trickmode" value="1"/>'),
      video(4, '', 'mimeType="image/jpeg"'),
      video(5, '', 'mimeType="application/mp4" codecs="stpp.ttml.im1t"'),
    ];
    const { trackGroups } = await openPeriod(onDemand(1, sets.join('')));
    expect(trackGroups.map(({ formats }) => formats)).toMatchObject([
      [{ id: 'v1' }, { id: 'v2' }],
      [{ accessibilityChannel: 1, language: 'en' }],
      [{ accessibilityChannel: 3, language: 'es' }],
      [{ sampleMimeType: 'application/ttml+xml' }],
    ]);
  });

  it('give a side file as one sample, also after a seek', async () => {
    const set =
      '<AdaptationSet mimeType="text/vtt"><Representation><BaseURL>s.vtt</BaseURL></Representation></AdaptationSet>';
    const period = await openPeriod(onDemand(60, set), { 's.vtt': 'WEBVTT' });
    expect(await samplesOf(period, period.trackGroups[0], 30e6)).toEqual([[0, 'WEBVTT']]);
  });

  it('give the events of the segments and of the manifest', async () => {
    const emsg = box('emsg', u32(0), 'urn:a\0v\0', u32(1000, 250, 0, 1), 'in band');
    const events = `<EventStream schemeIdUri="urn:b" timescale="10"><Event presentationTime="7">two</Event>
      <Event presentationTime="3" contentEncoding="base64">b25l</Event></EventStream>`;
    const text = onDemand(1, events + audioSet(`<InbandEventStream schemeIdUri="urn:a"/>${byNumber()}`));
    const period = await openPeriod(text, { init: INIT, n0: segment(0, 1000, { before: [emsg] }) });
    const [, inBand, listed] = period.trackGroups;
    expect(await samplesOf(period, inBand)).toEqual([[250_000, expect.stringMatching(/^urn:a.*in band$/)]]);
    expect(await samplesOf(period, listed)).toEqual([
      [300_000, expect.stringMatching(/^urn:b.*one$/)],
      [700_000, expect.stringMatching(/^urn:b.*two$/)],
    ]);
  });
});

describe('a bad manifest', () => {
  it.each([
    [onDemand(1).replace('</Period>', ''), /line 4: <\/MPD> does not close the <Period> of line 3/],
    [onDemand('x'), /line 2: <MPD> has mediaPresentationDuration="PTxS"/],
    [onDemand(1, audioSet(byTime('<S t="0"/>'))), /line 3: <S> needs/],
    [onDemand(1, audioSet(byNumber().replace('duration="1000"', 'duration="0"'))), /<SegmentTemplate> has neither/],
    [onDemand(1, audioSet(byNumber().replace('timescale="1000"', 'timescale="0"'))), /timescale="0"/],
    [onDemand(1, audioSet('')), /<Representation> names no segments/],
    [mpd('', `<Period>${audioSet(byNumber())}</Period>`), /<Period> has no end/],
    [mpd('', ''), /has no Period/],
    ['<html><body>Sign in</body></html>', /<html> stands where <MPD> should/],
    [Buffer.alloc(5000, 1), /neither an MPD nor media/],
  ])('is error 3002 with its place: %#', async (text, message) => {
    const rig = new DashRig(text);
    await rig.playAll();
    expect(rig.error).toMatchObject({ errorCode: 3002, message: expect.stringMatching(message) });
  });

  it('is error 3002 wherever it is cut', async () => {
    const text = onDemand(1);
    for (let length = 0; length < text.length; length += 7) {
      await expect(openPeriod(text.slice(0, length))).rejects.toMatchObject({ errorCode: 3002 });
    }
  });

  it('cannot define entities', async () => {
    const doctype = '<!DOCTYPE MPD [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>';
    const text = onDemand(1, audioSet(`<Label>&b;<![CDATA[<&amp;>]]></Label>${byNumber()}`)).replace(
      '<MPD',
      `${doctype}<MPD`,
    );
    expect((await openPeriod(text)).trackGroups[0].formats[0].label).toBe('&b;<&amp;>');
  });

  it('from the network cannot lead to a local file', async () => {
    const folder = folderWith({ init: INIT, n0: segment(0) });
    const base = `${pathToFileURL(folder)}/`;
    const texts = [
      onDemand(1, `<BaseURL>${base}</BaseURL>${audioSet(byNumber())}`),
      onDemand(1, audioSet(byNumber().replace('"init"', `"${base}init"`))),
      onDemand(1, audioSet(byNumber().replace('"n$', `"${base}n$`))),
      mpd('type="dynamic"', `<Location>${base}n0</Location><Period>${audioSet(byNumber())}</Period>`),
    ];
    for (const text of texts) {
      const { url } = await serve(({ url }, response) => response.end(url.endsWith('init') ? INIT : text));
      await expect(render([`${url}.mpd`])).rejects.toMatchObject({ errorCode: 2006 });
    }
  });
});

describe('a stalled server', () => {
  it.each(['.mpd', 'n0'])('ends in a time-out, at %s', async (name) => {
    const { url } = await serve(({ url }, response) => {
      if (url.endsWith(name)) response.write('<');
      else response.end(url.endsWith('init') ? INIT : onDemand(1));
    });
    const clock = new FakeClock();
    const timer = setInterval(() => clock.advanceUs(500_000), 10);
    onTestFinished(() => clearInterval(timer));
    const played = render([`${url}.mpd`], { clock, dataSourceFactory: createDataSourceFactory({ clock }) });
    await expect(played).rejects.toMatchObject({ errorCode: 2002 });
  });
});

it('renders a manifest on disk from the command line, in the format of its sound', async () => {
  const cwd = folderWith({ stream: onDemand(2), init: INIT, n0: segment(0), n1: segment(1000) });
  const { stdout } = await runCommand(['render', 'stream', '-o', 'out.wav'], { cwd });
  expect(stdout).toMatch(/0:02.000, 1000 Hz, mono/);
});

it('gives the samples of a whole file whose length nothing states, also after a seek', async () => {
  const text = mpd('type="static"', `<Period>${audioSet('<BaseURL>whole</BaseURL>')}</Period>`);
  const period = await openPeriod(text, { whole: Buffer.concat([INIT, segment(0), segment(1000)]) });
  const [group] = period.trackGroups;
  const lastTimeUs = (await samplesOf(period, group)).at(-1)[0];

  expect(lastTimeUs).toBeGreaterThan(1_500_000);
  expect((await samplesOf(period, group, 1_500_000)).at(-1)[0]).toBe(lastTimeUs);
});
