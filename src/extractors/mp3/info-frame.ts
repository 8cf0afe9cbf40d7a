// The frame without sound that may start an MP3 file: Xing or Info, with LAME's extension, or Fraunhofer's VBRI.
import type { MediaMetadata, ReplayGain } from '../../model/media-metadata.js';
import { BitReader } from '../codecs/bit-reader.js';
import { MPEG_AUDIO_HEADER_BYTES, type MpegAudioHeader } from '../codecs/mpeg-audio-header.js';
import { decodeLatin1, untilZero } from '../metadata/text-encodings.js';
import { hasText } from '../signature.js';

const XingFlag = { FRAMES: 1, BYTES: 2, CONTENTS: 4, QUALITY: 8 } as const;
const XING_CONTENTS_ENTRIES = 100;
const VBRI_OFFSET = 36;
const VBRI_FIELDS_BYTES = 26;
const LAME_NAME_BYTES = 9;
/** Up to the end of the delay and padding. */
const LAME_FIELDS_BYTES = 24;
const LAME_WRITERS = /^(LAME|L3\.9|Lav[cf])/;
const PEAK_FULL_SCALE = 2 ** 23;
const GAIN_FIELDS = [undefined, 'trackGainDb', 'albumGainDb'];
/** The frames by which the filter banks of layer III lag. LAME's figures leave them out. */
const DECODER_DELAY = 529;

export interface Gapless {
  readonly encoderDelay: number;
  readonly encoderPadding: number;
}

export interface InfoFrame {
  /** Whether the bit rate is said to vary. */
  readonly isVariable: boolean;
  /** Without this frame. */
  readonly frameCount?: number;
  /** With this frame. */
  readonly sizeBytes?: number;
  /** Points through the file, as rising shares of its duration and of its size. */
  readonly contents?: readonly { readonly time: number; readonly size: number }[];
  readonly gapless?: Gapless;
  readonly metadata?: MediaMetadata;
}

/** `undefined` for a frame of sound, by the same rule as in assembly/extractors/elementary/audio/mpeg-audio-reader.ts. */
export function parseInfoFrame(frame: Uint8Array, { layer, isMpeg1, format }: MpegAudioHeader): InfoFrame | undefined {
  if (layer !== 3) return undefined;
  const sideInfoBytes = (isMpeg1 ? [17, 32] : [9, 17])[format.channelCount - 1];
  const xing = frame.subarray(MPEG_AUDIO_HEADER_BYTES + sideInfoBytes);
  if (xing.length >= 8 && (hasText(xing, 0, 'Xing\0\0') || hasText(xing, 0, 'Info\0\0'))) return parseXing(xing);
  const vbri = frame.subarray(VBRI_OFFSET);
  return vbri.length >= 8 && hasText(vbri, 0, 'VBRI\0') ? parseVbri(vbri) : undefined;
}

function parseXing(bytes: Uint8Array): InfoFrame {
  const bits = new BitReader(bytes.subarray(4));
  const flags = bits.read(32);
  const field = (flag: number, count: number, countBits: number): number[] | undefined =>
    flags & flag && bits.bitsLeft >= count * countBits
      ? Array.from({ length: count }, () => bits.read(countBits))
      : undefined;
  // An encoder that writes to a pipe leaves zeros.
  const frameCount = field(XingFlag.FRAMES, 1, 32)?.[0] || undefined;
  const sizeBytes = field(XingFlag.BYTES, 1, 32)?.[0] || undefined;
  const table = field(XingFlag.CONTENTS, XING_CONTENTS_ENTRIES, 8);
  field(XingFlag.QUALITY, 1, 32);
  const isRising = table?.every((entry, i) => entry >= (table[i - 1] ?? 0)) && table.some(Boolean);
  const contents = isRising ? table?.map((entry, i) => ({ time: i / table.length, size: entry / 256 })) : undefined;
  const lame = parseLame(bytes.subarray(bytes.length - bits.bitsLeft / 8));
  return { isVariable: hasText(bytes, 0, 'Xing'), frameCount, sizeBytes, contents, ...lame };
}

function parseLame(bytes: Uint8Array): Pick<InfoFrame, 'gapless' | 'metadata'> {
  const writer = decodeLatin1(untilZero(bytes.subarray(0, LAME_NAME_BYTES))).trim();
  if (bytes.length < LAME_FIELDS_BYTES || !LAME_WRITERS.test(writer)) return {};
  const bits = new BitReader(bytes.subarray(LAME_NAME_BYTES));
  bits.skip(8 + 8); // revision and method, low-pass
  const peak = bits.read(32) / PEAK_FULL_SCALE;
  const gains = { ...readGain(bits), ...readGain(bits) };
  bits.skip(8 + 8); // flags, bit rate
  const [delay, padding] = [bits.read(12), bits.read(12)];
  const replayGain = Object.keys(gains).length ? { ...gains, ...(peak > 0 && { trackPeak: peak }) } : undefined;
  return {
    gapless: { encoderDelay: delay + DECODER_DELAY, encoderPadding: Math.max(0, padding - DECODER_DELAY) },
    metadata: { ...(replayGain && { replayGain }), entries: [{ scheme: 'lame', key: 'ENCODER', values: [writer] }] },
  };
}

function readGain(bits: BitReader): ReplayGain {
  const field = GAIN_FIELDS.at(bits.read(3));
  const [originator, isNegative, tenthsDb] = [bits.read(3), bits.readFlag(), bits.read(9)];
  return field && originator ? { [field]: (isNegative ? -tenthsDb : tenthsDb) / 10 } : {};
}

function parseVbri(bytes: Uint8Array): InfoFrame {
  if (bytes.length < VBRI_FIELDS_BYTES) return { isVariable: true };
  const bits = new BitReader(bytes);
  bits.skip(32 + 16 + 16 + 16); // name, version, delay, quality
  const [sizeBytes, frameCount] = [bits.read(32) || undefined, bits.read(32) || undefined];
  const [entryCount, scale, entryBytes, framesPerEntry] = [16, 16, 16, 16].map((countBits) => bits.read(countBits));
  const counts = { isVariable: true, sizeBytes, frameCount };
  const isWhole = entryBytes >= 1 && entryBytes <= 4 && 8 * entryCount * entryBytes <= bits.bitsLeft;
  if (!sizeBytes || !frameCount || !framesPerEntry || !isWhole) return counts;
  const contents = [];
  for (let entry = 0, offset = 0; entry < entryCount; entry++, offset += scale * bits.read(8 * entryBytes)) {
    contents.push({ time: (entry * framesPerEntry) / frameCount, size: offset / sizeBytes });
  }
  return { ...counts, contents: contents.filter(({ time, size }) => time < 1 && size < 1) };
}
