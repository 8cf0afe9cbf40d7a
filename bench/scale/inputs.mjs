// Inputs of any size. Containers are written with the tests' builders.
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';

function importTypeScript(path) {
  const { code } = transformSync(readFileSync(new URL(`../../test/${path}`, import.meta.url), 'utf8'), {
    loader: 'ts',
  });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

const mp4 = await importTypeScript('extractors/mp4/build-mp4.ts');
const mkv = await importTypeScript('extractors/matroska/build-matroska.ts');
const { floatWav } = await importTypeScript('support/wav.ts');

export const SAMPLE_RATE = 8000;
export const CUE_MS = 20;
export const SEGMENT_SECONDS = 2;

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => times(count, make).join('\n');

export const wav = (durationMs) => floatWav([new Float32Array((durationMs * SAMPLE_RATE) / 1000)], SAMPLE_RATE);

export function hlsPlaylist(count, { firstNumber = 0, isLive = false } = {}) {
  const segments = lines(count, (index) => {
    const date = new Date((firstNumber + index) * SEGMENT_SECONDS * 1000).toISOString();
    return `#EXT-X-PROGRAM-DATE-TIME:${date}\n#EXTINF:${SEGMENT_SECONDS},\nsegment-${firstNumber + index}.aac`;
  });
  const head = `#EXTM3U\n#EXT-X-TARGETDURATION:${SEGMENT_SECONDS}\n#EXT-X-MEDIA-SEQUENCE:${firstNumber}`;
  return Buffer.from(`${head}\n${segments}\n${isLive ? '' : '#EXT-X-ENDLIST'}`);
}

export function dashManifest({ periodCount = 1, segmentCount }) {
  const period = `<Period duration="PT${segmentCount * SEGMENT_SECONDS}S">
<AdaptationSet mimeType="audio/mp4" codecs="mp4a.40.2">
<SegmentTemplate timescale="1000" initialization="init.mp4" media="$Time$.m4s"><SegmentTimeline>
${lines(segmentCount, (index) => `<S d="${SEGMENT_SECONDS * 1000 + (index % 2 ? -5 : 5)}"/>`)}
</SegmentTimeline></SegmentTemplate>
${lines(4, (index) => `<Representation id="${index}" bandwidth="${64_000 << index}"/>`)}
</AdaptationSet></Period>`;
  return Buffer.from(`<MPD type="static">${period.repeat(periodCount)}</MPD>`);
}

const clock = (index) => new Date(index * CUE_MS).toISOString().slice(11, 23);
const timing = (index) => `${clock(index)} --> ${clock(index + 1)}`;
const ssaTimes = (index) => [index, index + 1].map((at) => clock(at).slice(1, -1)).join();

export const SUBTITLES = {
  SubRip: (count) => lines(count, (i) => `${i + 1}\n${timing(i).replaceAll('.', ',')}\nLine <i>${i}</i>\n`),
  WebVTT: (count) => `WEBVTT\n\n${lines(count, (i) => `${timing(i)} line:90%\nLine <i>${i}</i>\n`)}`,
  SSA: (count) =>
    `[Script Info]\n[Events]\nFormat: Start, End, Text\n${lines(count, (i) => `Dialogue: ${ssaTimes(i)},Line {\\i1}${i}`)}`,
  TTML: (count) =>
    `<tt><body><div>${lines(count, (i) => `<p begin="${clock(i)}" end="${clock(i + 1)}">Line <span>${i}</span></p>`)}</div></body></tt>`,
};

export function mp4Table(count) {
  const sizes = mp4.box('stsz', mp4.u32(0, 0, count), Buffer.alloc(4 * count, mp4.u32(4)));
  return mp4.plainMp4([{ count, data: mp4.zeros(4 * count), tables: () => ({ sizes }) }]);
}

export const mp4Fragments = (count) => Buffer.concat([mp4.initSegment(), ...mp4.fragments(count)]);

const MKV_HEAD = [mkv.info(1000), mkv.tracks(mkv.videoTrack(1))];
const clusterAt = (second) => mkv.cluster(1000 * second, mkv.block([Buffer.alloc(4)]));

export function matroskaCues(count) {
  const cues = (start) =>
    mkv.element(
      mkv.Id.CUES,
      times(count, (second) => {
        const position = mkv.integer(0xf1, start + second * clusterAt(0).length);
        return mkv.element(0xbb, mkv.integer(0xb3, 1000 * second), mkv.element(0xb7, mkv.integer(0xf7, 1), position));
      }),
    );
  const head = mkv.bytesOf(mkv.info(1000 * count), MKV_HEAD[1]);
  return mkv.file(head, cues(head.length + cues(0).length), times(count, clusterAt));
}

export function matroskaTags(count) {
  const tag = (i) => mkv.element(0x7373, mkv.element(0x67c8, mkv.element(0x45a3, `KEY${i}`), mkv.element(0x4487, 'v')));
  return mkv.file(MKV_HEAD, mkv.element(mkv.Id.TAGS, times(count, tag)), clusterAt(0));
}

export function matroskaChapters(count) {
  const atom = (i) => mkv.element(0xb6, mkv.integer(0x91, 1e4 * i), mkv.element(0x80, mkv.element(0x85, `Part ${i}`)));
  return mkv.file(MKV_HEAD, mkv.element(0x1043a770, mkv.element(0x45b9, times(count, atom))), clusterAt(0));
}

const tags = {
  size: (value) => Buffer.from([21, 14, 7, 0].map((shift) => (value >> shift) & 0x7f)),
  frame: (id, body) => Buffer.concat([Buffer.from(id), tags.size(body.length), Buffer.alloc(2), body]),
};

export const fixture = (name) => readFileSync(new URL(`../../fixtures/media/${name}`, import.meta.url));

/** ID3v2.4 chapters before ADTS. */
export function id3Chapters(count) {
  const chapter = (i) =>
    tags.frame(
      'CHAP',
      mp4.join(`c${i}\0`, mp4.u32(i, i + 1, -1, -1), tags.frame('TIT2', Buffer.from(`\x03Part ${i}`))),
    );
  const frames = Buffer.concat(times(count, chapter));
  return mp4.join('ID3\x04\0\0', tags.size(frames.length), frames, fixture('adts/mono.aac'));
}
