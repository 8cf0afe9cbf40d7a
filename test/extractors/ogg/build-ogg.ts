// Ogg pages, taken apart and built by hand.
import { join, payload } from '../../support/stream-bytes.js';
import { crcOf } from '../flac/build-flac.js';

export const [CONTINUES, BEGINS, ENDS] = [1, 2, 4];

export function writePage({ flags = 0, granule, serial, sequence, laces, body }) {
  const page = join('OggS', [0, flags], new Uint8Array(20), [laces.length], laces, body);
  const view = new DataView(page.buffer);
  view.setBigInt64(6, BigInt(granule), true);
  view.setUint32(14, serial, true);
  view.setUint32(18, sequence, true);
  page.set(crcOf(page, 0x04c11db7, 32).reverse(), 22);
  return page;
}

export function readPages(bytes) {
  const pages = [];
  for (let at = 0; at < bytes.length;) {
    const view = new DataView(bytes.buffer, bytes.byteOffset + at);
    const laces = bytes.slice(at + 27, (at += 27 + view.getUint8(26)));
    const body = bytes.slice(at, (at += laces.reduce((sum, lace) => sum + lace, 0)));
    const [serial, sequence] = [view.getUint32(14, true), view.getUint32(18, true)];
    pages.push({ flags: view.getUint8(5), granule: Number(view.getBigInt64(6, true)), serial, sequence, laces, body });
  }
  return pages;
}

export const writePages = (pages) => join(...pages.map(writePage));

export const withSerial = (bytes, serial) => writePages(readPages(bytes).map((page) => ({ ...page, serial })));

/** The pages of an Opus stream in packets of 20 ms, cut after every `lacesPerPage` whatever the packets are. */
export function opusPages({
  packetCount,
  packetBytes = 200,
  lacesPerPage = 20,
  preSkip = 312,
  trim = 100,
  serial = 1,
}) {
  const head = join('OpusHead', [1, 1, preSkip & 255, preSkip >> 8], new Uint8Array(7));
  const headers = [head, join('OpusTags', new Uint8Array(8))];
  const pages = headers.map((body, index) => ({ flags: index ? 0 : BEGINS, granule: 0, laces: [body.length], body }));
  const filler = payload(packetBytes - 3);
  const segments = Array.from({ length: packetCount }, (_, index) => {
    const packet = join([0xf8, index >> 8, index], filler);
    const count = Math.floor(packetBytes / 255) + 1;
    return Array.from({ length: count }, (_, part) => packet.subarray(255 * part, 255 * (part + 1)));
  }).flat();
  for (let at = 0, granule = 0; at < segments.length; at += lacesPerPage) {
    const laces = segments.slice(at, at + lacesPerPage).map(({ length }) => length);
    const endCount = laces.filter((lace) => lace < 255).length;
    const isLast = at + lacesPerPage >= segments.length;
    granule += 960 * endCount - (isLast ? trim : 0);
    const flags = (segments[at - 1]?.length === 255 ? CONTINUES : 0) | (isLast ? ENDS : 0);
    pages.push({
      flags,
      granule: endCount ? granule : -1,
      laces,
      body: join(...segments.slice(at, at + lacesPerPage)),
    });
  }
  return pages.map((page, sequence) => ({ ...page, serial, sequence }));
}
