// RFC 7845 section 5.1.
import { malformedContainer, unsupportedContainer } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import { hasText } from '../signature.js';

/** Opus is timed and decoded at this rate, whatever its input had. */
export const OPUS_SAMPLE_RATE = 48_000;
const SIGNATURE = 'OpusHead';
const HEAD_BYTES = 19;
/** The upper four bits of the version change only when the layout does. */
const MAX_VERSION = 15;
const NS_PER_SECOND = 1e9;
const SEEK_PRE_ROLL_NS = 80_000_000;

export interface OpusHead {
  readonly preSkipFrames: number;
  /** Without `encoderDelay`, since containers differ in whether their times allow for the pre-skip. */
  readonly format: Format;
}

/** Matroska states these beside the header. */
export interface OpusTiming {
  readonly codecDelayNs?: number;
  readonly seekPreRollNs?: number;
}

/** The initialization data are the header, and then the delay and the pre-roll, each in nanoseconds as 8 bytes. */
export function parseOpusHead(head: Uint8Array, { codecDelayNs, seekPreRollNs }: OpusTiming = {}): OpusHead {
  if (head.length < HEAD_BYTES || !hasText(head, 0, SIGNATURE)) throw malformedContainer('the OpusHead is damaged');
  const [version, channelCount] = head.subarray(SIGNATURE.length);
  if (version > MAX_VERSION) throw unsupportedContainer(`the OpusHead has version ${version}`);
  if (!channelCount) throw malformedContainer('the OpusHead has no channels');
  const preSkipFrames = head[10] | (head[11] << 8);
  const initializationData = [
    Uint8Array.from(head),
    littleEndian64(codecDelayNs ?? (preSkipFrames * NS_PER_SECOND) / OPUS_SAMPLE_RATE),
    littleEndian64(seekPreRollNs ?? SEEK_PRE_ROLL_NS),
  ];
  const sampleRate = OPUS_SAMPLE_RATE;
  return {
    preSkipFrames,
    format: { sampleMimeType: MimeType.AUDIO_OPUS, codecs: 'opus', channelCount, sampleRate, initializationData },
  };
}

/** The body of MP4's `dOps` box has the same fields, but big-endian, with version 0 and without the signature. */
export function opusHeadFromDops(body: Uint8Array): Uint8Array {
  const head = new Uint8Array(SIGNATURE.length + body.length);
  head.set([...SIGNATURE].map((letter) => letter.charCodeAt(0)));
  head.set(body, SIGNATURE.length);
  head[SIGNATURE.length] = 1;
  head.subarray(10, 12).reverse(); // Pre-skip
  head.subarray(12, 16).reverse(); // Input rate
  head.subarray(16, 18).reverse(); // Gain
  return head;
}

function littleEndian64(value: number): Uint8Array {
  return Uint8Array.from({ length: 8 }, (_, index) => Math.floor(value / 256 ** index) % 256);
}
