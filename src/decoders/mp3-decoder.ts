import { tooMany } from '../model/limits.js';
import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 2;

const mpegAudioModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(
  () => import('../wasm/generated/mpeg-audio.js'),
);

/** Decodes MP3, and layers I and II of MPEG audio too. */
export function mp3Decoder(): AudioDecoderFactory {
  const layers: string[] = [MimeType.AUDIO_MPEG_L1, MimeType.AUDIO_MPEG_L2, MimeType.AUDIO_MPEG];
  return {
    type: 'audio',
    name: 'mp3',
    supports({ sampleMimeType, channelCount = 0 }) {
      if (!layers.includes(sampleMimeType)) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return channelCount > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    explainRefusal: () => tooMany('channels', MAX_CHANNELS),
    create(format, listener) {
      const config = Uint8Array.of(layers.indexOf(format.sampleMimeType) + 1);
      return WasmAudioDecoder.create({ codecName: 'MPEG audio', module: mpegAudioModule, config, format, listener });
    },
  };
}
