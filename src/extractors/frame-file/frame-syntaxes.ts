// Just enough of each frame header to know a file by. The readers in assembly/extractors/elementary cut the frames.
import { MPEG_AUDIO_HEADER_BYTES, type MpegAudioHeader, parseMpegAudioHeader } from '../codecs/mpeg-audio-header.js';

/** How the frames of a codec are known. */
export interface FrameSyntax {
  readonly firstByte: number;
  readonly headerBytes: number;
  /** The size of the frame, or 0 if this is no header. `headerBytes` are there. */
  frameSizeAt(bytes: Uint8Array, offset: number): number;
  /** What the frames of a run must agree in. */
  signatureAt?(bytes: Uint8Array, offset: number): number;
  /** For a weak sync word: how long a run from this header must be where junk comes before it. */
  runAfterJunkAt?(bytes: Uint8Array, offset: number): number;
}

const ADTS_HEADER_BYTES = 7;
const ADTS_SAMPLE_RATE_COUNT = 13;
const AC3_HEADER_BYTES = 7;
const AC3_KILOBITS = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640];
const MAX_BSID = { AC3: 10, E_AC3: 16 };
/** As in assembly/extractors/elementary/audio/mpeg-audio-reader.ts. */
const FREE_FRAME_BYTES = { MIN: 24, MAX: 2880 };
const MPEG_RUN_AFTER_JUNK = 8;

/** ISO/IEC 14496-3 clause 1.A.2.2. */
export const ADTS_SYNTAX: FrameSyntax = {
  firstByte: 0xff,
  headerBytes: ADTS_HEADER_BYTES,
  frameSizeAt(bytes, at) {
    const hasSync = bytes[at] === 0xff && (bytes[at + 1] & 0xf6) === 0xf0;
    if (!hasSync || ((bytes[at + 2] >> 2) & 0xf) >= ADTS_SAMPLE_RATE_COUNT) return 0;
    const sizeBytes = ((bytes[at + 3] & 3) << 11) | (bytes[at + 4] << 3) | (bytes[at + 5] >> 5);
    return sizeBytes > ADTS_HEADER_BYTES ? sizeBytes : 0;
  },
};

/** ETSI TS 102 366 clauses 4.3 and E.1.2. */
export const AC3_SYNTAX: FrameSyntax = {
  firstByte: 0x0b,
  headerBytes: AC3_HEADER_BYTES,
  frameSizeAt(bytes, at) {
    const bsid = bytes[at + 5] >> 3;
    if (bytes[at] !== 0x0b || bytes[at + 1] !== 0x77 || bsid > MAX_BSID.E_AC3) return 0;
    if (bsid > MAX_BSID.AC3) {
      const sizeBytes = 2 * ((((bytes[at + 2] & 7) << 8) | bytes[at + 3]) + 1);
      return sizeBytes >= AC3_HEADER_BYTES ? sizeBytes : 0;
    }
    const kilobits = AC3_KILOBITS.at((bytes[at + 4] & 0x3f) >> 1);
    if (!kilobits) return 0;
    const words = [2 * kilobits, Math.floor((kilobits * 96_000) / 44100) + (bytes[at + 4] & 1), 3 * kilobits, 0];
    return 2 * words[bytes[at + 4] >> 6];
  },
};

export const MPEG_AUDIO_SYNTAX: FrameSyntax = {
  firstByte: 0xff,
  headerBytes: MPEG_AUDIO_HEADER_BYTES,
  frameSizeAt(bytes, at) {
    const header = parseMpegAudioHeader(bytes, at);
    return header ? (header.sizeBytes ?? measureFreeFrame(bytes, at, header)) : 0;
  },
  signatureAt: mpegSignatureAt,
  // Quiet PCM and tables of small negative numbers, as in fonts, are full of headers of layer I and the free format.
  runAfterJunkAt(bytes, at) {
    const header = parseMpegAudioHeader(bytes, at);
    if (!header || header.layer === 1) return Infinity;
    return header.bitrate || (header.layer === 3 && header.isMpeg1) ? MPEG_RUN_AFTER_JUNK : Infinity;
  },
};

/** Version, layer and sample rate. */
function mpegSignatureAt(bytes: Uint8Array, at: number): number {
  return ((bytes[at + 1] & 0xfe) << 8) | (bytes[at + 2] & 0x0c);
}

/** The distance to the next header of the same kind, if a third follows as far after that. */
function measureFreeFrame(bytes: Uint8Array, at: number, { paddingBytes, slotBytes }: MpegAudioHeader): number {
  const signature = mpegSignatureAt(bytes, at);
  const isAlike = (other: number): boolean =>
    bytes[other] === 0xff && bytes[other + 2] < 0x10 && mpegSignatureAt(bytes, other) === signature;
  for (let sizeBytes = slotBytes; sizeBytes <= FREE_FRAME_BYTES.MAX; sizeBytes += slotBytes) {
    const second = at + sizeBytes + paddingBytes;
    if (!isAlike(second)) continue;
    if (sizeBytes < FREE_FRAME_BYTES.MIN) return 0;
    if (isAlike(second + sizeBytes + (bytes[second + 2] & 2 ? slotBytes : 0))) return second - at;
  }
  return 0;
}
