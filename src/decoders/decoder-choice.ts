import { ErrorCode, PlaybackError } from '../model/errors.js';
import type { Format } from '../model/format.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioDecoderFactory } from './audio/audio-decoder.js';
import type { VideoDecoderFactory } from './video/video-decoder.js';

/** A value for the `decoders` option. */
export type DecoderFactory = AudioDecoderFactory | VideoDecoderFactory;

export interface DecoderChoice {
  /** Set only if the format is handled. */
  readonly factory?: DecoderFactory;
  /** The best that any decoder offers. */
  readonly support: FormatSupport;
  /** What a decoder of this codec lacks for the format, if it says. */
  readonly refusal?: string;
}

/** The first of `decoders` that handles `format`. */
export async function chooseDecoder(decoders: readonly DecoderFactory[], format: Format): Promise<DecoderChoice> {
  if (format.drmInitData) return { support: FormatSupport.UNSUPPORTED_DRM };
  let best: FormatSupport = FormatSupport.UNSUPPORTED_SUBTYPE;
  let refusal: string | undefined;
  for (const factory of decoders) {
    const support = await factory.supports(format);
    if (support === FormatSupport.HANDLED) return { factory, support };
    if (support > best) best = support;
    if (support === FormatSupport.EXCEEDS_CAPABILITIES) {
      refusal ??= factory.explainRefusal?.(format);
    }
  }
  return { support: best, refusal };
}

/** A head start for the decoder that `format` will get. Any failure comes up again when that is created. */
export function preloadDecoder(decoders: readonly DecoderFactory[], format: Format): void {
  chooseDecoder(decoders, format)
    .then(({ factory }) => factory?.preload?.(format))
    .catch(() => {});
}

export function noDecoderError(
  { sampleMimeType, codecs, channelCount, sampleRate, width, height, drmInitData }: Format,
  support: FormatSupport,
  refusal?: string,
): PlaybackError {
  const name = codecs ? `${sampleMimeType} (${codecs})` : sampleMimeType;
  if (drmInitData) {
    const key = drmInitData.defaultKeyId ? ` with the key ${drmInitData.defaultKeyId}` : '';
    const reason = `${name} is encrypted (${drmInitData.schemeType})${key}, and no key system can decrypt it`;
    return new PlaybackError(ErrorCode.DRM_SCHEME_UNSUPPORTED, reason);
  }
  if (support !== FormatSupport.EXCEEDS_CAPABILITIES) {
    return new PlaybackError(ErrorCode.DECODING_FORMAT_UNSUPPORTED, `no decoder for ${name}`);
  }
  const shape = width ? `at ${width}x${height}` : `with ${channelCount} channels at ${sampleRate} Hz`;
  const reason = `${name} ${shape} is beyond its decoder${refusal ? `: ${refusal}` : ''}`;
  return new PlaybackError(ErrorCode.DECODING_FORMAT_EXCEEDS_CAPABILITIES, reason);
}
