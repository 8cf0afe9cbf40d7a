import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { wasmAudioFactory } from './wasm-audio-factory.js';

const MAX_CHANNELS = 32;
/** Where the OpusHead names its channel mapping family. */
const FAMILY_OFFSET = 18;
const FAMILIES = [0, 1, 2, 255];

const opusModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/opus.js'));

/** Decodes Opus in all its modes, at 48 kHz and with up to 32 channels. */
export function opusDecoder(): AudioDecoderFactory {
  return wasmAudioFactory({
    name: 'opus',
    codecName: 'Opus',
    module: opusModule,
    maxChannels: MAX_CHANNELS,
    handles,
  });
}

function handles({ sampleMimeType, initializationData }: Format): boolean {
  const family = initializationData?.[0]?.[FAMILY_OFFSET] ?? 0;
  return sampleMimeType === MimeType.AUDIO_OPUS && FAMILIES.includes(family);
}
