import { createPlayer, PullAudioOutput } from 'exowasm';
import { onTestFinished } from 'vitest';
import { INIT, segment, spansOf } from './dash.js';
import { serve, withRanges } from './data-sources.js';
import { collectAudio } from './reading.js';

export const MEDIA = { init: INIT, n0: segment(0), n1: segment(1000) };
export const WHOLE = '0-2000';

/** Manifests of `MEDIA`, with `nameOf` for what they call each file. */
export const MANIFESTS = {
  'a.m3u8': (nameOf = (name) => name) =>
    `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MAP:URI="${nameOf('init')}"\n` +
    `#EXTINF:1,\n${nameOf('n0')}\n#EXTINF:1,\n${nameOf('n1')}\n#EXT-X-ENDLIST\n`,
  'a.mpd': (nameOf = (name) => name) =>
    `<?xml version="1.0"?>\n<MPD mediaPresentationDuration="PT2S">\n<Period><AdaptationSet mimeType="audio/mp4" codecs="fpcm">` +
    `<Representation id="a" bandwidth="32000"><SegmentList duration="1"><Initialization sourceURL="${nameOf('init')}"/>\n` +
    `<SegmentURL media="${nameOf('n0')}"/><SegmentURL media="${nameOf('n1')}"/>\n` +
    `</SegmentList></Representation></AdaptationSet></Period></MPD>\n`,
};

/** Serves `files` by path. A function among them answers by itself. */
export async function site(files) {
  const { url, requests } = await serve((request, response) => {
    const file = files[decodeURIComponent(request.url.split('?')[0].slice(1))];
    if (file === undefined) response.writeHead(404).end();
    else (typeof file === 'function' ? file : withRanges(Buffer.from(file)))(request, response);
  });
  return { origin: new URL(url).origin, requests };
}

/** The spans of media time that an item plays, or its error. */
export async function outcomeOf(item, { onEvent = () => {}, ...options } = {}) {
  const audioOutput = new PullAudioOutput({ sampleRate: 1000, channelCount: 1 });
  const player = createPlayer({ audioOutput, ...options });
  onTestFinished(() => player.release());
  player.addAnalyticsListener({ onEvent });
  player.setMediaItems([item]);
  player.prepare();
  player.play();
  return collectAudio(audioOutput).then(
    ({ planes }) => spansOf(planes[0]),
    (error) => error,
  );
}
