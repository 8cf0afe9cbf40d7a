import { tooMany } from '../model/limits.js';
import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 6;

const ac3Module = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../wasm/generated/ac3.js'));

/** Decodes AC-3 (Dolby Digital), but not E-AC-3. */
export function ac3Decoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'ac3',
    supports({ sampleMimeType, channelCount = 0 }) {
      if (sampleMimeType !== MimeType.AUDIO_AC3) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return channelCount > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    explainRefusal: () => tooMany('channels', MAX_CHANNELS),
    create: (format, listener) =>
      WasmAudioDecoder.create({ codecName: 'AC-3', module: ac3Module, config: new Uint8Array(), format, listener }),
  };
}
