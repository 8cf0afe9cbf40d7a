// MP4 does not tell the layers of MPEG audio apart, nor reliably the kinds of DTS. Their first sample does.
import type { Format } from '../../../model/format.js';
import { MimeType } from '../../../model/mime-types.js';
import { describeDtsSample } from '../../codecs/dts-header.js';
import { parseMpegAudioHeader } from '../../codecs/mpeg-audio-header.js';

type Refiner = (sample: Uint8Array) => Partial<Format> | undefined;

const REFINERS = new Map<string, Refiner>([
  [MimeType.AUDIO_MPEG, byMpegAudioHeader],
  [MimeType.AUDIO_MPEG_L2, byMpegAudioHeader],
  [MimeType.AUDIO_DTS, byDtsExtension],
  [MimeType.AUDIO_DTS_HD, byDtsExtension],
]);

/** What reads the rest of this format from a sample, if it needs that. */
export function refinerOf({ sampleMimeType, drmInitData }: Format): Refiner | undefined {
  return drmInitData ? undefined : REFINERS.get(sampleMimeType);
}

function byMpegAudioHeader(sample: Uint8Array): Partial<Format> | undefined {
  const format = parseMpegAudioHeader(sample)?.format;
  return (
    format && {
      sampleMimeType: format.sampleMimeType,
      sampleRate: format.sampleRate,
      channelCount: format.channelCount,
    }
  );
}

function byDtsExtension(sample: Uint8Array): Partial<Format> | undefined {
  const frame = describeDtsSample(sample);
  return frame?.hasExtension ? { sampleMimeType: frame.format.sampleMimeType } : undefined;
}
