import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const flacModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../wasm/generated/flac.js'));

/** Decodes FLAC of 4 to 32 bits, with up to 8 channels. */
export function flacDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'flac',
    supports: ({ sampleMimeType }) =>
      sampleMimeType === MimeType.AUDIO_FLAC ? FormatSupport.HANDLED : FormatSupport.UNSUPPORTED_SUBTYPE,
    create(format, listener) {
      const config = format.initializationData?.[0] ?? new Uint8Array();
      return WasmAudioDecoder.create({ codecName: 'FLAC', module: flacModule, config, format, listener });
    },
  };
}
