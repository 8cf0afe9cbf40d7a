import type { I32, ModuleExports, Pointer } from './types.js';

/** assembly/codecs/exports.ts, which is the whole interface of every audio codec module. */
export interface AudioCodecExports extends ModuleExports {
  inputBuffer(sizeBytes: I32): Pointer;
  codecStatus(): Pointer;
  /** Returns 0 if it failed. */
  configure(sizeBytes: I32, sampleRate: I32, channelCount: I32): I32;
  /** Returns 0 if the sample was corrupt. There is output in either case. */
  decode(sizeBytes: I32): I32;
}

/** The 32-bit words of `CodecStatus` in assembly/codecs/audio-codec.ts. */
export const StatusWord = {
  PLANES: 0,
  STRIDE_BYTES: 1,
  CHANNEL_COUNT: 2,
  FRAME_COUNT: 3,
  SAMPLE_RATE: 4,
  FAILURE_KIND: 5,
  REASON: 6,
} as const;

export const FailureKind = { MALFORMED: 0, UNSUPPORTED: 1, OVER_LIMIT: 2 } as const;
