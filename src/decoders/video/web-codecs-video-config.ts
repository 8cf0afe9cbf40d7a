import { joinBytes } from '../../model/bytes.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';

/**
 * For each codec, what a full name looks like, and one for containers that state less, as WebM may. Hosts read the real
 * profile from the stream.
 */
const CODEC_NAMES: Readonly<Record<string, readonly [full: RegExp, fallback: string]>> = {
  [MimeType.VIDEO_H264]: [/^avc[13]\.\w{6}$/, 'avc1.640028'],
  [MimeType.VIDEO_H265]: [/^(hev1|hvc1)\./, 'hev1.1.6.L120.90'],
  [MimeType.VIDEO_VP8]: [/^vp8$/, 'vp8'],
  [MimeType.VIDEO_VP9]: [/^vp09\.\d\d\.[1-6]\d\.\d\d/, 'vp09.00.40.08'],
  [MimeType.VIDEO_AV1]: [/^av01\./, 'av01.0.08M.08'],
};

const IDENTITY_MATRIX = 0;
const SRGB: VideoColorSpaceInit = { matrix: 'rgb', primaries: 'bt709', transfer: 'iec61966-2-1', fullRange: true };

/** It has no `description`, which tells the host that NAL units have start codes. */
export function videoDecoderConfigOf(format: Format): VideoDecoderConfig | undefined {
  const { sampleMimeType, codecs = '', width, height } = format;
  if (!Object.hasOwn(CODEC_NAMES, sampleMimeType)) return undefined;
  const [full, fallback] = CODEC_NAMES[sampleMimeType];
  return {
    codec: full.test(codecs) ? codecs : fallback,
    ...(width && height && { codedWidth: width, codedHeight: height }),
    ...(isRgb(format) && { colorSpace: SRGB }),
  };
}

/** Whether the planes are green, blue and red (ITU-T H.273, table 4), which hosts do not see by themselves. */
export function isRgb({ colorInfo }: Format): boolean {
  return colorInfo?.matrixCoefficients === IDENTITY_MATRIX;
}

/** The parameter sets, which go before a key frame in case it does not bring its own. */
export function keyFramePrefixOf(format: Format): Uint8Array {
  return joinBytes(hasParameterSets(format) ? (format.initializationData ?? []) : []);
}

export function hasParameterSets({ sampleMimeType }: Format): boolean {
  return sampleMimeType === MimeType.VIDEO_H264 || sampleMimeType === MimeType.VIDEO_H265;
}
