import { MimeType } from '../../model/mime-types.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { wasmAudioFactory } from './wasm-audio-factory.js';

const MAX_CHANNELS = 6;

const ac3Module = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/ac3.js'));

/** Decodes AC-3 (Dolby Digital), but not E-AC-3. */
export function ac3Decoder(): AudioDecoderFactory {
  return wasmAudioFactory({
    name: 'ac3',
    codecName: 'AC-3',
    module: ac3Module,
    maxChannels: MAX_CHANNELS,
    handles: ({ sampleMimeType }) => sampleMimeType === MimeType.AUDIO_AC3,
    configOf: () => new Uint8Array(),
  });
}
