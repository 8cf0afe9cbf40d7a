import { expect, it } from 'vitest';
import { folderWith, runCommand } from '../support/command.js';
import { MANIFESTS, MEDIA, site } from '../support/sites.js';

const MULTIVARIANT = `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="日本語",LANGUAGE="ja",DEFAULT=YES,URI="ja.m3u8"
#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="\x1b[2J",URI="en.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=800000,CODECS="avc1.64001f,mp4a.40.2",RESOLUTION=640x360,AUDIO="a"
a.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=64000
low.m3u8
`;

it('lists the variants and renditions of a live stream, whatever its name', async () => {
  const { origin } = await site({ show: MULTIVARIANT, 'a.m3u8': MANIFESTS['a.m3u8']().replace('#EXT-X-ENDLIST', '') });
  const { status, stdout } = await runCommand(['probe', `${origin}/show`]);
  expect(status).toBe(0);
  expect(stdout.split('\n').slice(1)).toEqual([
    'Container  HLS',
    'Live       yes',
    'Window     0:02.000',
    'Segments   2, target 0:01.000',
    '',
    'Variant  Codecs                 Details                       URI',
    '0        avc1.64001f,mp4a.40.2  640x360, 800 kb/s, audio "a"  a.m3u8',
    '1        -                      64 kb/s                       low.m3u8',
    '',
    'Rendition  Group  Details                URI',
    'audio      a      ja, "日本語", default  ja.m3u8',
    'subtitles  s      "\\u001b[2J"            en.m3u8',
    '',
  ]);
});

it.each([
  ['a.m3u8', { containerName: 'HLS', tracks: [{ type: 'audio', format: { sampleRate: 1000 } }] }],
  ['a.mpd', { containerName: 'DASH', periods: [{ representations: [{ format: { id: 'a', bitrate: 32000 } }] }] }],
])('gives %s as JSON', async (name, expected) => {
  const cwd = folderWith({ ...MEDIA, [name]: MANIFESTS[name]() });
  const { stdout } = await runCommand(['probe', name, '--json'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ isLive: false, durationUs: 2_000_000, ...expected });
});

it('reads a manifest from standard input, and follows nothing in it', async () => {
  const { origin, requests } = await site({});
  const input = MULTIVARIANT.replace('\na.m3u8', `\n${origin}/a.m3u8`);
  const { status, stdout } = await runCommand(['probe', '-', '--json'], { input });
  expect([status, JSON.parse(stdout).variants.length, requests.length]).toEqual([0, 2, 0]);
});

it('lists the variants although the first is missing', async () => {
  const result = await runCommand(['probe', 'all.m3u8'], { cwd: folderWith({ 'all.m3u8': MULTIVARIANT }) });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^exowasm: all\.m3u8: .*no such file/) });
  expect(result.stdout).toContain('low.m3u8');
});
