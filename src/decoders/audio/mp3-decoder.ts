import { MimeType } from '../../model/mime-types.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { wasmAudioFactory } from './wasm-audio-factory.js';

const MAX_CHANNELS = 2;

const mpegAudioModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(
  () => import('../../wasm/generated/mpeg-audio.js'),
);

/** Decodes MP3, and layers I and II of MPEG audio too. */
export function mp3Decoder(): AudioDecoderFactory {
  const layers: string[] = [MimeType.AUDIO_MPEG_L1, MimeType.AUDIO_MPEG_L2, MimeType.AUDIO_MPEG];
  return wasmAudioFactory({
    name: 'mp3',
    codecName: 'MPEG audio',
    module: mpegAudioModule,
    maxChannels: MAX_CHANNELS,
    handles: ({ sampleMimeType }) => layers.includes(sampleMimeType),
    configOf: ({ sampleMimeType }) => Uint8Array.of(layers.indexOf(sampleMimeType) + 1),
  });
}
