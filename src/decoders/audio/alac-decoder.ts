import { MimeType } from '../../model/mime-types.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { wasmAudioFactory } from './wasm-audio-factory.js';

const MAX_CHANNELS = 8;

const alacModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/alac.js'));

/** Decodes Apple Lossless of 16 to 32 bits, with up to 8 channels. */
export function alacDecoder(): AudioDecoderFactory {
  return wasmAudioFactory({
    name: 'alac',
    codecName: 'ALAC',
    module: alacModule,
    maxChannels: MAX_CHANNELS,
    handles: ({ sampleMimeType }) => sampleMimeType === MimeType.AUDIO_ALAC,
  });
}
