import type { Format } from '../../model/format.js';
import { FormatSupport } from '../../model/tracks.js';
import type { AudioDecoderFactory } from './audio-decoder.js';

/** The host's own decoders. Where it has no WebCodecs, it supports nothing. */
export function webCodecsAudioDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'WebCodecs',
    supports: async (format) =>
      (await isSupported(format)) ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE,
    create: async (format, listener) =>
      new (await import('./web-codecs-audio-decoder.js')).WebCodecsAudioDecoder(format, listener),
  };
}

async function isSupported(format: Format): Promise<boolean> {
  if (!('AudioDecoder' in globalThis)) return false;
  // By default it is asked only about what our own decoders refuse, so most pages never load this.
  const config = (await import('./web-codecs-audio-config.js')).audioDecoderConfigOf(format);
  if (!config) return false;
  // It rejects a configuration that it cannot even parse.
  const answer = await globalThis.AudioDecoder.isConfigSupported(config).catch(() => undefined);
  return answer?.supported === true;
}
