import type { Format } from '../../model/format.js';
import { tooMany } from '../../model/limits.js';
import { FormatSupport } from '../../model/tracks.js';
import type { AudioDecoderFactory } from './audio-decoder.js';
import { WasmAudioDecoder, type WasmAudioDecoderOptions } from './wasm-audio-decoder.js';

interface WasmAudioCodec extends Pick<WasmAudioDecoderOptions, 'codecName' | 'module'> {
  name: string;
  /** Left out where the codec cannot state more channels than the module decodes. */
  maxChannels?: number;
  handles: (format: Format) => boolean;
  /** Bytes for the module's `configure`. By default, the first part of the initialization data. */
  configOf?: (format: Format) => Uint8Array;
}

/** The factory of a codec that has one module. */
export function wasmAudioFactory(codec: WasmAudioCodec): AudioDecoderFactory {
  const { name, codecName, module, maxChannels = Infinity, handles, configOf } = codec;
  return {
    type: 'audio',
    name,
    supports(format) {
      if (!handles(format)) return FormatSupport.UNSUPPORTED_SUBTYPE;
      return (format.channelCount ?? 0) > maxChannels ? FormatSupport.EXCEEDS_CAPABILITIES : FormatSupport.HANDLED;
    },
    explainRefusal: () => tooMany('channels', maxChannels),
    create(format, listener) {
      const config = configOf?.(format) ?? format.initializationData?.[0] ?? new Uint8Array();
      return WasmAudioDecoder.create({ codecName, module, config, format, listener });
    },
  };
}
