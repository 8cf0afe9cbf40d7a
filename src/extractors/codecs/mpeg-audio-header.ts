// The frame header of MPEG audio: ISO/IEC 11172-3 and 13818-3 clause 2.4.1.3, and the lower rates of MPEG-2.5.
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';

export const MPEG_AUDIO_HEADER_BYTES = 4;

const Version = { MPEG_2_5: 0, RESERVED: 1, MPEG_2: 2, MPEG_1: 3 } as const;
const MPEG_1_SAMPLE_RATES = [44100, 48000, 32000];
const BAD_BITRATE_INDEX = 15;
const SINGLE_CHANNEL_MODE = 3;
const MIME_TYPES = [MimeType.AUDIO_MPEG_L1, MimeType.AUDIO_MPEG_L2, MimeType.AUDIO_MPEG];
/** By layer and index. Index 0 is the free format. */
const MPEG_1_KILOBITS = [
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
/** For layer I, and for the others. */
const MPEG_2_KILOBITS = [
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

export interface MpegAudioHeader {
  /** Without a bit rate, which may differ from frame to frame. */
  readonly format: Format & { readonly sampleRate: number; readonly channelCount: number };
  readonly isMpeg1: boolean;
  readonly layer: number;
  /** Decoded frames. */
  readonly frameLength: number;
  /** The unit of a frame's size, and of its padding. */
  readonly slotBytes: number;
  readonly paddingBytes: number;
  /** `undefined` in the free format, where only the next header tells. */
  readonly bitrate: number | undefined;
  /** With header and padding. `undefined` in the free format. */
  readonly sizeBytes: number | undefined;
}

/** `undefined` if there is no header at `offset`. */
export function parseMpegAudioHeader(bytes: Uint8Array, offset = 0): MpegAudioHeader | undefined {
  if (offset + MPEG_AUDIO_HEADER_BYTES > bytes.length) return undefined;
  if (bytes[offset] !== 0xff || bytes[offset + 1] < 0xe0) return undefined;
  const version = (bytes[offset + 1] >> 3) & 3;
  const layer = 4 - ((bytes[offset + 1] >> 1) & 3);
  const bitrateIndex = bytes[offset + 2] >> 4;
  const rateIndex = (bytes[offset + 2] >> 2) & 3;
  if (version === Version.RESERVED || layer > 3 || bitrateIndex === BAD_BITRATE_INDEX || rateIndex > 2)
    return undefined;

  const isMpeg1 = version === Version.MPEG_1;
  const sampleRate = MPEG_1_SAMPLE_RATES[rateIndex] / (isMpeg1 ? 1 : version === Version.MPEG_2 ? 2 : 4);
  const frameLength = layer === 1 ? 384 : layer === 3 && !isMpeg1 ? 576 : 1152;
  const kilobits = isMpeg1 ? MPEG_1_KILOBITS[layer - 1] : MPEG_2_KILOBITS[layer === 1 ? 0 : 1];
  const bitrate = 1000 * kilobits[bitrateIndex] || undefined;
  const slotBytes = layer === 1 ? 4 : 1;
  const paddingBytes = bytes[offset + 2] & 2 ? slotBytes : 0;
  const sizeBytes =
    bitrate && Math.floor((frameLength * bitrate) / (8 * slotBytes * sampleRate)) * slotBytes + paddingBytes;
  const format = {
    sampleMimeType: MIME_TYPES[layer - 1],
    // The object types of MPEG-1 and MPEG-2 audio, whatever the layer.
    codecs: isMpeg1 ? 'mp4a.6B' : 'mp4a.69',
    sampleRate,
    channelCount: bytes[offset + 3] >> 6 === SINGLE_CHANNEL_MODE ? 1 : 2,
  };
  return { format, isMpeg1, layer, frameLength, slotBytes, paddingBytes, bitrate, sizeBytes };
}
