import { IDENTIFICATION_BYTES } from '../../extractors/codecs/vorbis-identification.js';
import type { Format } from '../../model/format.js';
import { MimeType } from '../../model/mime-types.js';
import type { AudioCodecExports } from '../../wasm/bindings/audio-codec.js';
import { WasmModule } from '../../wasm/module.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { wasmAudioFactory } from './wasm-audio-factory.js';

const MAX_CHANNELS = 32;

const vorbisModule = /* @__PURE__ */ new WasmModule<AudioCodecExports>(() => import('../../wasm/generated/vorbis.js'));

/** Decodes Vorbis I with up to 32 channels. */
export function vorbisDecoder(): AudioDecoderFactory {
  return wasmAudioFactory({
    name: 'vorbis',
    codecName: 'Vorbis',
    module: vorbisModule,
    maxChannels: MAX_CHANNELS,
    handles: ({ sampleMimeType }) => sampleMimeType === MimeType.AUDIO_VORBIS,
    configOf: joinHeaders,
  });
}

/** The module takes the identification header, with the setup header directly after it. */
function joinHeaders({ initializationData = [] }: Format): Uint8Array {
  const [identification = new Uint8Array(), setup = new Uint8Array()] = initializationData;
  const joined = new Uint8Array(IDENTIFICATION_BYTES + setup.length);
  joined.set(identification.subarray(0, IDENTIFICATION_BYTES));
  joined.set(setup, IDENTIFICATION_BYTES);
  return joined;
}
