import { ErrorCode, PlaybackError } from '../../model/errors.js';
import type { Format } from '../../model/format.js';
import { type Sample, SampleFlag } from '../../model/sample.js';
import { ForwardingSampleStream } from '../../queue/forwarding-sample-stream.js';
import type { SampleStream } from '../../queue/sample-stream.js';
import { findContentFault, keyIdOf, SCHEMES } from './common-encryption.js';
import type { KeyRing } from './key-ring.js';

const clearFormats = /* @__PURE__ */ new WeakMap<Format, Format>();

/** What the decoder is told. It is the same object each time, since a new format would be a change. */
export function clearFormatOf(format: Format): Format {
  if (!format.drmInitData || !SCHEMES[format.drmInitData.schemeType]) return format;
  const clear = clearFormats.get(format) ?? { ...format, drmInitData: undefined };
  clearFormats.set(format, clear);
  return clear;
}

/** Gives the samples of a stream in the clear. It waits for a key, and ends at the first sample that it cannot decrypt. */
export class DecryptingStream extends ForwardingSampleStream {
  readonly #keys: KeyRing;

  constructor(stream: SampleStream, keys: KeyRing) {
    super(stream);
    this.#keys = keys;
  }

  override get isEnded(): boolean {
    return this.stream.isEnded || this.#fault !== undefined;
  }

  override get error(): PlaybackError | undefined {
    return this.#fault ?? this.stream.error;
  }

  peek(): Sample | undefined {
    const sample = this.stream.peek();
    if (!sample) return undefined;
    const { data, encryptionData } = sample;
    const format = clearFormatOf(sample.format);
    if (!encryptionData) return { ...sample, format };
    const key = this.#keyOf(sample.format, encryptionData);
    if (!(key instanceof Uint8Array)) return undefined;
    const decrypt = SCHEMES[sample.format.drmInitData?.schemeType ?? ''];
    let clear: Uint8Array | undefined;
    return {
      ...sample,
      format,
      flags: sample.flags & ~SampleFlag.ENCRYPTED,
      encryptionData: undefined,
      // Most peeks want only the time. The queue keeps its bytes as they are, for a seek back.
      get data(): Uint8Array {
        if (!clear) decrypt?.((clear = data.slice()), encryptionData, key);
        return clear ?? data;
      },
    };
  }

  get #fault(): PlaybackError | undefined {
    const sample = this.stream.peek();
    const key = sample?.encryptionData && this.#keyOf(sample.format, sample.encryptionData);
    return key instanceof PlaybackError ? key : undefined;
  }

  #keyOf({ drmInitData }: Format, encryptionData: Uint8Array): Uint8Array | PlaybackError | undefined {
    const scheme = drmInitData?.schemeType ?? 'unknown';
    if (!SCHEMES[scheme])
      return new PlaybackError(ErrorCode.DRM_SCHEME_UNSUPPORTED, `its encryption (${scheme}) is not supported`);
    return findContentFault(encryptionData) ?? this.#keys.get(keyIdOf(encryptionData));
  }
}
