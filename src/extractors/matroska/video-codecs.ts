// The codec ids of the Matroska codec specification, and the Video element of RFC 9559 section 5.1.4.1.28.
import { definedFields } from '../../model/defined-fields.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { toColorInfo } from '../codecs/color-description.js';
import {
  parseAv1Configuration,
  parseAvcConfiguration,
  parseDolbyVisionConfiguration,
  parseHevcConfiguration,
} from '../codecs/configuration-records.js';
import { hasText } from '../signature.js';
import type { Codec, CodecHeader } from './codec.js';
import type { Element } from './element.js';

const Id = {
  VIDEO: 0xe0,
  PIXEL_WIDTH: 0xb0,
  PIXEL_HEIGHT: 0xba,
  DISPLAY_WIDTH: 0x54b0,
  DISPLAY_HEIGHT: 0x54ba,
  COLOUR: 0x55b0,
  MATRIX: 0x55b1,
  RANGE: 0x55b9,
  TRANSFER: 0x55ba,
  PRIMARIES: 0x55bb,
  PROJECTION: 0x7670,
  POSE_ROLL: 0x7675,
  ADDITION_MAPPING: 0x41e4,
  ADDITION_TYPE: 0x41e7,
  ADDITION_DATA: 0x41ed,
} as const;

/** Top and bottom, left and right. */
const CROP_IDS = { height: [0x54bb, 0x54aa], width: [0x54cc, 0x54dd] };
const BITMAP_HEADER_BYTES = 40;
const FOURCC_OFFSET = 16;
const Vp9Feature = { PROFILE: 1, LEVEL: 2, BIT_DEPTH: 3 } as const;

export function describeVideoCodec(header: CodecHeader): Codec | undefined {
  const codec = describeBaseLayer(header);
  const mapping = header.entry.all(Id.ADDITION_MAPPING).find((each) => {
    const type = each.bytes(Id.ADDITION_TYPE);
    return type && ['dvcC', 'dvvC', 'dvwC'].some((name) => hasText(type, 0, name));
  });
  const record = mapping?.bytes(Id.ADDITION_DATA);
  return codec && record ? { ...codec, format: { ...codec.format, ...parseDolbyVisionConfiguration(record) } } : codec;
}

/** What the track's header says of its pictures, over what the codec's own `format` does. */
export function describePictures(entry: Element, format: Format, label: string | undefined): Partial<Format> {
  const video = entry.find(Id.VIDEO);
  const width = video?.unsigned(Id.PIXEL_WIDTH) || format.width;
  const height = video?.unsigned(Id.PIXEL_HEIGHT) || format.height;
  const shown = (size: number | undefined, cropIds: number[]): number =>
    cropIds.reduce((left, id) => left - (video?.unsigned(id) ?? 0), size ?? NaN);
  const displayAspect = (video?.unsigned(Id.DISPLAY_WIDTH) ?? NaN) / (video?.unsigned(Id.DISPLAY_HEIGHT) ?? NaN);
  const ratio = (displayAspect * shown(height, CROP_IDS.height)) / shown(width, CROP_IDS.width);
  const colour = video?.find(Id.COLOUR);
  return definedFields({
    width,
    height,
    pixelWidthHeightRatio: ratio > 0 && ratio < Infinity ? ratio : undefined,
    rotationDegrees: rotationOf(video, label),
    colorInfo: colour && { ...format.colorInfo, ...parseColour(colour) },
  });
}

function describeBaseLayer({ codecId, codecPrivate }: CodecHeader): Codec | undefined {
  switch (codecId) {
    case 'V_MPEG4/ISO/AVC':
      return parseAvcConfiguration(codecPrivate);
    case 'V_MPEGH/ISO/HEVC':
      return parseHevcConfiguration(codecPrivate);
    case 'V_AV1':
      return codecPrivate.length ? { format: parseAv1Configuration(codecPrivate) } : plain(MimeType.VIDEO_AV1, 'av01');
    case 'V_VP8':
      return plain(MimeType.VIDEO_VP8, 'vp8');
    case 'V_VP9':
      return plain(MimeType.VIDEO_VP9, vp9Codecs(codecPrivate), codecPrivate);
    case 'V_MPEG1':
      return plain(MimeType.VIDEO_MPEG2, 'mp4v.6A', codecPrivate);
    case 'V_MPEG2':
      return plain(MimeType.VIDEO_MPEG2, 'mp4v.61', codecPrivate);
    case 'V_MPEG4/ISO/SP':
    case 'V_MPEG4/ISO/ASP':
    case 'V_MPEG4/ISO/AP':
      return describeMpeg4(codecPrivate);
    case 'V_MJPEG':
      return plain('video/mjpeg', 'mp4v.6C');
    case 'V_MS/VFW/FOURCC':
      return describeByFourcc(codecPrivate);
  }
  return undefined;
}

function plain(sampleMimeType: string, codecs: string, data?: Uint8Array): Codec {
  return { format: { sampleMimeType, codecs, ...(data?.length && { initializationData: [data.slice()] }) } };
}

/** The profile and level follow the start code of the visual object sequence. */
function describeMpeg4(config: Uint8Array): Codec {
  const hasProfile = config.length > 4 && hasText(config, 0, '\0\0\x01\xb0');
  return plain(MimeType.VIDEO_MP4V, hasProfile ? `mp4v.20.${config[4]}` : 'mp4v.20', config);
}

/** A BITMAPINFOHEADER, as in files that were made from AVI. */
function describeByFourcc(header: Uint8Array): Codec | undefined {
  const fourcc = String.fromCharCode(...header.subarray(FOURCC_OFFSET, FOURCC_OFFSET + 4)).toUpperCase();
  const extra = header.subarray(BITMAP_HEADER_BYTES);
  if (['DIVX', 'DX50', 'XVID', 'FMP4', 'MP4V'].includes(fourcc)) return describeMpeg4(extra);
  if (fourcc === 'H263') return plain('video/3gpp', 's263');
  return fourcc === 'WVC1' ? plain('video/wvc1', 'vc-1', extra) : undefined;
}

/** The long form needs all three features, and most files state none. */
function vp9Codecs(features: Uint8Array): string {
  const values = new Map<number, number>();
  for (let at = 0; at + 2 < features.length; at += 2 + features[at + 1]) values.set(features[at], features[at + 2]);
  const parts = Object.values(Vp9Feature).map((feature) => values.get(feature)?.toString().padStart(2, '0'));
  return parts.every(Boolean) ? `vp09.${parts.join('.')}` : 'vp9';
}

function parseColour(colour: Element): Format['colorInfo'] {
  return toColorInfo({
    primaries: colour.unsigned(Id.PRIMARIES),
    transfer: colour.unsigned(Id.TRANSFER),
    matrix: colour.unsigned(Id.MATRIX),
    isFullRange: [undefined, false, true][colour.unsigned(Id.RANGE) ?? 0],
  });
}

/** The roll is anticlockwise. HTC's cameras state the rotation as the track's name. */
function rotationOf(video: Element | undefined, label: string | undefined): number | undefined {
  const roll = video?.find(Id.PROJECTION)?.float(Id.POSE_ROLL);
  if (roll !== undefined && Math.abs(roll) <= 360 && roll % 90 === 0) return (360 - roll) % 360;
  const degrees = /^htc_video_rotA-(000|090|180|270)$/.exec(label ?? '')?.[1];
  return degrees ? Number(degrees) : undefined;
}
