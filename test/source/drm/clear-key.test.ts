import { createCipheriv } from 'node:crypto';
import { ErrorCode } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { audioEntry, box, fragmentOf, initSegment, join, u16, u32, zeros } from '../../extractors/mp4/build-mp4.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { PlayerRig } from '../../support/player-rig.js';
import { seededRandom } from '../../support/random.js';

const [KEY_ID, KEY] = ['ab'.repeat(16), '01'.repeat(16)];
const encrypted = (drm) => ({ uri: fixtureBytes('mp4/encrypted.mp4'), mediaId: 'secret', drm });
const play = async (item, options?) => (await new PlayerRig(options).start([item])).pull();
const clearSound = () => play(fixtureBytes('mp4/movie.mp4'));

async function errorOf(item) {
  const rig = await new PlayerRig().start([item]);
  expect(await rig.pull()).toEqual([]);
  return rig.player.getPlayerError();
}

describe('a file that ffmpeg has encrypted', () => {
  it('plays like the clear one, with the id as a UUID in capitals', async () => {
    const uuid = KEY_ID.toUpperCase().replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    const heard = await play(encrypted({ clearKeys: { [uuid]: KEY } }));
    expect(heard.some(Boolean)).toBe(true);
    expect(heard).toEqual(await clearSound());
  });

  it('waits for a key from a callback, asks once, and reports it', async () => {
    const [rig, asked, events] = [new PlayerRig(), [], []];
    const requestKey = (keyId) =>
      new Promise((resolve) => asked.push(keyId) && rig.clock.schedule(5e6, () => resolve(KEY)));
    rig.player.addAnalyticsListener({ onDrmKeyLoaded: ({ keyId }) => events.push(keyId) });
    await rig.start([encrypted({ requestKey })]);
    expect([await rig.pull(), asked, events]).toEqual([await clearSound(), [KEY_ID], [KEY_ID]]);
  });

  it('decrypts a sample anew after a seek back', async () => {
    const loadControl = { backBufferUs: 1e9, shouldContinueLoading: () => true, shouldStartPlayback: () => true };
    const rig = await new PlayerRig({ loadControl }).start([encrypted({ clearKeys: { [KEY_ID]: KEY } })]);
    const first = await rig.pull(200);
    rig.player.seekTo(0);
    expect(await rig.pull(200)).toEqual(first);
  });

  it.each([
    [{ clearKeys: { [KEY]: KEY } }, 'none was given'],
    [{ requestKey: () => 'short' }, 'what was given is not 16 bytes'],
    [{ requestKey: () => Promise.reject(new Error('not paid')) }, 'not paid'],
    [{ requestKey: () => new Promise(() => {}) }, 'no answer in 30 s'],
  ])('names the key that is missing: %#', async (drm, reason) => {
    const message = `secret: it needs the key ${KEY_ID}: ${reason}`;
    expect(await errorOf(encrypted(drm))).toMatchObject({
      errorCode: ErrorCode.DRM_LICENSE_ACQUISITION_FAILED,
      message,
    });
  });

  it('is refused with another key system, or with none', async () => {
    expect(await errorOf(encrypted({ keySystem: 'com.widevine.alpha' }))).toMatchObject({
      errorCode: 6001,
      message: expect.stringContaining('widevine'),
    });
    expect(await errorOf(encrypted(undefined))).toMatchObject({
      errorCode: 6001,
      message: expect.stringContaining(KEY_ID),
    });
  });

  it('does not take a malformed key, nor show it', () => {
    const setting = () => new PlayerRig().player.setMediaItem(encrypted({ clearKeys: { [KEY_ID]: 'hush' } }));
    expect(setting).toThrow(RangeError);
    expect(setting).not.toThrow('hush');
  });
});

describe('fragments with subsamples', () => {
  const [key, iv] = [Buffer.from(KEY, 'hex'), Buffer.alloc(16, 7)];
  const random = seededRandom(1);
  const clear = Buffer.from(Array.from({ length: 700 }, () => 256 * random()));
  const SUBSAMPLES = [
    [5, 373],
    [9, 200],
  ];

  function encrypt(scheme, [cryptBlocks, skipBlocks]) {
    const bytes = Buffer.from(clear);
    const stream = createCipheriv('aes-128-ctr', key, iv);
    let end = 0;
    for (const [clearBytes, protectedBytes] of SUBSAMPLES) {
      const part = bytes.subarray(end + clearBytes, (end += clearBytes + protectedBytes));
      const chain = createCipheriv('aes-128-cbc', key, iv).setAutoPadding(false);
      if (scheme === 'cenc') part.set(stream.update(part));
      for (let block = 0; scheme === 'cbcs' && 16 * (block + 1) <= part.length; block++) {
        if (skipBlocks && block % (cryptBlocks + skipBlocks) >= cryptBlocks) continue;
        part.set(chain.update(part.subarray(16 * block, 16 * (block + 1))), 16 * block);
      }
    }
    return bytes;
  }

  it.each([
    ['cenc', [0, 0]],
    ['cbcs', [1, 9]],
    ['cbcs', [0, 0]],
  ])('reach the decoder in the clear from %s with the pattern %j', async (scheme, pattern) => {
    const tenc = box(
      'tenc',
      u32(1 << 24),
      Buffer.of(0, (pattern[0] << 4) | pattern[1], 1, 16),
      Buffer.from(KEY_ID, 'hex'),
    );
    const sinf = box('sinf', box('frma', 'ac-3'), box('schm', u32(0), scheme, u32(0)), box('schi', tenc));
    const info = join(
      iv,
      u16(SUBSAMPLES.length),
      ...SUBSAMPLES.map(([clearBytes, size]) => join(u16(clearBytes), u32(size))),
    );
    const fragment = fragmentOf([encrypt(scheme, pattern)], { boxes: () => box('senc', u32(2, 1), info) });
    const uri = join(
      initSegment({ handler: 'soun', entries: [audioEntry('enca', box('dac3', zeros(3)), sinf)] }),
      fragment,
    );

    const seen = [];
    const decoder = { wantsInput: true, write: ({ data }) => seen.push(Buffer.from(data)), read() {}, release() {} };
    decoder.end = () => (decoder.isEnded = true);
    const decoders = [{ type: 'audio', name: 'spy', supports: () => 4, create: async () => decoder }];
    await play({ uri, drm: { clearKeys: { [KEY_ID]: KEY } } }, { decoders });
    expect(seen).toEqual([clear]);
  });
});
