/** What an audio codec module implements. Neither method may trap, whatever its input. */
export abstract class AudioCodec {
  /**
   * Forgets all earlier input. The rate and channel count are the container's, or 0. Returns false through `malformed`,
   * `unsupported` or `overLimit`.
   */
  abstract configure(config: usize, sizeBytes: i32, sampleRate: i32, channelCount: i32): bool;

  /**
   * Decodes one sample, which the padding of a `ByteBuffer` follows, and describes the sound in `status`. For a corrupt
   * sample it returns false through `malformed`, and the sound is silence of the sample's length.
   */
  abstract decode(sample: usize, sizeBytes: i32): bool;
}

enum FailureKind {
  MALFORMED = 0,
  UNSUPPORTED = 1,
  OVER_LIMIT = 2,
}

/** The result of the last call. The host reads the fields as 32-bit words: see src/wasm/bindings/audio-codec.ts. */
export class CodecStatus {
  /** Floats in WAV channel order. Channel `c` starts at `planes + c * strideBytes`. */
  planes: usize = 0;
  strideBytes: i32 = 0;
  channelCount: i32 = 0;
  /** May be 0. */
  frameCount: i32 = 0;
  sampleRate: i32 = 0;
  failureKind: FailureKind = FailureKind.MALFORMED;
  reason: string = '';

  @inline plane(channel: i32): usize {
    return this.planes + channel * this.strideBytes;
  }

  /** Precondition: the planes hold `frameCount` frames. */
  setSilence(frameCount: i32): void {
    this.frameCount = frameCount;
    for (let channel = 0; channel < this.channelCount; channel++) memory.fill(this.plane(channel), 0, frameCount << 2);
  }
}

export const status = new CodecStatus();

// Each of these records why a call fails, and returns false. Pass a literal, so that nothing is allocated.

export function malformed(reason: string): bool {
  return fail(FailureKind.MALFORMED, reason);
}

export function unsupported(reason: string): bool {
  return fail(FailureKind.UNSUPPORTED, reason);
}

export function overLimit(reason: string): bool {
  return fail(FailureKind.OVER_LIMIT, reason);
}

function fail(kind: FailureKind, reason: string): bool {
  status.failureKind = kind;
  status.reason = reason;
  return false;
}
