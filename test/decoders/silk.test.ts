import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { snrDb } from '../support/decoding.js';
import { fixturePath } from '../support/fixtures.js';
import { seededRandom } from '../support/random.js';

const RUNS = JSON.parse(readFileSync(fixturePath('silk/packets.json'), 'utf8'));
const packetsOf = (run) => RUNS[run].map(([packet]) => Buffer.from(packet, 'base64'));
const digestsOf = (run) => RUNS[run].map(([, digest]) => digest);
const digest = (sound) => createHash('md5').update(sound).digest('hex').slice(0, 8);
const level = (sound) => Math.sqrt(sound.reduce((sum, value) => sum + value ** 2, 0) / sound.length);

let silk;

function interleavedOutput(frameCount) {
  const planes = [silk.left, silk.right].map(({ value }) => new Float32Array(silk.memory.buffer, value, frameCount));
  const sound = new Float32Array(2 * frameCount);
  for (let i = 0; i < sound.length; i++) sound[i] = planes[i & 1][i >> 1];
  return sound;
}

function decode([toc, ...frame]) {
  const frameMs = [10, 20, 40, 60][(toc >> 3) & 3];
  new Uint8Array(silk.memory.buffer, silk.input.value).set(frame);
  silk.decode(frame.length, toc >> 5, (toc >> 2) & 1, frameMs);
  return interleavedOutput(48 * frameMs);
}

function conceal(frameCount) {
  silk.conceal(frameCount);
  return interleavedOutput(frameCount);
}

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'exowasm-'));
  const output = join(folder, 'silk.wasm');
  const compiler = ['node_modules/assemblyscript/bin/asc.js', '--optimizeLevel', '0', '--uncheckedBehavior', 'never'];
  try {
    execFileSync(process.execPath, [...compiler, 'test/decoders/kernels/silk-module.ts', '--outFile', output], {
      cwd: fileURLToPath(new URL('../..', import.meta.url)),
    });
    const env = { abort: () => expect.unreachable('an index was out of bounds') };
    silk = (await WebAssembly.instantiate(readFileSync(output), { env })).instance.exports;
  } finally {
    rmSync(folder, { recursive: true });
  }
}, 60_000);

beforeEach(() => silk.reset());

describe('the SILK layer', () => {
  it.each([
    ['every bandwidth, duration and channel count in turn', 'everyKind'],
    ['packets with redundant frames', 'redundant'],
    ['random symbols', 'random'],
  ])('decodes %s to the same bits as libopus', (_, run) => {
    expect(packetsOf(run).map(decode).map(digest)).toEqual(digestsOf(run));
  });

  it('stays within its arrays and full scale on damaged frames, and forgets them on reset', () => {
    const random = seededRandom(1);
    const below = (limit) => Math.floor(random() * limit);
    const packets = packetsOf('everyKind');
    for (let round = 0; round < 1500; round++) {
      const packet = Buffer.from(packets[below(packets.length)]);
      packet.fill([0, 255, below(256)][below(3)], below(packet.length));
      packet[0] = below(12 << 3);
      const sound = below(8) ? decode(packet) : conceal(120 * (1 + below(24)));
      expect(sound.every((value) => Math.abs(value) <= 1)).toBe(true);
    }

    silk.reset();

    expect(packets.map(decode).map(digest)).toEqual(digestsOf('everyKind'));
  });
});

describe('concealment', () => {
  const packets = packetsOf('redundant').filter(([toc]) => ((toc >> 3) & 3) === 1);

  it('is silent before the first frame', () => {
    expect(level(conceal(960))).toBe(0);
  });

  it('goes on at about the same level, and fades to silence', () => {
    const last = packets.slice(0, 5).map(decode).at(-1);

    const share = level(conceal(960)) / level(last);
    for (let i = 0; i < 9; i++) conceal(2880);

    expect(share).toBeGreaterThan(0.4);
    expect(share).toBeLessThan(1.2);
    expect(level(conceal(960))).toBe(0);
  });

  it('is the same in pieces as in one call', () => {
    packets.slice(0, 5).forEach(decode);
    const whole = conceal(1200);
    silk.reset();
    packets.slice(0, 5).forEach(decode);

    expect([120, 600, 480].flatMap((frameCount) => [...conceal(frameCount)])).toEqual([...whole]);
  });

  it('lets the stream recover', () => {
    const expected = packets.map(decode).at(-1);
    silk.reset();

    const actual = packets.map((packet, i) => (i === 3 ? conceal(960) : decode(packet))).at(-1);

    expect(snrDb(actual, expected)).toBeGreaterThan(15);
  });
});
