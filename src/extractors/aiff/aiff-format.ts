import { malformedContainer } from '../../model/errors.js';
import type { Format, PcmEncoding } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { decodeLatin1 } from '../metadata/text-encodings.js';

const Offset = { CHANNELS: 0, BLOCKS: 2, BITS: 6, RATE: 8, COMPRESSION: 18 } as const;
/** As much of a `COMM` chunk as is read. Plain AIFF ends before the compression type. */
export const COMMON_BYTES = Offset.COMPRESSION + 4;
const EXTENDED_BIAS = 16383;
const MAX_SAMPLE_RATE = 2 ** 32;

/** How one channel's part of a block is stored. */
interface Coding {
  readonly format: Format;
  readonly sizeBytes: number;
  readonly frameCount: number;
}

const pcm = (pcmEncoding: PcmEncoding, sizeBytes: number): Coding => ({
  format: { sampleMimeType: MimeType.AUDIO_RAW, pcmEncoding },
  sizeBytes,
  frameCount: 1,
});

/** The sound as a run of equal blocks, each of which can be decoded alone. */
export interface AiffFormat {
  readonly format: Format;
  readonly blockBytes: number;
  readonly blockFrames: number;
  readonly sampleRate: number;
  /** As stated. Zero in a file that was never finished, and where the size of a block is not known. */
  readonly blockCount: number;
}

/** Reads the body of a `COMM` chunk. */
export function parseAiffFormat(bytes: Uint8Array, hasCompression: boolean): AiffFormat {
  if (bytes.length < Offset.COMPRESSION) throw malformedContainer(`the COMM chunk has only ${bytes.length} bytes`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const channelCount = view.getUint16(Offset.CHANNELS);
  const sampleRate = Math.round(extendedFloatAt(view, Offset.RATE));
  if (!channelCount || !(sampleRate > 0 && sampleRate < MAX_SAMPLE_RATE)) {
    throw malformedContainer(`the COMM chunk gives ${channelCount} channels at ${sampleRate} Hz`);
  }
  const codecs = (hasCompression && decodeLatin1(bytes.subarray(Offset.COMPRESSION, COMMON_BYTES))) || 'NONE';
  const coding = codingOf(codecs.toLowerCase(), Math.ceil(view.getUint16(Offset.BITS) / 8));
  const blockBytes = (coding?.sizeBytes ?? 1) * channelCount;
  const blockFrames = coding?.frameCount ?? 1;
  const described = coding
    ? { ...coding.format, bitrate: Math.round((8 * blockBytes * sampleRate) / blockFrames) }
    : { sampleMimeType: MimeType.AUDIO_UNKNOWN };
  const format = { containerMimeType: 'audio/aiff', codecs, channelCount, sampleRate, ...described };
  return { format, blockBytes, blockFrames, sampleRate, blockCount: coding ? view.getUint32(Offset.BLOCKS) : 0 };
}

/** Integers lie at the top of whole bytes, so 12 bits read as 16. */
function codingOf(compression: string, valueBytes: number): Coding | undefined {
  switch (compression) {
    case 'none':
    case 'twos':
      return [pcm('s8', 1), pcm('s16be', 2), pcm('s24be', 3), pcm('s32be', 4)][valueBytes - 1];
    case 'sowt':
      return [pcm('s8', 1), pcm('s16le', 2), pcm('s24le', 3), pcm('s32le', 4)][valueBytes - 1];
    case 'raw ':
      return pcm('u8', 1);
    case 'in24':
      return pcm('s24be', 3);
    case 'in32':
      return pcm('s32be', 4);
    case 'fl32':
      return pcm('f32be', 4);
    case 'fl64':
      return pcm('f64be', 8);
    case 'alaw':
      return { format: { sampleMimeType: MimeType.AUDIO_ALAW }, sizeBytes: 1, frameCount: 1 };
    case 'ulaw':
      return { format: { sampleMimeType: MimeType.AUDIO_MLAW }, sizeBytes: 1, frameCount: 1 };
    case 'ima4':
      return { format: { sampleMimeType: MimeType.AUDIO_IMA4 }, sizeBytes: 34, frameCount: 64 };
    default:
      return undefined;
  }
}

/** IEEE 754's 80 bits, of which the top 32 of the significand are enough. A sign makes the value infinite. */
function extendedFloatAt(view: DataView, offset: number): number {
  return view.getUint32(offset + 2) * 2 ** (view.getUint16(offset) - EXTENDED_BIAS - 31);
}
