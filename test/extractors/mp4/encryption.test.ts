import { createDecipheriv } from 'node:crypto';
import { FakeDataSet } from 'exowasm/testing';
import { describe, expect, it } from 'vitest';
import { expectToSurviveMutations } from '../../support/damage.js';
import { fixtureBytes } from '../../support/fixtures.js';
import { PlayerRig } from '../../support/player-rig.js';
import { audioOf, withMedia } from '../../support/reading.js';
import {
  audioEntry,
  AVC_CONFIG,
  box,
  fragmentOf,
  initSegment,
  join,
  plainMp4,
  table,
  u16,
  u32,
  videoEntry,
  zeros,
} from './build-mp4.js';

const filled = (byte, count = 16) => Buffer.alloc(count, byte);

function readAll(bytes, access = 'local') {
  const source = new FakeDataSet({ media: bytes }, { access, chunkBytes: () => 50 });
  const read = async (media) => {
    const tracks = media.tracks.map(() => []);
    await media.readSamples(({ trackIndex, data, flags, format, encryptionData }) => {
      tracks[trackIndex].push({
        data: Buffer.from(data),
        isEncrypted: flags >= 1 << 30,
        format,
        ...unpack(encryptionData),
      });
    });
    return tracks;
  };
  return withMedia('media', read, { dataSourceFactory: source.factory });
}

function unpack(encryptionData) {
  if (!encryptionData) return {};
  const bytes = Buffer.from(encryptionData);
  const sizes = Array.from({ length: (bytes.length - 36) / 4 }, (_, index) => bytes.readUInt32BE(36 + 4 * index));
  return {
    keyId: bytes.subarray(0, 16),
    iv: bytes.subarray(16, 16 + bytes[32]),
    pattern: [bytes[33], bytes[34]],
    sizes,
  };
}

function decrypt({ data, iv, sizes }) {
  const cipher = createDecipheriv('aes-128-ctr', filled(1), Buffer.concat([iv], 16));
  let end = 0;
  const parts = sizes.map((size) => data.subarray(end, (end += size)));
  return join(parts.map((part, index) => (index % 2 ? cipher.update(part) : part)));
}

describe('a plain file', () => {
  const bytes = Buffer.from(fixtureBytes('mp4/encrypted.mp4'));
  const withoutSenc = Buffer.from(bytes.toString('latin1').replaceAll('senc', 'free'), 'latin1');

  it.each([
    ['senc', bytes, 'local'],
    ['saiz and saio', withoutSenc, 'local'],
    ['saiz and saio in a stream', withoutSenc, 'sequential'],
  ])('decrypts to the clear samples by %s', async (_, input, access) => {
    const [clear, encrypted] = [await readAll(fixtureBytes('mp4/movie.mp4')), await readAll(input, access)];
    expect(encrypted.map((samples) => samples.map(decrypt))).toEqual(
      clear.map((samples) => samples.map(({ data }) => data)),
    );
    expect(encrypted[1][0]).toMatchObject({
      isEncrypted: true,
      keyId: filled(0xab),
      format: { codecs: 'mp4a.40.2', drmInitData: { schemeType: 'cenc', defaultKeyId: 'ab'.repeat(16) } },
    });
  });

  it('is refused by decodeAudio and by the player', async () => {
    await expect(audioOf(bytes)).rejects.toMatchObject({
      errorCode: 6001,
      message: expect.stringMatching(/encrypted \(cenc\)/),
    });
    const rig = new PlayerRig();
    rig.data.resources.set('secret', bytes);
    expect((await rig.start(['secret'])).player.getPlayerError().errorCode).toBe(6001);
  });
});

it('decodes a clear lead, and stops where encryption starts', async () => {
  const tenc = box('tenc', u32(0), Buffer.of(0, 0, 1, 8), filled(0xab));
  const entries = [audioEntry('sowt'), audioEntry('enca', box('sinf', box('frma', 'sowt'), box('schi', tenc)))];
  const tables = (position) => ({
    layout: table('stsc', [
      [1, 5, 1],
      [2, 5, 2],
    ]),
    offsets: table('stco', [position, position + 40]),
  });
  let frameCount = 0;
  const decode = async (media) => {
    for await (const { planes } of media.decodeAudio()) frameCount += planes[0].length;
  };
  await expect(
    withMedia(plainMp4([{ handler: 'soun', timescale: 8000, ticks: 2, entries, tables }]), decode),
  ).rejects.toMatchObject({ errorCode: 6001 });
  expect(frameCount).toBe(10);
});

describe('fragments', () => {
  function init(scheme, ...key) {
    const sinf = box(
      'sinf',
      box('frma', 'avc1'),
      box('schm', u32(0), scheme, u32(0)),
      box('schi', box('tenc', u32(1 << 24), ...key)),
    );
    return initSegment({ entries: [videoEntry('encv', AVC_CONFIG(2), sinf)] });
  }
  const cenc = init('cenc', Buffer.of(0, 0, 1, 8), filled(0xab));
  // A clear unit of 3 bytes and one of 17 share the first subsample. Another of 17 is the second.
  const sample = join(u16(3), zeros(3), u16(17), zeros(17), u16(17), zeros(17));
  const subsamples = join(u16(2, 8), u32(16), u16(3), u32(16));
  const info = join(filled(7, 8), subsamples);
  const expected = { isEncrypted: true, keyId: filled(0xab), iv: filled(7, 8), sizes: [12, 16, 5, 16] };
  const piffId = Buffer.from('a2394f525a9b4f14a2446c427c648df4', 'hex');
  const saiz = box('saiz', u32(0), Buffer.of(info.length), u32(2));
  const groups = [
    box('sgpd', u32(1 << 24), 'seig', u32(20, 2), zeros(20), Buffer.of(0, 0, 1, 16), filled(0xcd)),
    box('sbgp', u32(0), 'seig', u32(3, 1, 0x10001, 1, 0x10002, 1, 0)),
    box('senc', u32(2, 3), u16(0), filled(9), subsamples, info),
  ];
  const pssh = box('pssh', u32(0), filled(0x12), u32(0));
  const LAYOUTS = {
    senc: fragmentOf([sample, sample], { boxes: () => box('senc', u32(2, 2), info, info) }),
    'a PIFF box': fragmentOf([sample, sample], { boxes: () => box('uuid', piffId, u32(2, 2), info, info) }),
    'saio into mdat': fragmentOf([sample, sample], {
      lead: join(info, info),
      boxes: (offset) => [saiz, box('saio', u32(0, 1, offset))],
    }),
  };
  const rotating = fragmentOf([sample, sample, sample], { boxes: () => groups, moofBoxes: [pssh] });

  it.each(Object.keys(LAYOUTS))('keep subsamples right as lengths grow to start codes, with %s', async (name) => {
    for (const access of ['local', 'sequential']) {
      expect(await readAll(join(cenc, LAYOUTS[name], LAYOUTS[name]), access)).toMatchObject([Array(4).fill(expected)]);
    }
  });

  it('have a pattern and a constant vector in cbcs', async () => {
    const cbcs = init('cbcs', Buffer.of(0, 0x19, 1, 0), filled(0xab), Buffer.of(16), filled(5));
    const [samples] = await readAll(
      join(cbcs, fragmentOf([sample], { boxes: () => box('senc', u32(2, 1), subsamples) })),
    );
    expect(samples).toMatchObject([{ ...expected, iv: filled(5), pattern: [1, 9] }]);
  });

  it('follow sample groups, and take their own pssh boxes', async () => {
    const [samples] = await readAll(join(cenc, rotating));
    expect(samples).toMatchObject([{ isEncrypted: false }, { keyId: filled(0xcd), iv: filled(9) }, expected]);
    expect(samples[1].format.drmInitData.schemeDatas).toEqual([
      { uuid: '12121212-1212-1212-1212-121212121212', data: Uint8Array.from(pssh) },
    ]);
  });

  it('stay marked as encrypted where their vector is missing', async () => {
    expect(await readAll(join(cenc, fragmentOf([sample])))).toMatchObject([[{ isEncrypted: true, iv: zeros(0) }]]);
  });

  it('survive mutations', () =>
    expectToSurviveMutations(Uint8Array.from(join(cenc, rotating, Object.values(LAYOUTS))), {
      count: Number(process.env.FUZZ_RUNS ?? 200),
    }));
});
