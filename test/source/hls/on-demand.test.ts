import { ClippingMediaSource, createMediaSource, MergingMediaSource } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { fixtureBytes, fixturePath } from '../../support/fixtures.js';
import {
  BASE,
  bareSegment,
  expectSound,
  HlsRig,
  listed,
  onDemand,
  packedSegment,
  playlist,
  range,
  RATE,
  SEGMENT_FRAMES,
  SEGMENT_MS,
  soundOf,
  variant,
} from '../../support/hls.js';

const FOUR = range(4);
const four = onDemand(listed(FOUR));
const fourSound = await soundOf(FOUR);
/** The fixtures hold 33 frames. */
const song = (await soundOf(range(5))).slice(0, 33 * 1024);
const MUXED = 'CODECS="avc1.64000a,mp4a.40.2",RESOLUTION=32x32';
const groupsOf = (rig, type) => rig.player.getCurrentTracks().groups.filter((group) => group.type === type);

describe('segments', () => {
  it('plays packed audio, and asks for nothing twice', async () => {
    const rig = new HlsRig({ 'main.m3u8': four }).start();
    expectSound(await rig.play(), fourSound);
    expect(rig.requests).toEqual(['main.m3u8', '0.aac', '1.aac', '2.aac', '3.aac']);
    expect(rig.player.getDuration()).toBe(4 * SEGMENT_MS);
  });

  it('plays fragmented MP4 in byte ranges', async () => {
    expectSound(await new HlsRig({}).start('fragments.m3u8').play(), song);
  });

  it('plays transport streams from a path, and finds their tracks', async () => {
    const rig = new HlsRig({}).start([fixturePath('hls/muxed.m3u8')]);
    expectSound((await rig.play()).slice(-30 * 1024), song.slice(-30 * 1024));
    expect(groupsOf(rig, 'video')[0].formats[0].width).toBe(32);
  });

  it.each([
    ['are missing', bareSegment],
    ['wrap', (i) => packedSegment(i, { stampMs: 95_442_000 + i * SEGMENT_MS })],
    ['start anew in each', (i) => packedSegment(i, { stampMs: 0 })],
    ['jump without a tag', (i) => packedSegment(i, { stampMs: i * SEGMENT_MS + (i > 1 ? 3_600_000 : 0) })],
  ])('joins segments whose stamps %s', async (_, segment) => {
    const files = Object.fromEntries(FOUR.map((i) => [`${i}.aac`, segment(i)]));
    expectSound(await new HlsRig({ ...files, 'main.m3u8': four }).start().play(), fourSound);
  });

  it('follows stamps that lag behind the playlist and catch up, as around a still picture', async () => {
    const long = Buffer.concat([packedSegment(1), ...range(24, 2).map(bareSegment)]);
    const main = onDemand('#EXTINF:25.6,', '0.aac', '#EXTINF:1.024,', 'long.aac', listed([26]));
    const rig = new HlsRig({ 'main.m3u8': main, 'long.aac': long }).start();
    expectSound(await rig.play(), await soundOf(range(27)));
  });

  it('goes straight on at a discontinuity', async () => {
    const main = onDemand(listed([0, 1]), '#EXT-X-DISCONTINUITY', listed([5, 6]));
    expectSound(await new HlsRig({ 'main.m3u8': main }).start().play(), await soundOf([0, 1, 5, 6]));
  });

  it('is silent in a gap, and does not ask for it', async () => {
    const rig = new HlsRig({ 'main.m3u8': onDemand(listed([0]), '#EXT-X-GAP', listed([1, 2])) }).start();
    const sound = await rig.play();
    expect(sound.length).toBe(3 * SEGMENT_FRAMES);
    expect(sound.slice(SEGMENT_FRAMES + 1024, 2 * SEGMENT_FRAMES).some(Boolean)).toBe(false);
    expect(rig.requests).not.toContain('1.aac');
  });

  it('seeks to the frame', async () => {
    const rig = new HlsRig({ 'main.m3u8': onDemand(listed(range(200))) }).start();
    await rig.play(1000);
    rig.player.seekTo(197_500);
    expectSound(await rig.play(), (await soundOf(range(10, 190))).slice(197.5 * RATE - 190 * SEGMENT_FRAMES));
  });

  it.each([
    ['TIME-OFFSET=2.5,PRECISE=YES', 2.5 * RATE],
    ['TIME-OFFSET=-1.5', 2 * SEGMENT_FRAMES],
  ])('starts at %s', async (attributes, frame) => {
    const rig = new HlsRig({ 'main.m3u8': onDemand(`#EXT-X-START:${attributes}`, listed(FOUR)) }).start();
    expectSound(await rig.play(), fourSound.slice(frame));
  });
});

describe('variants and renditions', () => {
  const muxed = fixtureBytes('hls/muxed.m3u8');
  const rendition = (type, name, more) =>
    `#EXT-X-MEDIA:TYPE=${type},GROUP-ID="${type}",NAME="${name}",LANGUAGE="${name}",${more}`;

  it('loads only the rendition of sound, and lists the other tracks', async () => {
    const main = playlist(
      rendition('AUDIO', 'de', 'URI="de.m3u8"'),
      rendition('AUDIO', 'en', 'URI="en.m3u8",DEFAULT=YES'),
      rendition('SUBTITLES', 'fr', 'URI="fr.m3u8"'),
      rendition('CLOSED-CAPTIONS', 'es', 'INSTREAM-ID="SERVICE2"'),
      variant('video.m3u8', 900_000, `${MUXED},AUDIO="AUDIO"`),
    );
    const rig = new HlsRig({ 'main.m3u8': main, 'en.m3u8': four }).start();
    expectSound(await rig.play(), fourSound);
    expect(rig.requests.filter((name) => !name.endsWith('.aac'))).toEqual(['main.m3u8', 'en.m3u8']);
    expect(groupsOf(rig, 'audio').map(({ formats }) => formats[0].language)).toEqual(['en', 'de']);
    expect(groupsOf(rig, 'text').map(({ formats }) => formats[0])).toMatchObject([
      { language: 'es', sampleMimeType: 'application/cea-708', accessibilityChannel: 2 },
      { language: 'fr', sampleMimeType: 'text/vtt' },
    ]);
  });

  it.each([MUXED, 'RESOLUTION=32x32'])('takes sound from the cheapest variant that is there (%s)', async (more) => {
    const variants = [
      variant('dear.m3u8', 300_000, more),
      variant('gone.m3u8', 100_000, more),
      variant('muxed.m3u8', 200_000, more),
    ];
    const rig = new HlsRig({ 'main.m3u8': playlist(variants), 'dear.m3u8': muxed }).start();
    expect((await rig.play()).length).toBeGreaterThanOrEqual(32 * 1024);
    expect(rig.requests).toEqual(['main.m3u8', 'gone.m3u8', 'muxed.m3u8', ...FOUR.map((i) => `muxed${i}.ts`)]);
  });

  it('moves to a redundant variant when a segment is refused', async () => {
    const main = playlist(variant('a/list.m3u8', 20_000), variant('b/list.m3u8', 20_000));
    const rig = new HlsRig({ 'main.m3u8': main, 'a/list.m3u8': four, 'b/list.m3u8': four, 'a/2.aac': 404 }).start();
    expectSound(await rig.play(), fourSound);
    expect(rig.requests.slice(-3)).toEqual(['b/list.m3u8', 'b/2.aac', 'b/3.aac']);
  });

  it('switches down and back up on a throttled link, without a gap or a repeat', async () => {
    const indices = range(200);
    const files = (name) => {
      if (name === 'main.m3u8') return playlist(variant('low/list.m3u8', 100_000), variant('high/list.m3u8', 400_000));
      if (name.endsWith('list.m3u8')) return onDemand(listed(indices));
      const [folder, file] = name.split('/');
      return packedSegment(parseInt(file), { paddingBytes: folder === 'high' ? 48_000 : 10_000 });
    };
    const trackSelector = { selectTracks: ([{ group }]) => [{ group, trackIndices: [0, 1] }] };
    const bitrate = ({ nowMs }) => (nowMs > 15_000 && nowMs < 90_000 ? 150_000 : 2_000_000);
    const rig = new HlsRig(files, { bitrate, trackSelector }).start();
    expectSound(await rig.play(300_000), await soundOf(indices));
    const folders = rig.requests.filter((name) => name.endsWith('.aac')).map((name) => name.split('/')[0]);
    expect(folders.join()).toMatch(/high.*low.*high$/);
    expect(rig.stallCount).toBe(0);
  }, 30_000);
});

describe('among other sources', () => {
  const files = { 'main.m3u8': four };
  const source = () => createMediaSource(`${BASE}main.m3u8`);

  it('plays in a playlist', async () => {
    const rig = new HlsRig(files).start([`${BASE}main.m3u8`, fixturePath('hls/song.aac'), `${BASE}main.m3u8`]);
    expectSound(await rig.play(), [...fourSound, ...song, ...fourSound]);
  });

  it('plays in a clip', async () => {
    const clip = new ClippingMediaSource(source(), { startPositionUs: 1_500_000, endPositionUs: 3_250_000 });
    expectSound(await new HlsRig(files).start(clip).play(), fourSound.slice(1.5 * RATE, 3.25 * RATE));
  });

  it('plays in a merge', async () => {
    const merge = new MergingMediaSource([source(), createMediaSource(`${BASE}short.m3u8`)], { clipDurations: true });
    const rig = new HlsRig({ ...files, 'short.m3u8': onDemand(listed([5, 6])) });
    expectSound(await rig.start(merge).play(), fourSound.slice(0, 2 * SEGMENT_FRAMES));
  });
});
