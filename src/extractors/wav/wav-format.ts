import { malformedContainer } from '../../model/errors.js';
import type { Format, PcmEncoding } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { type AdpcmFormat, parseAdpcmFormat } from './adpcm-format.js';

const Tag = { PCM: 1, MS_ADPCM: 2, FLOAT: 3, ALAW: 6, MLAW: 7, IMA_ADPCM: 0x11, EXTENSIBLE: 0xfffe } as const;
const BASIC_BYTES = 16;
const FRAMES_PER_BLOCK_OFFSET = 18;
/** The GUID of an extensible format starts with the tag that it stands for. */
const SUBFORMAT_OFFSET = 24;

/** The sound as a run of equal blocks, each of which can be decoded alone. */
export interface WavFormat {
  readonly format: Format;
  readonly blockBytes: number;
  readonly blocksPerSecond: number;
  readonly adpcm?: AdpcmFormat;
}

/** Reads the body of a `fmt ` chunk. */
export function parseWavFormat(bytes: Uint8Array, isLittleEndian: boolean): WavFormat {
  if (bytes.length < BASIC_BYTES) throw malformedContainer(`the fmt chunk has only ${bytes.length} bytes`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (offset: number): number => (offset + 2 <= bytes.length ? view.getUint16(offset, isLittleEndian) : 0);
  const u32 = (offset: number): number => (offset + 4 <= bytes.length ? view.getUint32(offset, isLittleEndian) : 0);
  const tag = u16(0) === Tag.EXTENSIBLE ? u32(SUBFORMAT_OFFSET) : u16(0);
  const [channelCount, sampleRate, bytesPerSecond, statedBlockBytes] = [u16(2), u32(4), u32(8), u16(12)];
  if (!channelCount || !sampleRate) {
    throw malformedContainer(`the fmt chunk gives ${channelCount} channels at ${sampleRate} Hz`);
  }
  // RFC 2361 names every registered codec by its tag, in hexadecimal.
  const codecs = tag.toString(16);
  const describe = (codec: Format, blockBytes: number, blocksPerSecond: number): WavFormat => {
    const bitrate = Math.round(8 * blockBytes * blocksPerSecond);
    const format = { containerMimeType: 'audio/wav', codecs, channelCount, sampleRate, bitrate, ...codec };
    return { format, blockBytes, blocksPerSecond };
  };

  if (tag === Tag.ALAW) return describe({ sampleMimeType: MimeType.AUDIO_ALAW }, channelCount, sampleRate);
  if (tag === Tag.MLAW) return describe({ sampleMimeType: MimeType.AUDIO_MLAW }, channelCount, sampleRate);
  const valueBytes = storedValueBytes(u16(14), statedBlockBytes / channelCount);
  const pcmEncoding = pcmEncodingOf(tag, valueBytes, isLittleEndian);
  if (pcmEncoding) {
    return describe({ sampleMimeType: MimeType.AUDIO_RAW, pcmEncoding }, valueBytes * channelCount, sampleRate);
  }

  const blockBytes = statedBlockBytes || 1;
  const adpcm = isLittleEndian ? parseAdpcmFormat(tag, bytes) : undefined;
  const statedFrames = tag === Tag.IMA_ADPCM || tag === Tag.MS_ADPCM ? u16(FRAMES_PER_BLOCK_OFFSET) : 0;
  const framesPerBlock = adpcm?.blockFrames ?? statedFrames;
  const described = describe(
    { sampleMimeType: `audio/vnd.wave;codec=${codecs}`, initializationData: [bytes] },
    blockBytes,
    framesPerBlock ? sampleRate / framesPerBlock : bytesPerSecond / blockBytes || sampleRate,
  );
  return { ...described, adpcm };
}

/** Values of 20 or 24 bits may lie in wider slots. Any other block size that disagrees is a writer's mistake. */
function storedValueBytes(bitsPerValue: number, slotBytes: number): number {
  const leastBytes = Math.ceil(bitsPerValue / 8);
  return leastBytes === 0 || (leastBytes === 3 && slotBytes === 4) ? slotBytes : leastBytes;
}

function pcmEncodingOf(tag: number, valueBytes: number, isLittleEndian: boolean): PcmEncoding | undefined {
  const order = isLittleEndian ? 'le' : 'be';
  if (tag === Tag.PCM) return ([undefined, 'u8', `s16${order}`, `s24${order}`, `s32${order}`] as const)[valueBytes];
  if (tag !== Tag.FLOAT) return undefined;
  if (valueBytes === 4) return `f32${order}`;
  return valueBytes === 8 ? `f64${order}` : undefined;
}
