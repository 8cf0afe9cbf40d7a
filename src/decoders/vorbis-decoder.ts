import { IDENTIFICATION_BYTES } from '../extractors/codecs/vorbis-identification.js';
import type { Format } from '../model/format.js';
import { tooMany } from '../model/limits.js';
import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 32;

const vorbisModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../wasm/generated/vorbis.js'));

/** Decodes Vorbis I with up to 32 channels. */
export function vorbisDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'vorbis',
    supports({ sampleMimeType, channelCount = 0 }) {
      if (sampleMimeType !== MimeType.AUDIO_VORBIS) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return channelCount > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    explainRefusal: () => tooMany('channels', MAX_CHANNELS),
    create(format, listener) {
      const config = joinHeaders(format);
      return WasmAudioDecoder.create({ codecName: 'Vorbis', module: vorbisModule, config, format, listener });
    },
  };
}

/** The module takes the identification header, with the setup header directly after it. */
function joinHeaders({ initializationData = [] }: Format): Uint8Array {
  const [identification = new Uint8Array(), setup = new Uint8Array()] = initializationData;
  const joined = new Uint8Array(IDENTIFICATION_BYTES + setup.length);
  joined.set(identification.subarray(0, IDENTIFICATION_BYTES));
  joined.set(setup, IDENTIFICATION_BYTES);
  return joined;
}
