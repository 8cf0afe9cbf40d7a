// The tags of files of frames, built by hand, and a way to serve such files.
import { FakeClock, FakeDataSet } from 'exowasm/testing';
import { withTimePassing } from '../../support/data-sources.js';
import { withMedia } from '../../support/reading.js';
import { id3Tag, join } from '../../support/stream-bytes.js';

const littleEndian = (...values) => new Uint8Array(Uint32Array.from(values).buffer);

/** `texts` by frame id, each under 127 bytes. `rest` follows as if it were padding. */
export function id3v2Tag(texts, rest = []) {
  const frames = Object.entries(texts).map(([id, text]) => join(id, [0, 0, 0, text.length + 1, 0, 0, 0], text));
  return id3Tag(join(...frames, [0], rest));
}

export const id3v1Tag = (title) => join(`TAG${title}`.padEnd(127, '\0'), [255]);

export function apeTag(values) {
  const items = Object.entries(values).map(([key, value]) =>
    join(littleEndian(join(value).length, typeof value === 'string' ? 0 : 2), key, [0], value),
  );
  const body = join(...items);
  const end = (flags) => join('APETAGEX', littleEndian(2000, body.length + 32, items.length, flags, 0, 0));
  return join(end(0xa0000000), body, end(0x80000000));
}

export function lyrics3Tag(text) {
  const body = `LYRICSBEGINLYR${String(text.length).padStart(5, '0')}${text}`;
  return join(body, String(body.length).padStart(6, '0'), 'LYRICS200');
}

/** `bytes` behind a fake network. */
export function served(bytes, options = {}) {
  const [data, clock] = [new FakeDataSet({ media: bytes }, options), new FakeClock()];
  const open = (use) => withTimePassing(clock, withMedia('media', use, { dataSourceFactory: data.factory, clock }));
  return { data, open };
}
