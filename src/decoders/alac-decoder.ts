import { tooMany } from '../model/limits.js';
import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 8;

const alacModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../wasm/generated/alac.js'));

/** Decodes Apple Lossless of 16 to 32 bits, with up to 8 channels. */
export function alacDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'alac',
    supports({ sampleMimeType, channelCount = 0 }) {
      if (sampleMimeType !== MimeType.AUDIO_ALAC) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return channelCount > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    explainRefusal: () => tooMany('channels', MAX_CHANNELS),
    create(format, listener) {
      const config = format.initializationData?.[0] ?? new Uint8Array();
      return WasmAudioDecoder.create({ codecName: 'ALAC', module: alacModule, config, format, listener });
    },
  };
}
