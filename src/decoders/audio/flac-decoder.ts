import { MimeType } from '../../model/mime-types.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { wasmAudioFactory } from './wasm-audio-factory.js';

const flacModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/flac.js'));

/** Decodes FLAC of 4 to 32 bits, with up to 8 channels. */
export function flacDecoder(): AudioDecoderFactory {
  return wasmAudioFactory({
    name: 'flac',
    codecName: 'FLAC',
    module: flacModule,
    handles: ({ sampleMimeType }) => sampleMimeType === MimeType.AUDIO_FLAC,
  });
}
