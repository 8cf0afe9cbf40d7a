// DTS Coherent Acoustics, ETSI TS 102 114.
import { malformedContainer, unlessRefused } from '../../model/errors.js';
import { MimeType } from '../../model/mime-types.js';
import { framesToUs } from '../../model/time.js';
import { BitReader } from './bit-reader.js';
import { type DtsExtension, parseDtsExtension } from './dts-extension.js';

const SYNC_BYTES = 4;
const EXTENSION_SYNC = 0x64582025;
const EXTENSION_ALIGNMENT_BYTES = 4;
/** How the core's bits lie in 16-bit words, by the first four bytes (clause 5.3). */
const PACKINGS = new Map([
  [0x7ffe8001, { isLittleEndian: false, wordBits: 16 }],
  [0xfe7f0180, { isLittleEndian: true, wordBits: 16 }],
  [0x1fffe800, { isLittleEndian: false, wordBits: 14 }],
  [0xff1f00e8, { isLittleEndian: true, wordBits: 14 }],
]);
const CORE_HEADER_WORDS = 7;
const FRAMES_PER_BLOCK = 32;
const CHANNELS_BY_AMODE = [1, 2, 2, 2, 2, 3, 3, 4, 4, 5, 6, 6, 6, 7, 8, 8];
const SAMPLE_RATES = [0, 8000, 16000, 32000, 0, 0, 11025, 22050, 44100, 0, 0, 12000, 24000, 48000, 0, 0];
/** The codes after these stand for open, variable and lossless rates. */
const KILOBITS_PER_SECOND = [
  32, 56, 64, 96, 112, 128, 192, 224, 256, 320, 384, 448, 512, 576, 640, 768, 960, 1024, 1152, 1280, 1344, 1408, 1411.2,
  1472, 1536, 1920, 2048, 3072, 3840,
];

export interface DtsFormat {
  readonly sampleMimeType: string;
  readonly codecs: string;
  readonly sampleRate: number;
  readonly channelCount?: number;
  /** Stated only for a core that stands alone. */
  readonly bitrate?: number;
}

export interface DtsFrame {
  readonly format: DtsFormat;
  readonly durationUs: number;
  readonly hasExtension: boolean;
}

interface DtsCore extends Omit<DtsFrame, 'hasExtension'> {
  /** As stored. */
  readonly sizeBytes: number;
}

/**
 * Describes a sample of MP4 or Matroska: a core frame, an extension substream, or one after the other. `undefined` if it
 * is none of these or is damaged, since the container has a description of its own to fall back on.
 */
export function describeDtsSample(sample: Uint8Array): DtsFrame | undefined {
  return unlessRefused(() => {
    if (syncAt(sample, 0) === EXTENSION_SYNC) return parseDtsHeaders(undefined, sample);
    const { sizeBytes } = parseCore(sample);
    const offset = [sizeBytes, sizeBytes + (-sizeBytes & (EXTENSION_ALIGNMENT_BYTES - 1))].find(
      (at) => syncAt(sample, at) === EXTENSION_SYNC,
    );
    return parseDtsHeaders(sample, offset === undefined ? undefined : sample.subarray(offset));
  });
}

/** Takes the starts of a frame's two parts, of which one may be missing. Throws a `PlaybackError` if they are malformed. */
function parseDtsHeaders(coreHeader: Uint8Array | undefined, extensionHeader: Uint8Array | undefined): DtsFrame {
  const core = coreHeader && parseCore(coreHeader);
  const extension = extensionHeader && parseDtsExtension(extensionHeader);
  if (extension) {
    const { sampleRate, channelCount, durationUs, coding } = extension;
    const sampleMimeType = coding === 'lowBitRate' ? MimeType.AUDIO_DTS_EXPRESS : MimeType.AUDIO_DTS_HD;
    const format = { sampleMimeType, codecs: codecsOf(extension, core), sampleRate, channelCount };
    return { format, durationUs: core?.durationUs ?? durationUs, hasExtension: true };
  }
  if (!core) throw malformedContainer('the DTS extension substream does not describe its sound');
  return { format: core.format, durationUs: core.durationUs, hasExtension: false };
}

/** The names of the MP4 sample entries (annex E). */
function codecsOf({ coding }: DtsExtension, core: DtsCore | undefined): string {
  if (coding === 'lowBitRate') return 'dtse';
  return coding === 'lossless' && !core ? 'dtsl' : 'dtsh';
}

/** Clause 5.4.1. */
function parseCore(frame: Uint8Array): DtsCore {
  const packing = PACKINGS.get(syncAt(frame, 0));
  if (!packing || frame.length < 2 * CORE_HEADER_WORDS) throw malformedContainer('the DTS frame has no header');
  const bits = new BitReader(unpackHeader(frame, packing.isLittleEndian, packing.wordBits), 'the DTS header');
  bits.skip(32 + 1 + 5 + 1); // SYNC, FTYPE, SHORT, CPF
  const frameCount = (bits.read(7) + 1) * FRAMES_PER_BLOCK;
  const packedBytes = bits.read(14) + 1;
  const mainChannelCount = CHANNELS_BY_AMODE.at(bits.read(6));
  const sampleRate = SAMPLE_RATES[bits.read(4)];
  const kilobitsPerSecond = KILOBITS_PER_SECOND.at(bits.read(5));
  bits.skip(5 + 3 + 2); // flags, EXT_AUDIO_ID, EXT_AUDIO, ASPF
  const lfeCount = bits.read(2) ? 1 : 0;
  if (!sampleRate) throw malformedContainer('the DTS header has a reserved sample rate');
  return {
    format: {
      sampleMimeType: MimeType.AUDIO_DTS,
      codecs: 'dtsc',
      sampleRate,
      ...(mainChannelCount && { channelCount: mainChannelCount + lfeCount }),
      ...(kilobitsPerSecond && { bitrate: Math.round(1000 * kilobitsPerSecond) }),
    },
    durationUs: framesToUs(frameCount, sampleRate),
    sizeBytes: packing.wordBits === 16 ? packedBytes : 2 * Math.floor((8 * packedBytes) / packing.wordBits),
  };
}

function unpackHeader(frame: Uint8Array, isLittleEndian: boolean, wordBits: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const header = new Uint8Array(2 * CORE_HEADER_WORDS);
  for (let at = 0; at < CORE_HEADER_WORDS * wordBits; at++) {
    const word = view.getUint16(2 * Math.floor(at / wordBits), isLittleEndian);
    header[at >> 3] |= ((word >> (wordBits - 1 - (at % wordBits))) & 1) << (7 - (at & 7));
  }
  return header;
}

function syncAt(bytes: Uint8Array, offset: number): number {
  return bytes.subarray(offset, offset + SYNC_BYTES).reduce((word, byte) => 256 * word + byte, 0);
}
