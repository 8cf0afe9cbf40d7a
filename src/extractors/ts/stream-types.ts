import type { TrackType } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { AC3 } from '../elementary/ac3.js';
import { ADTS } from '../elementary/adts.js';
import type { ElementaryCodec } from '../elementary/elementary-track.js';
import { H264 } from '../elementary/h264.js';
import { LATM } from '../elementary/latm.js';
import { MPEG_AUDIO } from '../elementary/mpeg-audio.js';
import { opusCodec } from '../elementary/opus.js';
import { dvbSubtitleFeed, id3Feed, sectionFeed } from './data-feeds.js';
import { type Descriptor, type ElementaryStream, languageAt, type ProgramMap, textOf } from './program-tables.js';
import type * as RareCodecs from './rare-codecs.js';
import type { FeedFactory } from './stream-feed.js';

/** What a stream holds. Without a codec or a feed it is listed under `sampleMimeType`, and gives no samples. */
export interface StreamKind {
  readonly type: TrackType;
  readonly sampleMimeType: string;
  /** Names a codec that we cannot extract. Its MIME type is an unknown one, or a decoder would wait for its samples. */
  readonly codecs?: string;
  /** A rare one is given by its name. */
  readonly codec?: ElementaryCodec | keyof typeof RareCodecs;
  /** Reads a stream that is not audio or video with a codec. */
  readonly feed?: FeedFactory;
  /** Whether it comes in sections, not in PES packets. */
  readonly hasSections?: boolean;
}

const audio = (sampleMimeType: string, codec?: StreamKind['codec']): StreamKind => ({
  type: 'audio',
  sampleMimeType,
  codec,
});
const video = (sampleMimeType: string, codec?: StreamKind['codec']): StreamKind => ({
  type: 'video',
  sampleMimeType,
  codec,
});

const sections = (sampleMimeType: string): StreamKind => ({
  type: 'metadata',
  sampleMimeType,
  feed: sectionFeed,
  hasSections: true,
});

export const Kind = {
  H262: video(MimeType.VIDEO_MPEG2, 'H262'),
  MPEG4_VISUAL: video(MimeType.VIDEO_MP4V, 'MPEG4_VISUAL'),
  H264: video(MimeType.VIDEO_H264, H264),
  H265: video(MimeType.VIDEO_H265, 'H265'),
  AV1: { ...video(MimeType.VIDEO_UNKNOWN), codecs: 'av01' },
  OTHER_VIDEO: video(MimeType.VIDEO_UNKNOWN),
  MPEG_AUDIO: audio(MimeType.AUDIO_MPEG, MPEG_AUDIO),
  ADTS: audio(MimeType.AUDIO_AAC, ADTS),
  LATM: audio(MimeType.AUDIO_AAC, LATM),
  AC3: audio(MimeType.AUDIO_AC3, AC3),
  E_AC3: audio(MimeType.AUDIO_E_AC3, AC3),
  AC4: audio(MimeType.AUDIO_AC4, 'AC4'),
  TRUEHD: { ...audio(MimeType.AUDIO_UNKNOWN), codecs: 'mlpa' },
  DTS: audio(MimeType.AUDIO_DTS, 'DTS'),
  DTS_HD: audio(MimeType.AUDIO_DTS_HD, 'DTS'),
  DTS_UHD: audio(MimeType.AUDIO_DTS_UHD, 'DTS_UHD'),
  MPEGH: audio(MimeType.AUDIO_MPEGH_MHM1, 'MPEGH'),
  /** In a layout that we cannot extract. */
  OPUS: { ...audio(MimeType.AUDIO_UNKNOWN), codecs: 'opus' },
  /** Private data where Blu-ray has its sound. Only the stream itself can tell its codec. */
  UNNAMED_AUDIO: audio(MimeType.AUDIO_UNKNOWN),
  OTHER_AUDIO: audio(MimeType.AUDIO_UNKNOWN),
  ID3: { type: 'metadata', sampleMimeType: MimeType.APPLICATION_ID3, feed: id3Feed },
  SCTE35: sections(MimeType.APPLICATION_SCTE35),
  AIT: sections(MimeType.APPLICATION_AIT),
  DVB_SUBTITLES: { type: 'text', sampleMimeType: MimeType.APPLICATION_DVBSUBS, feed: dvbSubtitleFeed },
} satisfies Record<string, StreamKind>;

type KindTable<Key extends PropertyKey> = Readonly<Partial<Record<Key, StreamKind>>>;

const BY_STREAM_TYPE: KindTable<number> = {
  0x01: Kind.H262, // MPEG-1, which is a subset
  0x02: Kind.H262,
  0x03: Kind.MPEG_AUDIO,
  0x04: Kind.MPEG_AUDIO,
  0x0f: Kind.ADTS,
  0x10: Kind.MPEG4_VISUAL,
  0x11: Kind.LATM,
  0x15: Kind.ID3,
  0x1b: Kind.H264,
  0x1c: Kind.OTHER_AUDIO, // MPEG-4 audio without a transport syntax
  0x21: Kind.OTHER_VIDEO, // JPEG 2000
  0x24: Kind.H265,
  0x2d: Kind.MPEGH,
  0x33: Kind.OTHER_VIDEO, // H.266
  0x42: Kind.OTHER_VIDEO, // AVS
  0x80: Kind.H262,
  0x81: Kind.AC3,
  0x82: Kind.DTS,
  0x86: Kind.SCTE35,
  0x87: Kind.E_AC3,
  0x88: Kind.DTS_HD,
  0x8a: Kind.DTS,
  0x8b: Kind.DTS_UHD,
  0xac: Kind.AC4,
  0xd1: Kind.OTHER_VIDEO, // Dirac
  0xea: Kind.OTHER_VIDEO, // VC-1
};

/** A Blu-ray program, registered as `HDMV`, gives some private types a meaning of its own. */
const BY_HDMV_STREAM_TYPE: KindTable<number> = {
  0x80: Kind.OTHER_AUDIO, // LPCM
  0x83: Kind.TRUEHD,
  0x84: Kind.E_AC3,
  0x85: Kind.DTS_HD,
  0x86: Kind.DTS_HD,
  0xa1: Kind.E_AC3,
  0xa2: Kind.DTS_HD,
};

const HDMV_AUDIO_PIDS = { FIRST: 0x1100, LAST: 0x111f };

/** These say nothing themselves, and go by a descriptor. */
const PRIVATE_STREAM_TYPES = [0x05, 0x06];
const Tag = { REGISTRATION: 0x05, LANGUAGE: 0x0a, EXTENSION: 0x7f } as const;
const BY_TAG: KindTable<number> = {
  0x59: Kind.DVB_SUBTITLES,
  0x6a: Kind.AC3,
  0x6f: Kind.AIT,
  0x7a: Kind.E_AC3,
  0x7b: Kind.DTS,
};
const OPUS_EXTENSION_TAG = 0x80;
const BY_EXTENSION_TAG: KindTable<number> = { 0x0e: Kind.DTS_HD, 0x15: Kind.AC4, 0x21: Kind.DTS_UHD };
const BY_REGISTRATION: KindTable<string> = {
  'AC-3': Kind.AC3,
  EAC3: Kind.E_AC3,
  'AC-4': Kind.AC4,
  DTS1: Kind.DTS,
  DTS2: Kind.DTS,
  DTS3: Kind.DTS,
  Opus: Kind.OPUS,
  BSSD: Kind.OTHER_AUDIO, // SMPTE 302M
  'ID3 ': Kind.ID3,
  HEVC: Kind.H265,
  AV01: Kind.AV1,
  'VC-1': Kind.OTHER_VIDEO,
};

/** `undefined` for a stream that makes no track. */
export function kindOf(
  { streamType, descriptors, pid }: ElementaryStream,
  program: ProgramMap,
): StreamKind | undefined {
  const isHdmv = program.descriptors.some(({ tag, data }) => tag === Tag.REGISTRATION && textOf(data, 4) === 'HDMV');
  if (PRIVATE_STREAM_TYPES.includes(streamType)) {
    const kind = descriptors.map(kindByDescriptor).find(Boolean);
    if (!kind && isHdmv && pid >= HDMV_AUDIO_PIDS.FIRST && pid <= HDMV_AUDIO_PIDS.LAST) return Kind.UNNAMED_AUDIO;
    return kind === Kind.OPUS ? opusKindOf(descriptors) : kind;
  }
  return (isHdmv ? BY_HDMV_STREAM_TYPE[streamType] : undefined) ?? BY_STREAM_TYPE[streamType];
}

/** That of the stream's language descriptor. */
export function languageOf({ descriptors }: ElementaryStream): string | undefined {
  const descriptor = descriptors.find(({ tag }) => tag === Tag.LANGUAGE);
  return descriptor && languageAt(descriptor.data);
}

/** One for each layout, so that a stream keeps its reader while the layout stays. */
const opusKinds = new Map<number, StreamKind>();

function opusKindOf(descriptors: readonly Descriptor[]): StreamKind {
  const descriptor = descriptors.find(({ tag, data }) => tag === Tag.EXTENSION && data[0] === OPUS_EXTENSION_TAG);
  const channelCode = descriptor?.data.at(1) ?? 2;
  const codec = opusCodec(channelCode);
  const kind = opusKinds.get(channelCode) ?? (codec ? audio(MimeType.AUDIO_OPUS, codec) : Kind.OPUS);
  opusKinds.set(channelCode, kind);
  return kind;
}

function kindByDescriptor({ tag, data }: Descriptor): StreamKind | undefined {
  if (tag === Tag.REGISTRATION) return BY_REGISTRATION[textOf(data, 4)];
  return tag === Tag.EXTENSION ? BY_EXTENSION_TAG[data[0]] : BY_TAG[tag];
}
