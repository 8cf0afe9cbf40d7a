// The codec ids of the Matroska codec specification, and the Audio element of RFC 9559 section 5.1.4.1.29.
import type { Format, PcmEncoding } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { OggCodec } from '../../wasm/bindings/ogg.js';
import { AAC_SAMPLE_RATES, buildAacConfig, parseAacConfig } from '../codecs/aac-config.js';
import { parseAc3SyncFrame } from '../codecs/ac3-config.js';
import { parseAlacConfiguration } from '../codecs/configuration-records.js';
import { describeDtsSample } from '../codecs/dts-header.js';
import { parseFlacStreamInfo } from '../codecs/flac-stream-info.js';
import { parseMpegAudioHeader } from '../codecs/mpeg-audio-header.js';
import { OPUS_SAMPLE_RATE, parseOpusHead } from '../codecs/opus-head.js';
import { parseVorbisHeaders, splitVorbisHeaders } from '../codecs/vorbis-headers.js';
import { readLongBlockFlags } from '../ogg/vorbis-modes.js';
import { hasText } from '../signature.js';
import { parseWavFormat } from '../wav/wav-format.js';
import type { Codec, CodecHeader } from './codec.js';
import type { Element } from './element.js';

const Id = {
  AUDIO: 0xe1,
  SAMPLING_FREQUENCY: 0xb5,
  CHANNELS: 0x9f,
  BIT_DEPTH: 0x6264,
  CODEC_DELAY: 0x56aa,
  SEEK_PRE_ROLL: 0x56bb,
} as const;

const NS_PER_SECOND = 1e9;
const DEFAULT_SAMPLE_RATE = 8000;
const MAX_SAMPLE_RATE = 2 ** 24;
/** A longer CodecDelay is damage. */
const MAX_DELAY_NS = 10 * NS_PER_SECOND;
/** 2.5 ms, of which every packet lasts a multiple. */
const OPUS_STEP_FRAMES = OPUS_SAMPLE_RATE / 400;
/** The object types from 1 on, as the old codec ids name them. */
const AAC_PROFILES = ['MAIN', 'LC', 'SSR', 'LTP'];
/** A size, `alac` and a version. */
const ALAC_BOX_HEADER_BYTES = 12;

interface SoundFields {
  readonly sampleRate: number;
  readonly channelCount: number;
}

export function describeAudioCodec(header: CodecHeader): Codec | undefined {
  const { codecId, codecPrivate, entry } = header;
  if (codecId.startsWith('A_AAC')) return describeAac(header);
  if (codecId.startsWith('A_AC3')) return describeDolby({ sampleMimeType: MimeType.AUDIO_AC3, codecs: 'ac-3' });
  if (codecId.startsWith('A_PCM/')) return describePcm(header);
  switch (codecId) {
    case 'A_OPUS':
      return describeOpus(header);
    case 'A_VORBIS':
      return describeVorbis(header);
    case 'A_FLAC': {
      const { format, minBlockFrames, maxBlockFrames } = parseFlacStreamInfo(codecPrivate);
      const whole = hasText(codecPrivate, 0, 'fLaC') && { initializationData: [codecPrivate.slice()] };
      return { format: { ...format, ...whole }, frameLength: minBlockFrames === maxBlockFrames ? maxBlockFrames : 0 };
    }
    case 'A_ALAC': {
      const cookie = codecPrivate.subarray(hasText(codecPrivate, 4, 'alac') ? ALAC_BOX_HEADER_BYTES : 0);
      const format = parseAlacConfiguration(cookie);
      return { format, frameLength: new DataView(cookie.buffer, cookie.byteOffset).getUint32(0) };
    }
    case 'A_MPEG/L1':
      return describeMpegAudio(MimeType.AUDIO_MPEG_L1);
    case 'A_MPEG/L2':
      return describeMpegAudio(MimeType.AUDIO_MPEG_L2);
    case 'A_MPEG/L3':
      return describeMpegAudio(MimeType.AUDIO_MPEG);
    case 'A_EAC3':
      return describeDolby({ sampleMimeType: MimeType.AUDIO_E_AC3, codecs: 'ec-3' });
    case 'A_TRUEHD':
      return { format: { sampleMimeType: MimeType.AUDIO_TRUEHD, codecs: 'mlpa' } };
    case 'A_DTS':
      return describeDts({ sampleMimeType: MimeType.AUDIO_DTS, codecs: 'dtsc' }, entry);
    case 'A_DTS/EXPRESS':
      return describeDts({ sampleMimeType: MimeType.AUDIO_DTS_EXPRESS, codecs: 'dtse' }, entry);
    case 'A_DTS/LOSSLESS':
      return describeDts({ sampleMimeType: MimeType.AUDIO_DTS_HD, codecs: 'dtsl' }, entry);
    case 'A_MS/ACM': {
      const { format, blockBytes, blocksPerSecond } = parseWavFormat(codecPrivate.slice(), true);
      return inBlocks(format, (blockBytes * blocksPerSecond) / (format.sampleRate ?? 1));
    }
  }
  return undefined;
}

/** What the track's header says of its sound, beneath what the codec's own `format` does. */
export function describeSound(entry: Element, format: Format): Partial<Format> {
  const stated = soundFieldsOf(entry);
  const { sampleRate = stated.sampleRate, channelCount = stated.channelCount } = format;
  const delayNs = codecDelayNsOf(entry);
  return {
    sampleRate,
    channelCount,
    ...(delayNs && { encoderDelay: Math.round((delayNs * sampleRate) / NS_PER_SECOND) }),
  };
}

function soundFieldsOf(entry: Element): SoundFields {
  const audio = entry.find(Id.AUDIO);
  const sampleRate = Math.round(audio?.float(Id.SAMPLING_FREQUENCY) ?? 0);
  return {
    sampleRate: sampleRate > 0 && sampleRate <= MAX_SAMPLE_RATE ? sampleRate : DEFAULT_SAMPLE_RATE,
    channelCount: audio?.unsigned(Id.CHANNELS) || 1,
  };
}

function codecDelayNsOf(entry: Element): number | undefined {
  const delayNs = entry.unsigned(Id.CODEC_DELAY);
  return delayNs && delayNs <= MAX_DELAY_NS ? delayNs : undefined;
}

/** Old files have no configuration, and name the profile in the id, as in `A_AAC/MPEG4/LC/SBR`. */
function describeAac({ codecId, codecPrivate, entry }: CodecHeader): Codec | undefined {
  const { sampleRate, channelCount } = soundFieldsOf(entry);
  const rateIndex = AAC_SAMPLE_RATES.indexOf(sampleRate);
  if (!codecPrivate.length && (rateIndex < 0 || channelCount > 8)) return undefined;
  const objectType = AAC_PROFILES.indexOf(codecId.split('/')[2] ?? 'LC') + 1;
  const bytes = codecPrivate.length ? codecPrivate : buildAacConfig(objectType, rateIndex, Math.min(channelCount, 7));
  const { format, frameLength, coreSampleRate } = parseAacConfig(bytes);
  return { format, frameLength: (frameLength * format.sampleRate) / coreSampleRate };
}

function describeOpus({ codecPrivate, entry }: CodecHeader): Codec {
  const timing = { codecDelayNs: codecDelayNsOf(entry), seekPreRollNs: entry.unsigned(Id.SEEK_PRE_ROLL) };
  const { format, preSkipFrames } = parseOpusHead(codecPrivate, timing);
  return {
    format: { ...format, ...(preSkipFrames && { encoderDelay: preSkipFrames }) },
    stepFrames: OPUS_STEP_FRAMES,
    packetCodec: OggCodec.OPUS,
  };
}

/** A packet lasts a quarter of its own block and a quarter of the one before. */
function describeVorbis({ codecPrivate }: CodecHeader): Codec {
  const { identification, setup } = splitVorbisHeaders(codecPrivate);
  const { format, channelCount, shortBlockFrames, longBlockFrames } = parseVorbisHeaders(identification, setup);
  const vorbisModeFrames = readLongBlockFlags(setup, channelCount).map((isLong) =>
    isLong ? longBlockFrames : shortBlockFrames,
  );
  return { format, stepFrames: shortBlockFrames / 4, packetCodec: OggCodec.VORBIS, vorbisModeFrames };
}

function describeMpegAudio(sampleMimeType: string): Codec {
  return { format: { sampleMimeType, codecs: 'mp4a.6B' }, refine: (frame) => parseMpegAudioHeader(frame) };
}

/** A block of E-AC-3 may hold several sync frames, so theirs is only a step. */
function describeDolby(format: Format): Codec {
  const refine = (frame: Uint8Array): Codec => {
    const { frameLength } = parseAc3SyncFrame(frame);
    return format.sampleMimeType === MimeType.AUDIO_AC3 ? { format, frameLength } : { format, stepFrames: frameLength };
  };
  return { format, refine };
}

function describeDts(format: Format, entry: Element): Codec {
  const refine = (frame: Uint8Array): Codec | undefined => {
    const found = describeDtsSample(frame);
    if (!found) return undefined;
    const { sampleMimeType, codecs } = found.hasExtension ? found.format : format;
    const frameLength = Math.round((found.durationUs * soundFieldsOf(entry).sampleRate) / 1e6);
    return { format: { sampleMimeType, codecs }, frameLength };
  };
  return { format, refine };
}

function describePcm({ codecId, entry }: CodecHeader): Codec | undefined {
  const bits = entry.find(Id.AUDIO)?.unsigned(Id.BIT_DEPTH) ?? 16;
  const encodings: Record<string, Record<number, PcmEncoding> | undefined> = {
    'A_PCM/INT/LIT': { 8: 'u8', 16: 's16le', 24: 's24le', 32: 's32le' },
    'A_PCM/INT/BIG': { 8: 'u8', 16: 's16be', 24: 's24be', 32: 's32be' },
    'A_PCM/FLOAT/IEEE': { 32: 'f32le', 64: 'f64le' },
  };
  const pcmEncoding = encodings[codecId]?.[bits];
  if (!pcmEncoding) return undefined;
  const format = {
    sampleMimeType: MimeType.AUDIO_RAW,
    codecs: pcmEncoding.startsWith('f') ? 'fpcm' : 'ipcm',
    pcmEncoding,
  };
  return inBlocks(format, (soundFieldsOf(entry).channelCount * bits) / 8);
}

/** Writers cut such sound into blocks of one size, which the first shows. */
function inBlocks(format: Format, bytesPerFrame: number): Codec {
  return { format, refine: (block) => ({ format, frameLength: Math.round(block.length / bytesPerFrame) }) };
}
