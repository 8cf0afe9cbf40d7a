import type { Format } from '../model/format.js';
import { tooMany } from '../model/limits.js';
import { MimeType } from '../model/mime-types.js';
import { FormatSupport } from '../model/tracks.js';
import type { AudioCodecExports } from '../wasm/bindings/audio-codec.js';
import { WasmModule } from '../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder } from './wasm-audio-decoder.js';

const MAX_CHANNELS = 32;
/** Where the OpusHead names its channel mapping family. */
const FAMILY_OFFSET = 18;
const FAMILIES = [0, 1, 2, 255];

const opusModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../wasm/generated/opus.js'));

/** Decodes Opus in all its modes, at 48 kHz and with up to 32 channels. */
export function opusDecoder(): AudioDecoderFactory {
  return {
    type: 'audio',
    name: 'opus',
    supports,
    explainRefusal: () => tooMany('channels', MAX_CHANNELS),
    create(format, listener) {
      const config = format.initializationData?.[0] ?? new Uint8Array();
      return WasmAudioDecoder.create({ codecName: 'Opus', module: opusModule, config, format, listener });
    },
  };
}

function supports({ sampleMimeType, channelCount = 0, initializationData }: Format): FormatSupport {
  const family = initializationData?.[0]?.[FAMILY_OFFSET] ?? 0;
  if (sampleMimeType !== MimeType.AUDIO_OPUS || !FAMILIES.includes(family)) return FormatSupport.UNSUPPORTED_SUBTYPE;
  return channelCount > MAX_CHANNELS ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
}
