// Builds MP4 files of kinds that ffmpeg does not write. Each sample's first bytes name its track and index.

const toBuffer = (part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part));
export const join = (...parts) => Buffer.concat(parts.flat().map(toBuffer));
export const zeros = (count) => Buffer.alloc(count);
export const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
export const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
export const u64 = (...values) => Buffer.from(BigInt64Array.from(values, BigInt).buffer).swap64();

export function box(type, ...parts) {
  const body = join(...parts);
  return join(u32(8 + body.length), type, body);
}

/** A full box that holds a count and then rows of 32-bit numbers. */
export const table = (type, rows) => box(type, u32(0, rows.length), ...rows.map((row) => u32(...[row].flat())));

export const FTYP = box('ftyp', 'isom', u32(0));
export const TIMESCALE = 1000;

export const videoEntry = (type, ...boxes) => box(type, zeros(24), u16(64, 48), zeros(50), ...boxes);
export const audioEntry = (type, ...boxes) => box(type, zeros(16), u16(2, 16, 0, 0, 8000, 0), ...boxes);

/** AAC-LC at 8 kHz, whose samples last 128 ms. */
export const AAC_ENTRY = audioEntry(
  'mp4a',
  box('esds', u32(0), Buffer.of(3, 22, 0, 0, 0, 4, 17, 0x40), zeros(12), Buffer.of(5, 2, 0x15, 0x90)),
);

export function sampleBytes(id, index, sizeBytes) {
  const bytes = zeros(sizeBytes);
  u32((id << 24) | index).copy(bytes);
  return bytes;
}

export function trak({ id = 1, handler = 'vide', entries, edits, timescale = TIMESCALE, tables = [] }) {
  entries ??= [handler === 'vide' ? videoEntry('test') : AAC_ENTRY];
  const editRows = edits?.map((edit) => [...edit, 1 << 16]);
  return box(
    'trak',
    box('tkhd', u32(1, 0, 0, id), zeros(68)),
    edits ? box('edts', table('elst', editRows)) : '',
    box(
      'mdia',
      box('mdhd', u32(0, 0, 0, timescale, 0, 0)),
      box('hdlr', u32(0, 0), handler, zeros(13)),
      box('minf', box('stbl', box('stsd', u32(0, entries.length), entries), tables)),
    ),
  );
}

export const moov = (...boxes) => box('moov', box('mvhd', u32(0, 0, 0, TIMESCALE), zeros(84)), ...boxes);

/** The moov box comes first, and then the samples of one track after another. `tables` replace the usual ones. */
export function plainMp4(tracks, ...extraBoxes) {
  const full = tracks.map((track, at) => ({ id: at + 1, count: 10, sizeBytes: 8, ticks: 100, ...track }));
  const data = full.map(({ id, count, sizeBytes, data }) => {
    return data ?? join(Array.from({ length: count }, (_, index) => sampleBytes(id, index, sizeBytes)));
  });
  const head = (dataPosition) => {
    const traks = full.map((track, at) => {
      const position = data.slice(0, at).reduce((sum, { length }) => sum + length, dataPosition);
      const usual = {
        durations: table('stts', [[track.count, track.ticks]]),
        sizes: box('stsz', u32(0, track.sizeBytes, track.count)),
        layout: table('stsc', [[1, track.count, 1]]),
        offsets: table('stco', [position]),
      };
      return trak({ ...track, tables: Object.values({ ...usual, ...track.tables?.(position) }) });
    });
    return join(FTYP, moov(traks, ...extraBoxes));
  };
  return join(head(head(0).length + 8), box('mdat', data));
}

export const initSegment = (track = {}, ...mvexBoxes) =>
  join(FTYP, moov(trak(track), box('mvex', mvexBoxes, box('trex', u32(0, 1, 1, 100, 0, 0)))));

/** One second of track 1: ten samples, of which the first is a key frame. */
export function fragment(second, { sizeBytes = 8, startTicks = 0, hasTime = true } = {}) {
  const moof = (dataOffset) =>
    box(
      'moof',
      box('mfhd', u32(0, second + 1)),
      box(
        'traf',
        box('tfhd', u32(0x20030, 1, sizeBytes, 0x10000)),
        hasTime ? box('tfdt', u32(1 << 24), u64(startTicks + second * TIMESCALE)) : '',
        box('trun', u32(0x5, 10, dataOffset, 0)),
      ),
    );
  const samples = Array.from({ length: 10 }, (_, index) => sampleBytes(1, 10 * second + index, sizeBytes));
  return join(moof(moof(0).length + 8), box('mdat', samples));
}

export const fragments = (count, options?) => Array.from({ length: count }, (_, second) => fragment(second, options));

/** Indexes the `parts` that follow it, each `seconds` long. */
export function sidx(parts, { startSecond = 0, seconds = 1, isIndex = false } = {}) {
  const references = parts.map(({ length }) => u32(length + (isIndex ? 2 ** 31 : 0), seconds * TIMESCALE, 0));
  return box('sidx', u32(0, 1, TIMESCALE, startSecond * TIMESCALE, 0, parts.length), references);
}

/** Indexes one-second `parts` that start at `position`. */
export function mfra(parts, position) {
  const entries = parts.map(({ length }, second) =>
    join(u32(second * TIMESCALE, (position += length) - length), zeros(3)),
  );
  const tfra = box('tfra', u32(0, 1, 0, parts.length), entries);
  return box('mfra', tfra, box('mfro', u32(0, 8 + tfra.length + 16)));
}

/** What is left to read of a built file, as `[index, timeMs]`. */
export async function readNumbered(media, maxCount = Infinity) {
  const samples = [];
  await media.readSamples(({ data, timeUs }) => {
    if (samples.push([Buffer.from(data).readUIntBE(1, 3), timeUs / 1000]) === maxCount) media.close();
  });
  return samples;
}

export const AVC_CONFIG = (lengthBytes) => box('avcC', Buffer.of(1, 66, 0, 30, 0xfc + lengthBytes - 1, 0xe0, 0));

/** A fragment of key frames. `boxes(mdatOffset)` go in its traf box, and `lead` in its mdat box before the samples. */
export function fragmentOf(samples, { boxes = () => [], lead = zeros(0), moofBoxes = [] } = {}) {
  const moof = (offset) => {
    const trun = box('trun', u32(0x201, samples.length, offset + lead.length, ...samples.map(({ length }) => length)));
    return box(
      'moof',
      box('mfhd', u32(0, 1)),
      moofBoxes,
      box('traf', box('tfhd', u32(0x20000, 1)), trun, boxes(offset)),
    );
  };
  return join(moof(moof(0).length + 8), box('mdat', lead, samples));
}
