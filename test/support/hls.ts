import {
  createDataSourceFactory,
  createMediaSource,
  createPlayer,
  DefaultBandwidthMeter,
  defaultDecoders,
  defaultExtractors,
  openMedia,
  Player,
  PullAudioOutput,
} from 'exowasm';
import { FakeClock } from 'exowasm/testing';
import { expect, onTestFinished, vi } from 'vitest';
import { Cancellation } from '../../src/model/cancellation.js';
import { fixtureBytes } from './fixtures.js';
import { nextTask } from './player-rig.js';

export const RATE = 8000;
/** A packed segment holds eight AAC frames. */
export const SEGMENT_FRAMES = 8 * 1024;
export const SEGMENT_MS = 1024;
/** Only `HlsRig`'s stand-in for `fetch` answers here. */
export const BASE = 'http://127.0.0.1/';

const song = Buffer.from(fixtureBytes('hls/song.aac'));
const frames = [];
for (let at = 0; at < song.length; at += frames.at(-1).length) {
  frames.push(song.subarray(at, at + ((song.readUIntBE(at + 3, 3) >> 5) & 0x1fff)));
}

export const range = (count, first = 0) => Array.from({ length: count }, (_, i) => first + i);

/** The song goes round for ever. */
export const bareSegment = (index) => Buffer.concat(range(8, 8 * index).map((i) => frames[i % frames.length]));

/** With its ID3 stamp. The tag's padding makes a variant dearer without changing its sound. */
export function packedSegment(index, { stampMs = 10_000 + index * SEGMENT_MS, paddingBytes = 0 } = {}) {
  const stamp = Buffer.alloc(8);
  stamp.writeBigUInt64BE(BigInt((stampMs * 90) % 2 ** 33));
  const syncsafe = (size) => Buffer.from([21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));
  const body = Buffer.concat([Buffer.from('com.apple.streaming.transportStreamTimestamp\0'), stamp]);
  const tag = Buffer.concat([
    Buffer.from('PRIV'),
    syncsafe(body.length),
    Buffer.alloc(2),
    body,
    Buffer.alloc(paddingBytes),
  ]);
  return Buffer.concat([Buffer.from('ID3\x04\0\0'), syncsafe(tag.length), tag, bareSegment(index)]);
}

export const playlist = (...lines) => ['#EXTM3U', ...lines.flat(Infinity), ''].join('\n');
export const listed = (indices, prefix = '') => indices.map((i) => ['#EXTINF:1.024,', `${prefix}${i}.aac`]);
export const onDemand = (...lines) => playlist('#EXT-X-TARGETDURATION:1', lines, '#EXT-X-ENDLIST');
export const variant = (uri, bandwidth, more = 'CODECS="mp4a.40.2"') => [
  `#EXT-X-STREAM-INF:BANDWIDTH=${bandwidth},${more}`,
  uri,
];

/** The fixtures, and packed segments such as `low/3.aac`. */
export function usualFile(name) {
  if (/^(muxed|fragments)/.test(name)) return fixtureBytes(`hls/${name}`);
  const index = /(\d+)\.aac$/.exec(name)?.[1];
  return index && packedSegment(Number(index));
}

/** What the segments sound like as one plain file. */
export async function soundOf(indices) {
  const media = await openMedia(new Uint8Array(Buffer.concat(indices.map(bareSegment))));
  const pieces = [];
  for await (const { planes } of media.decodeAudio()) pieces.push([...planes[0]]);
  media.close();
  return pieces.flat();
}

export function expectSound(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(actual.findIndex((value, i) => Math.abs(value - expected[i]) > 1e-5)).toBe(-1);
}

/** A player on a fake clock, with `files` behind its `fetch`: an object, or a function of the name and the rig. */
export class HlsRig {
  clock = new FakeClock();
  output = new PullAudioOutput({ sampleRate: RATE, channelCount: 1 });
  requests = [];
  /** How often the output ran dry between sounds. */
  stallCount = 0;
  #hasSounded = false;
  #wasDry = false;
  #plane = new Float32Array(RATE / 4);
  dataSourceFactory;
  player;

  constructor(files, { headers = () => ({}), bitrate = undefined, ...options } = {}) {
    const fetch = async (url, init) => {
      const name = decodeURIComponent(String(url).slice(BASE.length));
      this.requests.push(name);
      const file = (await (typeof files === 'function' ? files(name, this) : files[name])) ?? usualFile(name) ?? 404;
      if (typeof file === 'number') return new Response(null, { status: file });
      const bytes = Buffer.from(file);
      const [, first, last] = /(\d+)-(\d+)/.exec(new Headers(init.headers).get('range') ?? '') ?? [];
      const body = first ? bytes.subarray(+first, +last + 1) : bytes;
      const part = first && { 'content-range': `bytes ${first}-${last}/${bytes.length}` };
      const head = { status: first ? 206 : 200, headers: { 'content-length': body.length, ...part, ...headers(this) } };
      return new Response(bitrate ? this.#throttle(body, bitrate) : body, head);
    };
    const { clock, output } = this;
    this.dataSourceFactory = createDataSourceFactory({ clock, fetch });
    this.player = createPlayer({ audioOutput: output, clock, dataSourceFactory: this.dataSourceFactory, ...options });
    onTestFinished(() => this.player.release());
  }

  get nowMs() {
    return this.clock.nowUs() / 1000;
  }

  get window() {
    return this.player.getCurrentTimeline().getWindow(0);
  }

  get error() {
    return this.player.getPlayerError();
  }

  /** Takes a name, items or a source. */
  start(content = 'main.m3u8') {
    if (content.createPeriod) this.player.setMediaSource(content);
    else this.player.setMediaItems(typeof content === 'string' ? [BASE + content] : content);
    this.player.prepare();
    this.player.play();
    return this;
  }

  /** The period of `main.m3u8`, without the player. */
  async createPeriod() {
    const { clock, dataSourceFactory } = this;
    const parts = { clock, dataSourceFactory, extractors: defaultExtractors(), decoders: defaultDecoders() };
    const source = createMediaSource(`${BASE}main.m3u8`);
    const observer = () => {};
    source.prepareSource(observer, { ...parts, bandwidthMeter: new DefaultBandwidthMeter({ clock }) });
    await source.prepareWindow('', new Cancellation());
    const period = source.createPeriod({ periodUid: '' });
    onTestFinished(() => {
      period.release();
      source.releaseSource(observer);
    });
    return period;
  }

  /** Plays in step with the clock until the end, an error or `durationMs`, and returns the sound. */
  async play(durationMs = 120_000, onSound = undefined) {
    const sound = [];
    const endMs = this.nowMs + durationMs;
    const isActive = () => [Player.STATE_BUFFERING, Player.STATE_READY].includes(this.player.getPlaybackState());
    while (this.nowMs < endMs && isActive()) {
      await this.#letWork();
      const count = this.output.read([this.#plane]);
      if (onSound) onSound(this.#plane.subarray(0, count));
      else sound.push(...this.#plane.subarray(0, count));
      await nextTask();
      if (this.#wasDry && count > 0) this.stallCount++;
      this.#wasDry = this.#hasSounded && count < this.#plane.length;
      this.#hasSounded ||= count > 0;
      for (let tick = 0; tick < 5; tick++, await nextTask()) this.clock.advanceUs(50_000);
    }
    return sound;
  }

  /** Importing and compiling take real time, which must not count on the fake clock. */
  async #letWork() {
    const isWaiting = () => this.player.getPlaybackState() === Player.STATE_BUFFERING;
    for (let turn = 0; turn < 3 && isWaiting(); turn++) await new Promise((resolve) => setTimeout(resolve, 1));
    if (isWaiting()) await vi.dynamicImportSettled();
  }

  #throttle(body, bitrate) {
    let at = 0;
    const pull = async (controller) => {
      const piece = body.subarray(at, (at += Math.ceil(bitrate(this) / 8 / 20)));
      await new Promise((resolve) => this.clock.schedule(50_000, resolve));
      controller.enqueue(new Uint8Array(piece));
      if (at >= body.length) controller.close();
    };
    return new ReadableStream({ pull });
  }
}
