// DASH streams of float PCM at one frame a millisecond, in which each frame holds its own media time.
import { Cancellation, createMediaSource, DefaultBandwidthMeter, defaultExtractors, Player } from 'exowasm';
import { onTestFinished } from 'vitest';
import { box, initSegment, join, u16, u32, u64, zeros } from '../extractors/mp4/build-mp4.js';
import { PlayerRig } from './player-rig.js';

export const HOST = 'https://cdn.test/';
export const MPD_URI = `${HOST}a.mpd`;
const FULL_SCALE = 2 ** 23;
const WRAP_MS = 4_000_000;

export const INIT = initSegment({ handler: 'soun', entries: [box('fl32', zeros(16), u16(1, 32, 0, 0, 1000, 0))] });

/** With `sign` -1 the frames are negative, which tells two representations apart. */
export function segment(startMs, durationMs = 1000, { sign = 1, before = [] } = {}) {
  const frames = new Float32Array(durationMs);
  for (let i = 0; i < durationMs; i++) frames[i] = (sign * (((startMs + i) % WRAP_MS) + 1)) / FULL_SCALE;
  const moof = (dataOffset) =>
    box(
      'moof',
      box('mfhd', u32(0, 1)),
      box(
        'traf',
        box('tfhd', u32(0x20010, 1, 400)),
        box('tfdt', u32(1 << 24), u64(startMs)),
        box('trun', u32(1, durationMs / 100, dataOffset)),
      ),
    );
  return join(before, moof(moof(0).length + 8), box('mdat', Buffer.from(frames.buffer).swap32()));
}

/** The media time of a frame, or -1 for silence. */
export const timeOf = (frame) => Math.abs(frame) * FULL_SCALE - 1;

/** Such as `0-2000 5000-6000`. */
export function spansOf(frames) {
  const spans = [];
  for (let i = 0; i < frames.length; i++) {
    const timeMs = timeOf(frames[i]);
    const last = spans[spans.length - 1];
    if (last && (timeMs < 0 ? last.start < 0 : last.start >= 0 && last.start + last.count === timeMs)) last.count++;
    else spans.push({ start: timeMs, count: 1 });
  }
  return spans.map(({ start, count }) => (start < 0 ? `silence:${count}` : `${start}-${start + count}`)).join(' ');
}

export const mpd = (attributes, body) =>
  `<?xml version="1.0"?>\n<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" ${attributes}>\n${body}\n</MPD>`;

export const audioSet = (body, attributes = '') =>
  `<AdaptationSet mimeType="audio/mp4" codecs="fpcm" ${attributes}>${body}${
    body.includes('<Representation') ? '' : '<Representation id="a" bandwidth="32000"/>'
  }</AdaptationSet>`;

export const byNumber = (attributes = '') =>
  `<SegmentTemplate timescale="1000" duration="1000" startNumber="0" initialization="init" media="n$Number$" ${attributes}/>`;

export const byTime = (entries, attributes = '') =>
  `<SegmentTemplate timescale="1000" initialization="init" media="t$Time$" ${attributes}><SegmentTimeline>${entries}</SegmentTimeline></SegmentTemplate>`;

export const onDemand = (seconds, body = audioSet(byNumber())) =>
  mpd(`mediaPresentationDuration="PT${seconds}S"`, `<Period>${body}</Period>`);

/** `init`, and one-second segments by number (`n3`) or by time (`t3000`), in any folder. */
export function usualMedia(uri) {
  const [, kind, digits] = /\/([nt])(\d+)$/.exec(uri) ?? [];
  if (kind) return segment(kind === 'n' ? 1000 * digits : +digits);
  return uri.endsWith('/init') ? INIT : undefined;
}

/** Tells the bandwidth meter of each transfer, as a source on a network does. */
export function metered(source) {
  let progress;
  return {
    async open(spec) {
      progress = spec.transferListener?.onTransferStart();
      const info = await source.open(spec);
      progress?.onBytes(0);
      return info;
    },
    async read() {
      progress?.onRead();
      const piece = await source.read();
      progress?.onBytes(piece?.length ?? 0);
      return piece;
    },
    close() {
      progress?.onEnd();
      source.close();
    },
  };
}

/** The first period of the stream at `MPD_URI`, without a player. */
export async function createPeriod({ clock, data }) {
  const source = createMediaSource(MPD_URI);
  const bandwidthMeter = new DefaultBandwidthMeter({ clock });
  const context = {
    clock,
    dataSourceFactory: data.factory,
    extractors: defaultExtractors(),
    decoders: [],
    bandwidthMeter,
  };
  source.prepareSource(() => {}, context);
  await source.prepareWindow('', new Cancellation());
  const period = source.createPeriod({ periodUid: source.getTimeline().getPeriod(0).uid });
  onTestFinished(() => period.release());
  return period;
}

/** A player whose server answers with `serve(uri)`, which may throw, or else with the usual media. */
export class DashRig extends PlayerRig {
  constructor(serve, options = {}) {
    super({ songs: { a: 500 }, ...options });
    const answer = typeof serve === 'function' ? serve : (uri) => (uri === MPD_URI ? serve : undefined);
    const songs = new Map(this.data.resources);
    this.data.resources.get = (uri) => {
      const found = answer(uri, this) ?? songs.get(uri) ?? usualMedia(uri);
      return typeof found === 'string' ? Buffer.from(found) : found || undefined;
    };
  }

  get uris() {
    return this.data.requests.map(({ uri }) => uri.replace(HOST, ''));
  }

  get window() {
    return this.player.getCurrentTimeline().getWindow(0);
  }

  get error() {
    return this.player.getPlayerError();
  }

  async playAll(contents = [MPD_URI]) {
    await this.start(contents);
    return spansOf(await this.pull());
  }

  /** Takes sound at the pace of the clock, for `durationMs` of it or until playback stops. */
  async listen(durationMs, stepMs = 250) {
    const frames = new Float32Array(durationMs);
    let count = 0;
    for (let passedMs = 0; passedMs < durationMs; passedMs += stepMs) {
      if ([Player.STATE_IDLE, Player.STATE_ENDED].includes(this.player.getPlaybackState())) break;
      count += this.output.read([frames.subarray(count, count + stepMs)]);
      this.clock.advanceUs(1000 * stepMs);
      await new Promise(setImmediate);
    }
    return frames.subarray(0, count);
  }
}
