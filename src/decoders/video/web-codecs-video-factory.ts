import type { Format } from '../../model/format.js';
import { FormatSupport } from '../../model/tracks.js';
import type { VideoDecoderFactory } from './video-decoder.js';
import { videoDecoderConfigOf } from './web-codecs-video-config.js';

/** The host's own decoders for H.264, HEVC, VP8, VP9 and AV1. Where it has no WebCodecs, it supports nothing. */
export function webCodecsVideoDecoder(): VideoDecoderFactory {
  return {
    type: 'video',
    name: 'WebCodecs',
    supports: async (format) =>
      (await isSupported(format)) ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE,
    create: async (format, listener) =>
      new (await import('./web-codecs-video-decoder.js')).WebCodecsVideoDecoder(format, listener),
    preload: () => void import('./web-codecs-video-decoder.js').catch(() => {}),
  };
}

async function isSupported(format: Format): Promise<boolean> {
  const config = 'VideoDecoder' in globalThis && videoDecoderConfigOf(format);
  if (!config) return false;
  // It rejects a configuration that it cannot even parse.
  const answer = await globalThis.VideoDecoder.isConfigSupported(config).catch(() => undefined);
  return answer?.supported === true;
}
