import { createCipheriv } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fixturePath } from '../../support/fixtures.js';
import {
  expectSound,
  HlsRig,
  listed,
  onDemand,
  packedSegment,
  playlist,
  SEGMENT_FRAMES,
  soundOf,
  variant,
} from '../../support/hls.js';

const two = onDemand('#EXT-X-PROGRAM-DATE-TIME:2020-01-02T03:04:05.5+0100', listed([0, 1]));
const twoSound = await soundOf([0, 1]);

async function errorOf(files) {
  const rig = new HlsRig(files).start();
  await rig.play();
  return rig.error;
}

describe('playlists as people save them', () => {
  it.each([
    ['a byte order mark and CRLF', `\ufeff${two.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${two}`, 'utf16le')],
    ['lower case', two.toLowerCase()],
    ['stray spaces and comments', `\n${two.replaceAll(':', ' : ').replaceAll('\n', ' \n# note\n\t')}`],
    ['no target duration', two.replace(/#EXT-X-TARGET.*/, '')],
  ])('plays one with %s', async (_, text) => {
    const rig = new HlsRig({ 'main.m3u8': text }).start();
    expectSound(await rig.play(), twoSound);
    expect(rig.window.windowStartTimeMs).toBe(Date.UTC(2020, 0, 2, 2, 4, 5, 500));
  });

  it.each([
    ['0,128,', 256_000],
    ['1,2 of 3', 2_000_000],
  ])('reads the duration in #EXTINF:%s', async (value, durationUs) => {
    const rig = new HlsRig({ 'main.m3u8': two.replace(/(?<=#EXTINF:).*/g, value) }).start();
    await rig.play();
    expect(rig.window.durationUs).toBe(durationUs);
  });

  it('fills in variables', async () => {
    const rig = new HlsRig({
      'main.m3u8?token=t': playlist(
        '#EXT-X-DEFINE:QUERYPARAM="token"',
        '#EXT-X-DEFINE:NAME="a",VALUE="list"',
        variant('{$a}.m3u8', 1),
      ),
      'list.m3u8': onDemand('#EXT-X-DEFINE:IMPORT="token"', listed([0, 1], '{$token}/')),
    }).start('main.m3u8?token=t');
    expectSound(await rig.play(), twoSound);
    expect(rig.requests).toContain('t/1.aac');
  });

  it.each([
    ['<html>', /line 1 of main.m3u8: .*#EXTM3U/],
    ['', /line 1/],
    [onDemand('#EXTINF:long,', '0.aac'), /line 3 .*duration.*long/],
    [onDemand('0.aac'), /line 3 .*no #EXTINF/],
    [onDemand('#EXT-X-BYTERANGE:5@x', listed([0])), /line 3 .*range/],
    [onDemand('#EXT-X-MAP:URI="open', listed([0])), /line 3 .*attributes/],
    [onDemand('#EXT-X-PROGRAM-DATE-TIME:noon', listed([0])), /line 3 .*date/],
    [onDemand(listed([0], '{$x}')), /line 4 .*x is not defined/],
    [onDemand(), /no segment/],
    [playlist('#EXT-X-STREAM-INF:BANDWIDTH=1'), /line 2 .*no URI/],
    [playlist(variant('main.m3u8', 1)), /lists variants/],
  ])('refuses %j', async (text, message) => {
    expect(await errorOf({ 'main.m3u8': text })).toMatchObject({
      errorCode: 3002,
      message: expect.stringMatching(message),
    });
  });
});

describe('a playlist from the network', () => {
  const file = (name) => pathToFileURL(fixturePath(`hls/${name}`)).href;

  it.each([
    ['variant', playlist(variant(file('muxed.m3u8'), 1))],
    ['segment', onDemand('#EXTINF:4,', file('song.aac'))],
    ['map', onDemand(`#EXT-X-MAP:URI="${file('fragments.m4s')}"`, listed([0]))],
    ['key', onDemand(`#EXT-X-KEY:METHOD=AES-128,URI="${file('song.aac')}"`, listed([0]))],
  ])('cannot name a local file as a %s', async (_, text) => {
    expect((await errorOf({ 'main.m3u8': text })).errorCode).toBe(2006);
  });

  it('has its absolute paths asked of the server', async () => {
    expect((await errorOf({ 'main.m3u8': onDemand('#EXTINF:4,', fixturePath('hls/song.aac')) })).errorCode).toBe(2004);
  });

  it.each([
    ['main.m3u8', 0],
    ['1.aac', SEGMENT_FRAMES],
  ])('ends in a time-out when the server stalls at %s', async (name, frameCount) => {
    const rig = new HlsRig({ 'main.m3u8': two, [name]: new Promise(() => {}) }).start();
    expectSound(await rig.play(), twoSound.slice(0, frameCount));
    expect(rig.error.errorCode).toBe(2002);
  });
});

describe('encryption', () => {
  const key = Buffer.alloc(16, 7);
  const encrypt = (index, lastIvByte) => {
    const cipher = createCipheriv('aes-128-cbc', key, Buffer.alloc(16).fill(lastIvByte, 15));
    return Buffer.concat([cipher.update(packedSegment(index)), cipher.final()]);
  };
  const tag = '#EXT-X-KEY:METHOD=AES-128,URI="key"';
  const main = onDemand(
    '#EXT-X-MEDIA-SEQUENCE:5',
    tag,
    listed([0]),
    `${tag},IV=0x2A`,
    listed([1]),
    '#EXT-X-KEY:METHOD=NONE',
    listed([2]),
  );
  const files = { 'main.m3u8': main, key, '0.aac': encrypt(0, 5), '1.aac': encrypt(1, 42) };

  it.each([true, false])('decrypts AES-128 in pieces of any size (WebCrypto: %s)', async (hasWebCrypto) => {
    if (!hasWebCrypto) vi.stubGlobal('crypto', undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    const rig = new HlsRig(files, { bitrate: () => 37_000 }).start();
    expectSound(await rig.play(), await soundOf([0, 1, 2]));
    expect(rig.requests.filter((name) => name === 'key')).toHaveLength(1);
  });

  it.each([
    [{ key: Buffer.alloc(16) }, 6003],
    [{ key: 'Please log in to your account' }, 6004],
    [{ 'main.m3u8': main.replace('AES-128', 'SAMPLE-AES') }, 6001],
  ])('names what is wrong (%#)', async (change, errorCode) => {
    expect((await errorOf({ ...files, ...change })).errorCode).toBe(errorCode);
  });
});
