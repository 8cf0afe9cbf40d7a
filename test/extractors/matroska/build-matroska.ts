// Writes the Matroska that ffmpeg does not. An element's content is bytes, numbers (one byte each), text or elements.
export const bytesOf = (...parts) =>
  Buffer.concat(parts.flat(Infinity).map((part) => Buffer.from(typeof part === 'number' ? [part] : part)));

const bigEndian = (value, sizeBytes) =>
  Buffer.from(
    BigInt.asUintN(8 * sizeBytes, BigInt(value))
      .toString(16)
      .padStart(2 * sizeBytes, '0'),
    'hex',
  );
const idOf = (id) => Buffer.from(id.toString(16), 'hex');

export function element(id, ...parts) {
  const body = bytesOf(parts);
  return bytesOf(idOf(id), body.length < 127 ? 0x80 | body.length : bigEndian(2 ** 28 + body.length, 4), body);
}

export const unsized = (id, ...parts) => bytesOf(idOf(id), 0xff, parts);
export const integer = (id, value) => element(id, bigEndian(value, 8));
export const float = (id, value) => element(id, Buffer.from(Float64Array.of(value).buffer).reverse());

export const Id = { SEGMENT: 0x18538067, CLUSTER: 0x1f43b675, TRACKS: 0x1654ae6b, CUES: 0x1c53bb6b, TAGS: 0x1254c367 };
export const Lacing = { XIPH: 2, FIXED: 4, EBML: 6 };
export const EBML_HEADER = element(0x1a45dfa3, element(0x4282, 'matroska'));

export const info = (durationMs?) => element(0x1549a966, durationMs ? float(0x4489, durationMs) : []);
export const track = (number, type, codecId, ...rest) =>
  element(0xae, integer(0xd7, number), integer(0x83, type), element(0x86, codecId), rest);
export const videoTrack = (number, ...rest) => track(number, 1, 'V_VP8', rest);
export const tracks = (...entries) => element(Id.TRACKS, entries);
export const encoding = (...fields) => element(0x6d80, element(0x6240, fields));
export const cluster = (timeMs, ...parts) => element(Id.CLUSTER, integer(0xe7, timeMs), parts);
export const file = (...parts) => bytesOf(EBML_HEADER, element(Id.SEGMENT, parts));

export function blockBody(frames, { number = 1, timeMs = 0, flags = 0x80, lacing = 0 } = {}) {
  const sizes = frames.slice(0, -1).map((frame) => frame.length);
  const table = {
    [Lacing.XIPH]: () => sizes.map((size) => [Array(Math.floor(size / 255)).fill(255), size % 255]),
    [Lacing.FIXED]: () => [],
    [Lacing.EBML]: () => sizes.map((size, i) => bigEndian(0x4000 + (i ? size - sizes[i - 1] + 0x1fff : size), 2)),
  };
  return bytesOf(
    0x80 | number,
    bigEndian(timeMs, 2),
    flags | lacing,
    lacing ? [sizes.length, table[lacing]()] : [],
    frames,
  );
}

export const block = (frames, options?) => element(0xa3, blockBody(frames, options));
export const group = (frames, options, ...rest) =>
  element(0xa0, element(0xa1, blockBody(frames, { ...options, flags: 0 })), rest);

/** A file whose SeekHead lists the elements of `trailer`. */
export function fileWithTrailer(head, trailer) {
  const seekHead = (start) =>
    element(
      0x114d9b74,
      trailer.map((part, i) =>
        element(
          0x4dbb,
          element(0x53ab, part.subarray(0, 4)),
          integer(0x53ac, start + bytesOf(trailer.slice(0, i)).length),
        ),
      ),
    );
  return file(seekHead(seekHead(0).length + bytesOf(head).length), head, trailer);
}
