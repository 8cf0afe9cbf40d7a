// The decoder configuration records that MP4 keeps in boxes and Matroska in CodecPrivate. Each parser takes the bytes
// without a box header, copies what it keeps, and throws a `PlaybackError` if they are malformed.
import { joinBytes } from '../../model/bytes.js';
import { unlessRefused } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { BitReader } from './bit-reader.js';
import { toColorInfo } from './color-description.js';
import { parseH264Sps } from './h264-parameter-sets.js';
import { h265Codecs, parseH265Sps } from './h265-parameter-sets.js';
import { withStartCode } from './nal-units.js';

const H265_SPS = 33;
const ALAC_COOKIE_BYTES = 24;

export interface NalConfiguration {
  readonly format: Format;
  /** The size of the length before each NAL unit of a sample. */
  readonly nalLengthBytes: number;
}

/** avcC, ISO/IEC 14496-15 clause 5.3.3.1. With avc3 the parameter sets may all be in the samples. */
export function parseAvcConfiguration(record: Uint8Array, entryType = 'avc1'): NalConfiguration {
  const bits = new BitReader(record, 'the H.264 configuration');
  bits.skip(8);
  const codecs = `${entryType}.${hex(bits.read(24), 6)}`;
  const nalLengthBytes = (bits.read(8) & 3) + 1;
  const sequenceSets = readUnits(record, bits, bits.read(8) & 0x1f);
  const pictureSets = readUnits(record, bits, bits.read(8));
  const format = {
    ...describeBySps(sequenceSets[0], parseH264Sps),
    sampleMimeType: MimeType.VIDEO_H264,
    codecs,
    initializationData: [...sequenceSets, ...pictureSets].map(withStartCode),
  };
  return { format, nalLengthBytes };
}

/** hvcC, ISO/IEC 14496-15 clause 8.3.3.1, with the `codecs` of annex E.3. All its units make one array of bytes. */
export function parseHevcConfiguration(record: Uint8Array, entryType = 'hvc1'): NalConfiguration {
  const bits = new BitReader(record, 'the H.265 configuration');
  bits.skip(8 + 96); // the version, and the profile, tier and level
  const codecs = h265Codecs(record.subarray(1), entryType);
  bits.skip(32); // segmentation, parallelism and chroma format
  const depths = { lumaBitdepth: 8 + (bits.read(8) & 7), chromaBitdepth: 8 + (bits.read(8) & 7) };
  const nalLengthBytes = (bits.read(24) & 3) + 1;
  const units = Array.from({ length: bits.read(8) }, () => readUnits(record, bits, bits.read(24) & 0xffff)).flat();
  const joined = joinBytes(units.map(withStartCode));
  const initializationData = units.length ? [joined] : [];
  const stated = describeBySps(
    units.find(([header]) => header >> 1 === H265_SPS),
    parseH265Sps,
  );
  const colorInfo = { ...depths, ...stated.colorInfo };
  return {
    format: { ...stated, sampleMimeType: MimeType.VIDEO_H265, codecs, colorInfo, initializationData },
    nalLengthBytes,
  };
}

/** av1C, clause 2.3 of the AV1 codec's binding to ISO media files. */
export function parseAv1Configuration(record: Uint8Array): Format {
  const bits = new BitReader(record, 'the AV1 configuration');
  bits.skip(8);
  const [profile, level, tier] = [bits.read(3), bits.read(5), bits.read(1)];
  const depth = [8, 8, 10, 12][bits.read(2)];
  return {
    sampleMimeType: MimeType.VIDEO_AV1,
    codecs: `av01.${profile}.${twoDigits(level)}${'MH'[tier]}.${twoDigits(depth)}`,
    colorInfo: { lumaBitdepth: depth, chromaBitdepth: depth },
    initializationData: [new Uint8Array(record)],
  };
}

/** vpcC with its version and flags. VP9's `initializationData` is the feature list that WebM has as CodecPrivate. */
export function parseVpConfiguration(record: Uint8Array, entryType = 'vp09'): Format {
  const bits = new BitReader(record, 'the VP codec configuration');
  const version = bits.read(32) >>> 24;
  const [profile, level, depth, chroma] = [bits.read(8), bits.read(8), bits.read(4), bits.read(3)];
  const description = version > 0 && {
    isFullRange: bits.readFlag(),
    primaries: bits.read(8),
    transfer: bits.read(8),
    matrix: bits.read(8),
  };
  const isVp9 = entryType === 'vp09';
  return {
    sampleMimeType: isVp9 ? MimeType.VIDEO_VP9 : MimeType.VIDEO_VP8,
    codecs: [entryType, ...[profile, level, depth].map(twoDigits)].join('.'),
    colorInfo: { ...(description && toColorInfo(description)), lumaBitdepth: depth, chromaBitdepth: depth },
    ...(isVp9 && { initializationData: [Uint8Array.of(1, 1, profile, 2, 1, level, 3, 1, depth, 4, 1, chroma)] }),
  };
}

/** ALACSpecificConfig, the magic cookie, without any box header or version before it. */
export function parseAlacConfiguration(cookie: Uint8Array): Format {
  const bits = new BitReader(cookie, 'the ALAC configuration');
  bits.skip(72); // frame length, version, bit depth and Rice parameters
  const channelCount = bits.read(8);
  bits.skip(48); // longest run and largest frame
  const [bitrate, sampleRate] = [bits.read(32), bits.read(32)];
  return {
    sampleMimeType: MimeType.AUDIO_ALAC,
    codecs: 'alac',
    ...(channelCount && { channelCount }),
    ...(sampleRate && { sampleRate }),
    ...(bitrate && { bitrate }),
    initializationData: [new Uint8Array(cookie.subarray(0, ALAC_COOKIE_BYTES))],
  };
}

/** dvcC, dvvC or dvwC. It makes a track Dolby Vision, whatever codec its base layer has. */
export function parseDolbyVisionConfiguration(record: Uint8Array): Format {
  const bits = new BitReader(record, 'the Dolby Vision configuration');
  bits.skip(16);
  const [profile, level] = [bits.read(7), bits.read(6)];
  const prefix = profile === 10 ? 'dav1' : profile === 9 || profile < 2 ? 'dvav' : 'dvhe';
  return { sampleMimeType: MimeType.VIDEO_DOLBY_VISION, codecs: `${prefix}.${twoDigits(profile)}.${twoDigits(level)}` };
}

/** A damaged set is left for the decoder to judge. */
function describeBySps(sps: Uint8Array | undefined, parse: (sps: Uint8Array) => { format: Format }): Partial<Format> {
  return (sps && unlessRefused(() => parse(sps).format)) ?? {};
}

function readUnits(record: Uint8Array, bits: BitReader, count: number): Uint8Array[] {
  return Array.from({ length: count }, () => {
    const sizeBytes = bits.read(16);
    const start = bits.positionBits / 8;
    bits.skip(8 * sizeBytes);
    return record.subarray(start, start + sizeBytes);
  });
}

function hex(value: number, digitCount: number): string {
  return value.toString(16).toUpperCase().padStart(digitCount, '0');
}

function twoDigits(value: number): string {
  return String(value).padStart(2, '0');
}
