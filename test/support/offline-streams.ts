import { fixtureBytes } from './fixtures.js';

const PLAYLIST = Buffer.from(fixtureBytes('hls/fragments.m3u8')).toString();
const TRACKS = [
  ['low', 16_000, 'en'],
  ['high', 64_000, 'en'],
  ['german', 32_000, 'de'],
];

const rangeOf = ([, length, start]) => `${start}-${+start + +length - 1}`;
const [INIT, ...SEGMENTS] = [...PLAYLIST.matchAll(/(\d+)@(\d+)/g)].map(rangeOf);

const representation = ([name, bandwidth]) => `
  <Representation id="${name}" bandwidth="${bandwidth}" codecs="mp4a.40.2">
    <BaseURL>${name}/fragments.m4s</BaseURL>
    <SegmentList timescale="1000" duration="1024">
      <Initialization range="${INIT}"/>${SEGMENTS.map((range) => `<SegmentURL mediaRange="${range}"/>`).join('')}
    </SegmentList>
  </Representation>`;

const adaptationSet = (language) => `
  <AdaptationSet mimeType="audio/mp4" lang="${language}">
    ${TRACKS.filter((track) => track[2] === language)
      .map(representation)
      .join('')}
  </AdaptationSet>`;

/** The same four seconds as a file, and in the folder of each track of an HLS and a DASH stream. */
export function offlineStreams() {
  const files = {
    'song.m4a': fixtureBytes('hls/fragments.m4s'),
    'show.m3u8': `#EXTM3U\n${TRACKS.slice(0, 2)
      .map(([name, bandwidth]) => `#EXT-X-STREAM-INF:BANDWIDTH=${bandwidth},CODECS="mp4a.40.2"\n${name}/list.m3u8\n`)
      .join('')}`,
    'show.mpd': `<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" type="static" mediaPresentationDuration="PT4.2S">
      <Period>${adaptationSet('en')}${adaptationSet('de')}</Period></MPD>`,
  };
  for (const [name] of TRACKS) {
    files[`${name}/list.m3u8`] = PLAYLIST;
    files[`${name}/fragments.m4s`] = files['song.m4a'];
  }
  return files;
}
